import type { ResolveResult } from "../resolve/answer.js";
import { type ResolveOptions, resolveQueries } from "../resolve/query.js";
import { inProject, type Options } from "./options.js";

export { loads } from "./loads.js";

export interface LookupOptions extends Options, ResolveOptions {
  /** Hears of a syntax error in a file whose imports were asked for. */
  onSyntaxError?: ((file: string, line: number) => void) | undefined;
}

/** Where a dotted name, a statement, or the imports of a file or `file:line` lead: one result for each name. */
export function resolve(query: string | readonly string[], options: LookupOptions = {}): ResolveResult[] {
  return inProject(options, (project) => {
    const results = resolveQueries(project, [query].flat(), options);
    for (const file of new Set(results.flatMap(({ importer, line }) => (importer && line ? [importer] : [])))) {
      const line = project.sources.get(file).damagedLine;
      if (line) options.onSyntaxError?.(file, line);
    }
    return results;
  });
}
