import type { Command } from "commander";
import type { LayoutPlan } from "../plan/plan.js";
import { renderJson } from "../report/json.js";
import { plural, printable } from "../report/style.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { TreeIndex } from "../scan/tree-index.js";
import {
  action,
  type CommonFlags,
  type ExitCode,
  examples,
  parseDepth,
  warnOfProblems,
  wholeProjectFor,
} from "./common.js";
import { Progress, print, printError } from "./output.js";

interface PlanFlags extends CommonFlags {
  depth?: number;
}

/** A package with fewer modules of its own is not worth suggesting for a split. */
const CROWDED = 12;

export function addPlanCommand(program: Command): void {
  program
    .command("plan")
    .description("propose packages for flat modules, as a layout file for migrate")
    .argument("[package]", "split this package (default: the modules at the top)")
    .option("--depth <n>", "make at most this many levels of new packages (default: 2)", parseDepth)
    .addHelpText(
      "after",
      examples(
        "pkgtree plan > layout.toml",
        "pkgtree migrate --layout layout.toml",
        "pkgtree plan app.utils --depth 1",
      ),
    )
    .action(action(runPlan));
}

async function runPlan([name]: string[], flags: PlanFlags): Promise<ExitCode> {
  const { buildGraph } = await import("../graph/graph.js");
  const { findScope } = await import("../plan/scope.js");
  const { proposeLayout } = await import("../plan/propose.js");
  const { renderLayout, describeStaying } = await import("../report/layout.js");

  const project = wholeProjectFor(flags);
  const { index, scope } = findScope(project, name, flags.depth);
  const progress = new Progress();
  const graph = buildGraph(project, (done, total) => progress.update("reading", done, total));
  progress.clear();
  const plan = proposeLayout(graph, scope, flags.depth);

  if (flags.json) print(renderJson(plan));
  else if (plan.packages.length > 0) print(renderLayout(plan));
  if (plan.packages.length === 0) {
    const fixed = plan.staying.filter(({ reason }) => reason !== "unrelated" && reason !== "widely-used");
    const staying = describeStaying(fixed).map((line) => line.slice("# ".length));
    printError(`${[printable(whyNothing(plan)), ...staying, ...(await suggestions(index, scope))].join("\n")}\n`);
  }
  warnOfProblems(project);
  return 0;
}

function whyNothing({ package: name, moduleCount }: LayoutPlan): string {
  const place = name ? `directly in ${name}` : "at the top of the project";
  if (moduleCount === 0) return `Nothing to regroup: there are no modules ${place}.`;
  if (moduleCount === 1) return `Nothing to regroup: there is only one module ${place}.`;
  return `Nothing to regroup: found no separate groups among the ${plural(moduleCount, "module")} ${place}.`;
}

async function suggestions(index: TreeIndex, scope: PackageNode): Promise<string[]> {
  const { isListedByFramework } = await import("../plan/movable.js");
  const { isImportable } = await import("../plan/scope.js");
  const crowded = index.nodes
    .filter((node) => node !== scope && isImportable(index, node) && !/(?:^|\.)tests?(?:\.|$)/.test(node.name))
    .filter((node) => index.lineageOf(node).includes(scope) && !isListedByFramework(node.name))
    .map(({ name, children }) => ({ name, count: children.filter(({ kind }) => kind === "module").length }))
    .filter(({ count }) => count >= CROWDED)
    .sort((a, b) => b.count - a.count);
  const lines = crowded.slice(0, 3).map(({ name, count }) => `  pkgtree plan ${printable(name)}  # ${count} modules`);
  return lines.length > 0 ? ["To split a crowded package, run:", ...lines] : [];
}
