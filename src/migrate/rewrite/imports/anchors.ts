import type { Name } from "../../../python/parser/syntax.js";
import type { Use } from "../../../python/scopes/scopes.js";
import type { Unit } from "../unit.js";
import { anchorOf, type PlainImport } from "./dotted-imports.js";
import type { Reach } from "./reach.js";

/** The deepest module that a use spells through its imports, and those that take it that far. */
export interface Anchor {
  reach: Reach;
  depth: number;
  entries: readonly PlainImport[];
}

/** The plain imports of one variable by each prefix of their names. A generated file may have thousands. */
export class Anchors {
  private readonly byPrefix = new Map<string, PlainImport[]>();

  constructor(
    private readonly unit: Unit,
    entries: readonly PlainImport[],
  ) {
    for (const entry of entries) {
      for (const prefix of entry.paths.flatMap(({ names }) => prefixesOf(names))) {
        const known = this.byPrefix.get(prefix);
        if (!known) this.byPrefix.set(prefix, [entry]);
        else if (known.at(-1) !== entry) known.push(entry);
      }
    }
  }

  /** With `inOrder`, only an import above the use counts. */
  of(use: Use, inOrder: boolean): Anchor | undefined {
    const { start } = use.chain[0] as Name;
    const found: PlainImport[][] = [];
    let prefix = "";
    for (const { name } of use.chain) {
      prefix = prefix ? `${prefix}.${name}` : name;
      const entries = this.byPrefix.get(prefix);
      if (!entries?.[0] || (inOrder && entries[0].site.statement.start > start)) break;
      found.push(entries);
    }
    const longest = found.at(-1)?.[0];
    const anchor = longest && anchorOf(this.unit, longest, use);
    return anchor && { ...anchor, entries: found[anchor.depth - 1] as PlainImport[] };
  }
}

function prefixesOf(names: readonly string[]): string[] {
  return names.map((_, index) => names.slice(0, index + 1).join("."));
}
