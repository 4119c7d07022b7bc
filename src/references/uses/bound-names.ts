import type { ImportedName, ImportStatement } from "../../python/lexer/import-statement.js";
import { topName } from "../../python/names.js";
import type { Importer } from "../../resolve/importer.js";
import type { Resolver } from "../../resolve/resolver.js";
import { splitPrefix } from "../../resolve/strategies/strategy.js";

export interface Importing {
  resolver: Resolver;
  importer: Importer;
}

/** Under `explicit-relative`, `import __.utils` also binds the variable `__`. */
export function bindsDunder({ strategy }: Resolver, name: ImportedName): boolean {
  return strategy.name === "explicit-relative" && splitPrefix(name.name).count > 0;
}

/** The variables that an import binds. */
export function boundNames(
  { resolver, importer }: Importing,
  statement: ImportStatement,
  name: ImportedName,
): string[] {
  if (name.alias !== undefined || statement.from) return name.name === "*" ? [] : [name.alias ?? name.name];
  const head = topName(resolver.bindsOf(importer, statement, name));
  return bindsDunder(resolver, name) ? [head, "__"] : [head];
}
