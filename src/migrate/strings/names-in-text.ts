import type { StringLiteral } from "../../python/syntax.js";
import type { Unit } from "../references/unit.js";
import { type MappedName, mapDottedName } from "./dotted-strings.js";

/** The lexer would be stricter than such code is: it is often a template, or part of a shell command. */
const IMPORT = /(?<=^|[\n;:'"])[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import\b[ \t]*(?:\(([^()]*)|((?:\\\n|[^\n;#'"])*))/g;
const LISTED_NAME = /^[\s\\]*([\w.]+)(?:\s+as\s+\w+)?[\s\\]*$/;
const RUN_AS_MODULE = /\bpython[\d.]* +-m +([\w.]+)/g;
const PICKLED_NAME = /(?<![\w.])[ci]([\w.]+)\n\w+\n/g;
const DOTTED_NAME = /(?<![\w./\\@-])\w+(?:\.\w+)+/g;

/** Reports the moved modules that a string names among other text: in code, in a pickle, or in a message. */
export function noteNamesInText(unit: Unit, literal: StringLiteral, text: string): void {
  const moved = (name: string) => mapDottedName(unit.context, unit.importer, name);
  const reported = new Set<string>();
  const eachMoved = (
    pattern: RegExp,
    find: (match: RegExpExecArray) => (MappedName | undefined)[],
    report: (offset: number, module: string, renamed: string) => void,
  ) => {
    const locate = locatorIn(unit, literal);
    for (const match of text.matchAll(pattern)) {
      const modules = new Set(find(match).flatMap((found) => found?.module ?? []));
      const offset = modules.size > 0 ? locate(match[0]) : 0;
      for (const module of modules) {
        const place = `${unit.source.lineOf(offset)} ${module}`;
        if (reported.has(place)) continue;
        reported.add(place);
        report(offset, module, moved(module)?.renamed ?? module);
      }
    }
  };
  const asCode = (offset: number, module: string, renamed: string) =>
    unit.note(offset, "likely-string", `code in a string uses ${module}`, `if it is run, make it ${renamed}`);
  const captured = ([, name = ""]: RegExpExecArray) => [moved(name)];

  eachMoved(IMPORT, (match) => namesImportedBy(match).map(moved), asCode);
  eachMoved(RUN_AS_MODULE, captured, asCode);
  eachMoved(PICKLED_NAME, captured, (offset, module) =>
    unit.note(offset, "stored-name", `a pickle names ${module}`, "keep the old name importable with --shims"),
  );
  eachMoved(
    DOTTED_NAME,
    // A short name such as `util.go` stays true after `from app import util`.
    ([name]) => [moved(name)].filter((found) => found?.module.includes(".") && found.rest !== "unknown"),
    (offset, module, renamed) =>
      unit.note(offset, "mention", `a string mentions ${module}`, `if it means the module, write ${renamed}`),
  );
}

function namesImportedBy([, from, bracketed, bare]: RegExpExecArray): string[] {
  const items = (bracketed?.replace(/#.*/g, "") ?? bare ?? "").split(",");
  const names = items.flatMap((item) => (item.length < 1000 && LISTED_NAME.exec(item)?.[1]) || []);
  return from ? [from, ...names.map((name) => `${from}.${name}`)] : names;
}

/** Finds successive pieces of a string's value in its source. Where an escape hides one, the rest count as at its start. */
function locatorIn({ source }: Unit, { start, end }: StringLiteral): (piece: string) => number {
  let rest: number | undefined = start;
  return (piece) => {
    const [firstLine = ""] = piece.trimStart().split("\n", 1);
    const found: number = rest === undefined ? -1 : source.bytes.subarray(rest, end).indexOf(firstLine);
    const offset = rest === undefined || found < 0 ? undefined : rest + found;
    rest = offset === undefined ? undefined : offset + 1;
    return offset ?? start;
  };
}
