import { runsAtLoad } from "../python/lexer/import-context.js";
import type { ImportStatement } from "../python/lexer/import-statement.js";
import { ancestryOf, sourceFileOf } from "../resolve/module.js";
import type { Resolver } from "../resolve/resolver.js";
import { parentPath } from "../scan/paths.js";

export interface LoadEdge {
  importer: string;
  imported: string;
  statement: ImportStatement;
  /** The statement does not name this package, but passes through it to a module inside. */
  passesThrough: boolean;
}

/**
 * The project files that a file's imports execute while it loads, in order. The packages around the importer are
 * left out unless named, since they started loading before it did.
 */
export function loadEdgesOf(resolver: Resolver, importer: string): LoadEdge[] {
  const edges: LoadEdge[] = [];
  for (const { statement, target } of resolver.importsOf(importer)) {
    if (target.status !== "found" || !runsAtLoad(statement.context)) continue;
    const last = edges.at(-1);
    if (last?.statement === statement && last.imported === target.module.file && !last.passesThrough) continue;
    for (const module of ancestryOf(target.module)) {
      const imported = module.origin === "project" ? sourceFileOf(module) : undefined;
      const passesThrough = module !== target.module;
      if (!imported || imported === importer || (passesThrough && importer.startsWith(`${parentPath(imported)}/`)))
        continue;
      edges.push({ importer, imported, statement, passesThrough });
    }
  }
  return edges;
}
