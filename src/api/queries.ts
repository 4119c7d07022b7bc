import { type CheckOptions, type CheckResult, checkProject } from "../analyze/check/check.js";
import { CohesionMeter } from "../analyze/cohesion.js";
import { buildGraph } from "../analyze/graph.js";
import { type LabelledNode, labelTree } from "../analyze/labelled-tree.js";
import { indexProject, locateNode } from "../analyze/locate-node.js";
import { buildModuleGraph, type ModuleGraph } from "../analyze/module-graph.js";
import type { LayoutPlan } from "../analyze/plan/plan.js";
import { proposeLayout } from "../analyze/plan/propose.js";
import { findScope } from "../analyze/plan/scope.js";
import { type ChainLink, findChain } from "../analyze/why.js";
import { renderLayout } from "../report/layout.js";
import type { ResolveResult } from "../resolve/answer.js";
import { findLoads, type Loads } from "../resolve/loads.js";
import { type ResolveOptions, resolveQueries } from "../resolve/query.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import { inProject, type Options } from "./options.js";

export interface PartOptions extends Options {
  /** Only this package, by name or folder. */
  package?: string | undefined;
  /** How many levels below it. */
  depth?: number | undefined;
}

function partOf(project: Project, name: string | undefined) {
  const index = indexProject(project);
  const part = name === undefined ? index.top : locateNode(project, index, name);
  return { index, part, resolver: projectResolver(project, scanProject(project).sources) };
}

/** The packages and modules, each package with its kind. */
export function tree(options: PartOptions = {}): LabelledNode {
  return inProject(options, (project) => {
    const { index, part, resolver } = partOf(project, options.package);
    return labelTree(part, new CohesionMeter(resolver, index), options.depth);
  });
}

/** Where a dotted name, a statement, or the imports of a file or `file:line` lead: one result for each name. */
export function resolve(query: string | readonly string[], options: Options & ResolveOptions = {}): ResolveResult[] {
  return inProject(options, (project) => resolveQueries(project, [query].flat(), options));
}

/** What importing a module executes, in order, and what it defers. */
export function loads(query: string, options: Options & Omit<ResolveOptions, "allStrategies"> = {}): Loads {
  return inProject(options, (project) => findLoads(project, [query], options));
}

/** Broken and fragile imports. */
export function check(options: Options & CheckOptions = {}): CheckResult {
  return inProject(options, (project) => checkProject(project, options));
}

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

export interface PlanResult extends LayoutPlan {
  /** The text of a layout file; empty if there is nothing to regroup. */
  layout: string;
}

/** Proposes packages for the modules at the top of the project, or directly in `package`. */
export function plan(options: PartOptions = {}): PlanResult {
  return inProject(options, (project) => {
    const { scope } = findScope(project, options.package, options.depth);
    const proposed = proposeLayout(buildGraph(project), scope, options.depth);
    return { ...proposed, layout: proposed.packages.length > 0 ? renderLayout(proposed) : "" };
  });
}
