import { buildGraph } from "../graph/graph.js";
import type { LayoutPlan } from "../plan/plan.js";
import { proposeLayout } from "../plan/propose.js";
import { findScope } from "../plan/scope.js";
import { renderLayout } from "../report/layout.js";
import { inProject } from "./options.js";
import type { PartOptions } from "./part.js";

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
