import type { Command } from "commander";
import type { CheckResult } from "../api/check.js";
import { RULE_SUMMARIES } from "../api/choices.js";
import { badInput } from "../errors.js";
import { renderJson } from "../report/json.js";
import {
  action,
  type CommonFlags,
  collect,
  type ExitCode,
  examples,
  parseChoice,
  wholeProjectOptions,
} from "./common.js";
import { outputColours, Progress, print } from "./output.js";
import { withFlags } from "./pasted.js";

const FORMATS = ["text", "json", "github", "sarif"] as const;

interface CheckFlags extends CommonFlags {
  select?: string[];
  ignore?: string[];
  strict?: boolean;
  format?: string;
  baseline?: string;
  updateBaseline?: boolean;
}

function ruleHelp(): string {
  const rules = Object.entries(RULE_SUMMARIES).map(([rule, summary]) => `  ${rule.padEnd(20)}${summary}\n`);
  return `\nRules:\n${rules.join("")}\nTo silence a rule on one line, end the line with: # pkgtree: ignore[RULE]`;
}

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("find broken imports, references and contracts; exits with 1 if there is an error")
    .argument("[paths...]", "report only on these files and folders")
    .option("--select <rules>", "run only these rules, separated by commas, or all", collect)
    .option("--ignore <rules>", "leave out these rules", collect)
    .option("--strict", "exit with 1 for warnings too")
    .option("--format <name>", `${FORMATS.join(", ")} (default: text)`)
    .option("--baseline <file>", "report only the findings that this file does not accept")
    .option("--update-baseline", "write today's findings to the baseline, and exit with 0")
    .addHelpText("after", ruleHelp)
    .addHelpText(
      "after",
      examples(
        "pkgtree check",
        "pkgtree check app/web --ignore import-cycle",
        "pkgtree check --python .venv --json",
        "pkgtree check --baseline pkgtree-baseline.json --update-baseline",
        "pkgtree check --baseline pkgtree-baseline.json --format github",
      ),
    )
    .action(action(runCheck));
}

async function runCheck(paths: string[], flags: CheckFlags): Promise<ExitCode> {
  const format = parseChoice("--format", flags.format ?? (flags.json ? "json" : "text"), FORMATS);
  if (flags.json && (format === "text" || format === "github")) {
    throw badInput(`--json and --format ${format} ask for different output`, "Leave one of them out.");
  }
  const { check } = await import("../api/check.js");
  const options = wholeProjectOptions(flags);
  const { select, ignore, baseline, updateBaseline } = flags;
  const progress = new Progress();
  const onProgress = (done: number, total: number) => progress.update("reading", done, total);
  // What cannot be read is a finding here.
  const onUnreadable = () => {};
  const result = check({ ...options, paths, select, ignore, baseline, updateBaseline, onProgress, onUnreadable });
  progress.clear();
  print(await render(readyToPaste(result, flags), format, options.directory));
  return (flags.strict ? result.findings.length : result.summary.errors) > 0 ? 1 : 0;
}

function readyToPaste(result: CheckResult, flags: CommonFlags): CheckResult {
  const pasted = (text: string) => (text.includes("pkgtree migrate") ? withFlags(text, flags) : text);
  return {
    ...result,
    findings: result.findings.map((finding) => ({ ...finding, fix: pasted(finding.fix) })),
    causes: result.causes.map((cause) => ({ ...cause, message: pasted(cause.message) })),
  };
}

declare const PKGTREE_VERSION: string;

async function render(result: CheckResult, format: (typeof FORMATS)[number], directory: string): Promise<string> {
  if (format === "json") return renderJson(result);
  if (format === "text") return (await import("../report/check.js")).renderCheck(result, directory, outputColours());
  if (format === "github") return (await import("../report/annotations.js")).renderAnnotations(result, directory);
  return (await import("../report/sarif.js")).renderSarif(result, directory, PKGTREE_VERSION);
}
