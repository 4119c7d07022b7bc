import { findLoads, type Loads } from "../resolve/loads.js";
import type { ResolveOptions } from "../resolve/query.js";
import { inProject, type Options } from "./options.js";

/** What importing a module, or several in turn, executes, in order, and what it defers. */
export function loads(
  query: string | readonly string[],
  options: Options & Omit<ResolveOptions, "allStrategies"> = {},
): Loads {
  return inProject(options, (project) => findLoads(project, [query].flat(), options));
}
