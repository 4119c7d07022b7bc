import type { PlanResult } from "../api/plan.js";
import { commandFor, describeStaying } from "../plan/layout-text.js";
import type { LayoutPlan } from "../plan/plan.js";
import { plural, printable } from "./style.js";

/** Why a plan is empty, and what to try instead. */
export function renderEmptyPlan(plan: PlanResult): string {
  if (plan.split) return `Nothing to split: found no separate groups among the definitions of ${plan.package}.\n`;
  const fixed = plan.staying.filter(({ reason }) => reason !== "unrelated" && reason !== "widely-used");
  const staying = describeStaying(fixed).map((line) => line.slice("# ".length));
  const commands = plan.crowded
    .slice(0, 3)
    .map(({ name, moduleCount }) => `  pkgtree plan ${printable(name)}  # ${moduleCount} modules`);
  const advice = commands.length > 0 ? ["To split a crowded package, run:", ...commands] : [];
  const parent = plan.suggestedParent ? [`To put them under one parent, run: ${commandFor(plan.suggestedParent)}`] : [];
  return `${[printable(whyNothing(plan)), ...staying, ...parent, ...advice].join("\n")}\n`;
}

function whyNothing({ package: name, moduleCount }: LayoutPlan): string {
  const place = name ? `directly in ${name}` : "at the top of the project";
  if (moduleCount === 0) return `Nothing to regroup: there are no modules ${place}.`;
  if (moduleCount === 1) return `Nothing to regroup: there is only one module ${place}.`;
  return `Nothing to regroup: found no separate groups among the ${plural(moduleCount, "module")} ${place}.`;
}
