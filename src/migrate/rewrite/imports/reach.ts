import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import { leafName } from "../../../python/names.js";
import type { Lookup, Module } from "../../../resolve/module.js";
import type { ResolvedImport } from "../../../resolve/resolver.js";
import { splitPrefix } from "../../../resolve/strategies/strategy.js";
import type { Unit } from "../unit.js";

/**
 * How far a dotted name leads. `rest` holds the components that name no module we can see, such as a generated
 * one; they follow their package all the same.
 */
export interface Reach {
  module: Module;
  rest: readonly string[];
}

export function reachOf(module: Module): Reach {
  return { module, rest: [] };
}

export function reachOfLookup(lookup: Lookup, written: string): Reach | undefined {
  // Python 2 let a module reach its own package as the sibling `__init__`.
  if (lookup.status === "found") return reachOf((written === "__init__" && lookup.module.parent) || lookup.module);
  if (!("parent" in lookup.miss) || !lookup.miss.parent) return undefined;
  const { parent, name } = lookup.miss;
  const parts = splitPrefix(written).name.split(".");
  // The miss names its module in full, while the statement may count from a package around the importer.
  const found = parts
    .slice(0, name.split(".").length)
    .findLastIndex(
      (_, index) =>
        name.endsWith(`.${parts.slice(0, index + 1).join(".")}`) || name === parts.slice(0, index + 1).join("."),
    );
  return { module: parent, rest: found < 0 ? [leafName(name)] : parts.slice(found) };
}

/** What a name of a plain `import` reaches. */
export function reachOfName({ name, target }: ResolvedImport): Reach | undefined {
  return reachOfLookup(target, name.name);
}

/** What the part after `from` reaches. */
export function reachOfFrom(unit: Unit, statement: ImportStatement): Reach | undefined {
  return reachOfLookup(unit.context.map.before.lookUpFrom(unit.importer, statement), statement.from?.module ?? "");
}

/** The package `levels` further out. */
export function outerReach({ module, rest }: Reach, levels: number): Reach | undefined {
  if (levels <= rest.length) return { module, rest: rest.slice(0, rest.length - levels) };
  return module.parent && outerReach(reachOf(module.parent), levels - rest.length - 1);
}

export function withRest(name: string, { rest }: Reach): string {
  return [name, ...rest].join(".");
}
