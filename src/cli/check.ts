import type { Command } from "commander";
import { renderJson } from "../report/json.js";
import { action, type CommonFlags, collect, type ExitCode, examples, wholeProjectFor } from "./common.js";
import { outputColours, Progress, print } from "./output.js";

interface CheckFlags extends CommonFlags {
  select?: string[];
  ignore?: string[];
  strict?: boolean;
}

const RULES = `
Rules:
  unresolved-import   the module is not there
  missing-name        the module has no such name
  import-cycle        modules import each other as they load
  shadowed-module     a module hides a standard or installed one
  duplicate-module    one file is imported under two names
  strategy-dependent  the import means something else under another strategy
  wrong-strategy      the project looks written for another strategy
  path-edit           a change to sys.path or __path__ cannot be followed
  old-name            a name is used that only a shim keeps alive
  unreadable-file     a file cannot be read, or is damaged`;

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("find broken and fragile imports; exits with 1 if there is an error")
    .argument("[paths...]", "report only on these files and folders")
    .option("--select <rules>", "run only these rules, separated by commas, or all", collect)
    .option("--ignore <rules>", "leave out these rules", collect)
    .option("--strict", "exit with 1 for warnings too")
    .addHelpText("after", RULES)
    .addHelpText(
      "after",
      examples("pkgtree check", "pkgtree check app/web --ignore import-cycle", "pkgtree check --python .venv --json"),
    )
    .action(action(runCheck));
}

async function runCheck(paths: string[], flags: CheckFlags): Promise<ExitCode> {
  const [{ checkProject }, { renderCheck }] = await Promise.all([
    import("../check/check.js"),
    import("../report/check.js"),
  ]);
  const project = wholeProjectFor(flags);
  const progress = new Progress();
  const onProgress = (done: number, total: number) => progress.update("reading", done, total);
  const result = checkProject(project, { paths, select: flags.select, ignore: flags.ignore, onProgress });
  progress.clear();
  print(flags.json ? renderJson(result) : renderCheck(result, project.dir, outputColours()));
  return (flags.strict ? result.findings.length : result.summary.errors) > 0 ? 1 : 0;
}
