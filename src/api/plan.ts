import { buildGraph } from "../graph/graph.js";
import { type CrowdedPackage, crowdedPackages } from "../plan/crowded.js";
import { renderLayout } from "../plan/layout-text.js";
import type { LayoutPlan } from "../plan/plan.js";
import { proposeLayout } from "../plan/propose.js";
import { findScope } from "../plan/scope.js";
import { inProject } from "./options.js";
import type { PartOptions } from "./part.js";

export interface PlanResult extends LayoutPlan {
  /** The text of a layout file; empty if there is nothing to regroup. */
  layout: string;
  /** Packages further down that are worth a plan of their own. */
  crowded: CrowdedPackage[];
}

export interface PlanOptions extends PartOptions {
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/** Proposes packages for the modules at the top of the project, or directly in `package`. */
export function plan(options: PlanOptions = {}): PlanResult {
  return inProject(options, (project) => {
    const { index, scope } = findScope(project, options.package, options.depth);
    const proposed = proposeLayout(buildGraph(project, options.onProgress), scope, options.depth);
    return {
      ...proposed,
      crowded: crowdedPackages(index, scope),
      layout: proposed.packages.length > 0 ? renderLayout(proposed) : "",
    };
  });
}
