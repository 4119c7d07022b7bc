import type { Command } from "commander";
import { renderJson } from "../report/json.js";
import { action, type CommonFlags, type ExitCode, examples, parseDepth, wholeProjectOptions } from "./common.js";
import { Progress, print, printError } from "./output.js";

interface PlanFlags extends CommonFlags {
  depth?: number;
  into?: string;
}

export function addPlanCommand(program: Command): void {
  program
    .command("plan")
    .description("propose packages for flat modules, or modules for a large one, as a layout file for migrate")
    .argument("[package]", "split this package or module (default: the modules at the top)")
    .option("--into <package>", "put everything that can be imported under this package")
    .option("--depth <n>", "make at most this many levels of new packages (default: 2)", parseDepth)
    .addHelpText(
      "after",
      examples(
        "pkgtree plan --into shop > layout.toml",
        "pkgtree migrate --layout layout.toml",
        "pkgtree plan app.utils --depth 1     split a crowded package",
        "pkgtree plan app.actions             split a large module",
      ),
    )
    .action(action(runPlan));
}

async function runPlan([name]: string[], flags: PlanFlags): Promise<ExitCode> {
  const { plan } = await import("../api/plan.js");
  const { renderEmptyPlan } = await import("../report/plan.js");
  const progress = new Progress();
  const onProgress = (done: number, total: number) => progress.update("reading", done, total);
  const result = plan({
    ...wholeProjectOptions(flags),
    package: name,
    depth: flags.depth,
    into: flags.into,
    onProgress,
  });
  progress.clear();
  const { layout, crowded, ...proposal } = result;
  print(flags.json ? renderJson(proposal) : layout);
  if (!layout) printError(renderEmptyPlan(result));
  return 0;
}
