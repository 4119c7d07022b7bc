import { buildModuleGraph, type ModuleGraph } from "../graph/module-graph.js";
import { type ChainLink, findChain } from "../graph/why.js";
import { inProject, type Options } from "./options.js";
import { type PartOptions, partOf } from "./part.js";

/** The imports among the project's own modules, with their cycles. */
export function graph(options: PartOptions = {}): ModuleGraph {
  return inProject(options, (project) => {
    const { index, part, resolver } = partOf(project, options.package);
    return buildModuleGraph(resolver, index, part, options.depth);
  });
}

/** The shortest chain of imports from one module to another, if there is one. */
export function why(importer: string, imported: string, options: Options = {}): ChainLink[] | undefined {
  return inProject(options, (project) => findChain(project, importer, imported));
}
