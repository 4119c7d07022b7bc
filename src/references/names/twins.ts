import type { Place } from "../values/code.js";
import { comparedWith, HOLDS_MODULE } from "./comparisons.js";
import { isTestFile } from "./name-strength.js";
import type { NameRole, StringEnding, StringName } from "./string-name.js";

/** A word says nothing by its spelling. It must still change with a name of the same text, where the two meet. */
export class Twins {
  private readonly roles = new Map<string, NameRole>();

  add(name: StringName, endings: readonly StringEnding[]): void {
    const { role, evidence, use, text, unlessEchoed } = name;
    if (evidence !== "certain" || unlessEchoed) return;
    const literals = endings.flatMap((ending) => {
      const [node, { code }] = [comparedWith(ending), ending.at];
      return node && code.constant(node) === text.text ? literalAt({ code, node }) : [];
    });
    const field = use?.node.kind === "attribute" ? use.node.attribute.name : undefined;
    const asLogger = role === "logger" && text.text.includes(".") ? ["logger"] : [];
    for (const place of [...literals, ...meetingPlaces(name, field), ...asLogger])
      this.roles.set(`${text.text} ${place}`, role);
  }

  /** A word that awaits a twin is certain if it has one, and otherwise gone. */
  settle(name: StringName): StringName[] {
    if (!name.awaitsTwin) return [name];
    const places = [literalAt(name), ...meetingPlaces(name, name.awaitsTwin.field), "logger"];
    const role = places.map((place) => this.roles.get(`${name.text.text} ${place}`)).find(Boolean);
    const settled = { evidence: "certain", role: role === "logger" ? role : name.role, awaitsTwin: undefined } as const;
    return role ? [{ ...name, ...settled }] : [];
  }
}

function literalAt({ code, node }: Place): string {
  return `${code.file}:${node.start}`;
}

/** One test, or an attribute that is called after modules. A lone word has too many meanings for a test to settle it. */
function meetingPlaces({ code, node, text }: StringName, field: string | undefined): string[] {
  const test = isTestFile(code.file) && text.text.includes(".") ? code.definitionAround(node.start, "def") : undefined;
  return [
    ...(test ? [`${code.file}:${test.start}()`] : []),
    ...(field && HOLDS_MODULE.test(field) ? [`.${field}`] : []),
  ];
}
