import { DEFERRALS, type Deferral } from "../graph/deferral.js";
import { importedFiles, startSkimming } from "../graph/graph.js";
import { indexProject, locateNode } from "../graph/locate-node.js";
import { asImportedFiles, buildModuleGraph, type ModuleGraph } from "../graph/module-graph.js";
import { type ChainLink, findChain } from "../graph/why.js";
import { checkChoice, inProject, type Options } from "./options.js";
import type { PartOptions } from "./part.js";

export type { Deferral, ModuleGraph };

export interface WhyOptions extends Options {
  /** Leaves out the imports that are deferred in one of these ways. */
  without?: readonly Deferral[] | undefined;
}

export type GraphOptions = PartOptions & WhyOptions;

/** The imports among the project's own modules, with their cycles. */
export function graph(options: GraphOptions = {}): ModuleGraph {
  const without = leftOut(options);
  return inProject(options, (project) => {
    const index = indexProject(project);
    const part = options.package === undefined ? index.top : locateNode(project, index, options.package);
    return buildModuleGraph(startSkimming(project).resolver, index, part, options.depth, without);
  });
}

/** For each file, the project's own files that it imports. */
export function fileGraph(options: GraphOptions = {}): Map<string, string[]> {
  if (options.package !== undefined || options.depth !== undefined) return asImportedFiles(graph(options));
  const without = leftOut(options);
  return inProject(options, (project) => importedFiles(project, without));
}

/** The shortest chain of imports from one module to another, if there is one. */
export function why(importer: string, imported: string, options: WhyOptions = {}): ChainLink[] | undefined {
  const without = leftOut(options);
  return inProject(options, (project) => findChain(project, importer, imported, without));
}

function leftOut({ without = [] }: WhyOptions): readonly Deferral[] {
  for (const deferral of without) checkChoice("without", deferral, DEFERRALS);
  return without;
}
