import type { LoadEdge } from "../graph/load-edges.js";
import type { Resolver } from "../resolve/resolver.js";
import { isInitFile } from "../scan/module-files.js";
import { isWithin, parentPath } from "../scan/paths.js";

/**
 * Whether an `__init__` imports a member below its own code, as a Flask blueprint imports its views: at the very foot,
 * or at least below all that the member takes from it. A package always starts before its members, so no order of
 * imports elsewhere can make this fail.
 */
export function isAtFootOfPackage(resolver: Resolver, { importer, imported, statement }: LoadEdge): boolean {
  if (!isInitFile(importer) || !isWithin(imported, parentPath(importer))) return false;
  const { above, count } = definitionsOf(resolver, importer, statement.start);
  if (above.size === count) return count > 0;
  const taken = resolver
    .importsOf(imported)
    .filter(({ target }) => target.status === "found" && target.module.file === importer);
  return taken.length > 0 && taken.every(({ name }) => above.has(name.name));
}

/** The public names that a file defines above an offset, and how many it defines in all. */
function definitionsOf({ project }: Resolver, file: string, offset: number): { above: Set<string>; count: number } {
  const above = new Set<string>();
  let count = 0;
  for (const [name, bindings] of project.sources.get(file).topLevel.bindings) {
    const [first] = bindings;
    if (first?.kind !== "definition" || name.startsWith("_") || bindings.at(-1)?.kind === "deletion") continue;
    count++;
    if (first.offset < offset) above.add(name);
  }
  return { above, count };
}
