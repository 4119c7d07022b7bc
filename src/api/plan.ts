import { buildGraph } from "../graph/graph.js";
import { type CrowdedPackage, crowdedPackages } from "../plan/crowded.js";
import { renderLayout } from "../plan/layout-text.js";
import { listedTest } from "../plan/listed.js";
import { checkParent } from "../plan/parent.js";
import type { LayoutPlan, ModuleSplit } from "../plan/plan.js";
import { proposeLayout } from "../plan/propose.js";
import { findScope } from "../plan/scope.js";
import { proposeSplit } from "../plan/split/split.js";
import { renderSplit } from "../plan/split/split-text.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { Project } from "../scan/project.js";
import { scanProject } from "../scan/scan.js";
import { inProject } from "./options.js";
import type { PartOptions } from "./part.js";

export interface PlanResult extends LayoutPlan {
  /** For a module, how its definitions are parted. */
  split: ModuleSplit | null;
  /** The text of a layout file; empty if there is nothing to regroup. */
  layout: string;
  /** Packages further down that are worth a plan of their own. */
  crowded: CrowdedPackage[];
}

export interface PlanOptions extends PartOptions {
  /** Put everything that can be imported under this package. */
  into?: string | undefined;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/**
 * Proposes packages for the modules at the top of the project, or directly in `package`. If `package` is a module, or
 * the path of an `__init__.py`, it proposes modules for its definitions.
 */
export function plan(options: PlanOptions = {}): PlanResult {
  return inProject(options, (project) => {
    const { depth, into } = options;
    const { index, scope } = findScope(project, options.package, depth);
    if (scope.kind === "module" || options.package?.endsWith("__init__.py")) return planSplit(project, scope, into);
    const graph = buildGraph(project, options.onProgress);
    const isListed = listedTest(graph);
    const proposed = proposeLayout(graph, scope, { depth, into, isListed: isListed(scope) });
    return {
      ...proposed,
      split: null,
      crowded: crowdedPackages(index, scope, isListed),
      layout: proposed.packages.length > 0 ? renderLayout(proposed) : "",
    };
  });
}

function planSplit(project: Project, module: PackageNode, into: string | undefined): PlanResult {
  const resolver = projectResolver(project, scanProject(project).sources);
  if (into !== undefined) checkParent(resolver, into);
  const split = proposeSplit(resolver, module, into);
  return {
    package: module.name,
    moduleCount: 1,
    into: into ?? null,
    parentFile: null,
    suggestedParent: null,
    packages: [],
    staying: [],
    cycles: [],
    split,
    crowded: [],
    layout: split.modules.length > 0 ? renderSplit(split) : "",
  };
}
