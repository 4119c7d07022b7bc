import type { Setting } from "../../formats/setting.js";
import { NO_IMPORTER } from "../../resolve/importer.js";
import { baseName } from "../../scan/paths.js";
import type { Place } from "../values/code.js";
import { outermostComposition } from "../values/compose.js";
import type { Flow } from "../values/flow.js";
import { ITEM, type Shape } from "../values/shape.js";
import { reachName } from "./dotted-name.js";
import { namingUse } from "./evidence.js";
import type { StringRole } from "./landmarks.js";
import { spellingOf } from "./name-strength.js";
import type { StringEnding } from "./string-name.js";

/** Knows which values of a data file the project's own code imports. */
export class LoadedSettings {
  private readonly known = new Map<string, boolean>();
  private readonly mentions = new Map<string, Place[]>();

  constructor(private readonly flow: Flow<StringRole>) {}

  readonly isLoaded = (file: string, { keys, values }: Setting): boolean => {
    const { resolver } = this.flow.base;
    const spellings = values.flatMap(({ text }) => {
      const reached = reachName(resolver, NO_IMPORTER, text.trim().replace(":", "."));
      return reached?.module.origin === "project" ? spellingOf(resolver, reached, text.trim()) : [];
    });
    if (spellings.length === 0) return false;
    const path = keys.map(({ text }) => text);
    const isLoose = spellings.some((spelling) => spelling !== "word");
    const question = JSON.stringify([file, path, isLoose]);
    const answer = this.known.get(question) ?? (this.byFileName(file, path, isLoose) || (isLoose && this.byKey(path)));
    this.known.set(question, answer);
    return answer;
  };

  /** From where the code spells the file's name, through whatever reads it. */
  private byFileName(file: string, path: readonly string[], isLoose: boolean): boolean {
    const shape = path.length > 0 ? shapeOf(path) : [ITEM];
    return this.placesNaming(baseName(file)).some((place) =>
      imports(this.flow.from(place, { isLoose, isData: true }, shape)),
    );
  }

  /** The file's name often comes from outside. Then the code that reads one of the keys tells. */
  private byKey(path: readonly string[]): boolean {
    const { flow } = this;
    const [anyFile] = flow.base.files;
    if (anyFile === undefined) return false;
    const near = { code: flow.base.codeOf(anyFile), node: { kind: "name", name: "", start: 0, end: 0 } as const };
    const manner = { isLoose: true, isData: true };
    return path.some((key, index) => imports(flow.fromField(near, key, manner, shapeOf(path.slice(index + 1)))));
  }

  private placesNaming(name: string): Place[] {
    const { base } = this.flow;
    const [stem = ""] = /\w+/.exec(name) ?? [];
    const lead = name.indexOf(stem);
    const spellsName = (bytes: Buffer, at: number) =>
      bytes.toString("utf8", at - lead, at - lead + Buffer.byteLength(name)) === name;
    const places =
      this.mentions.get(name) ??
      base.filesWith(stem).flatMap((file) =>
        base.offsetsOf(stem, file, spellsName).flatMap((offset) => {
          const code = base.codeOf(file);
          const node = code.expressionAt(offset);
          return node?.kind === "string" ? { code, node: outermostComposition(code, node) } : [];
        }),
      );
    this.mentions.set(name, places);
    return places;
  }
}

function shapeOf(path: readonly string[]): Shape {
  return path.map((key) => ({ in: "value", key }));
}

function imports(endings: readonly StringEnding[]): boolean {
  const role = namingUse(endings)?.role;
  return role !== undefined && role !== "logger";
}
