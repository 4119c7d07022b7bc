import type { ResolveResult } from "../resolve/answer.js";
import { findLoads, type Loads } from "../resolve/loads.js";
import { type ResolveOptions, resolveQueries } from "../resolve/query.js";
import { inProject, type Options } from "./options.js";

/** Where a dotted name, a statement, or the imports of a file or `file:line` lead: one result for each name. */
export function resolve(query: string | readonly string[], options: Options & ResolveOptions = {}): ResolveResult[] {
  return inProject(options, (project) => resolveQueries(project, [query].flat(), options));
}

/** What importing a module executes, in order, and what it defers. */
export function loads(query: string, options: Options & Omit<ResolveOptions, "allStrategies"> = {}): Loads {
  return inProject(options, (project) => findLoads(project, [query], options));
}
