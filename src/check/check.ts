import { badInput } from "../errors.js";
import { locatePath } from "../resolve/query.js";
import { isWithin } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { compareWithBaseline, entryOf } from "./baseline/accepted.js";
import type { Entry } from "./baseline/baseline-file.js";
import { type BaselineOptions, openBaseline, type StoredBaseline } from "./baseline/stored-baseline.js";
import { chooseRules, type RuleChoice } from "./choose-rules.js";
import { LOOKS_UP, NAME_IN_STRING } from "./dangling/suspects.js";
import type { ContractVerdict, Finding, RuledProblem } from "./finding.js";
import { AT_MARGIN } from "./plain-definitions.js";
import { CheckContext, type Rule } from "./rule.js";
import type { RuleName } from "./rule-names.js";
import { contract } from "./rules/contract.js";
import { dangling } from "./rules/dangling.js";
import { duplicateModule } from "./rules/duplicate-module.js";
import { importCycle } from "./rules/import-cycle.js";
import { missingName } from "./rules/missing-name.js";
import { oldName } from "./rules/old-name.js";
import { pathEdit } from "./rules/path-edit.js";
import { shadowedModule } from "./rules/shadowed-module.js";
import { strategyDependent } from "./rules/strategy-dependent.js";
import { unreadableFile } from "./rules/unreadable-file.js";
import { unresolvedImport } from "./rules/unresolved-import.js";
import { wrongStrategy } from "./rules/wrong-strategy.js";

const RULES: Record<RuleName, Rule> = {
  "unresolved-import": unresolvedImport,
  "missing-name": missingName,
  dangling,
  "import-cycle": importCycle,
  contract,
  "shadowed-module": shadowedModule,
  "duplicate-module": duplicateModule,
  "strategy-dependent": strategyDependent,
  "wrong-strategy": wrongStrategy,
  "path-edit": pathEdit,
  "old-name": oldName,
  "unreadable-file": unreadableFile,
};

/** The second thread makes these searches while the first runs the earlier rules. */
const SEARCHES: Partial<Record<RuleName, RegExp[]>> = {
  "missing-name": [AT_MARGIN],
  dangling: [NAME_IN_STRING, LOOKS_UP],
};

export interface CheckOptions extends RuleChoice, BaselineOptions {
  /** Files and folders to report on. The whole project is read either way. */
  paths?: readonly string[] | undefined;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface BaselineOutcome {
  file: string;
  /** The findings that it accepts, which are left out of the result. */
  accepted: number;
  /** Its entries whose findings are gone. An update has dropped them. */
  fixed: number;
  updated: boolean;
}

/** The fields of `check --json`. */
export interface CheckResult {
  /** By file and line. */
  findings: Finding[];
  summary: { files: number; errors: number; warnings: number };
  /** Top-level names that may be installed packages, when there is no environment to look in. */
  unchecked: string[];
  /** What lies behind several findings at once, the commonest first. */
  causes: { findings: number; message: string }[];
  contracts: ContractVerdict[];
  baseline: BaselineOutcome | null;
}

export function checkProject(project: Project, options: CheckOptions = {}): CheckResult {
  const { active, requested } = chooseRules(project.settings, options);
  const scopes = options.paths?.map((path) => locateScope(project, path)) ?? [];
  const stored = openBaseline(project, options);
  const patterns = [...new Set(active.flatMap((rule) => SEARCHES[rule] ?? []))];
  const context = new CheckContext(project, { scopes, requested, patterns, onProgress: options.onProgress });
  const all = runRules(context, active);
  const wasChecked = ({ rule, file }: Entry) => active.includes(rule as RuleName) && context.isWanted(file ?? "");
  const { fresh, outcome } = stored
    ? applyBaseline(stored, all, wasChecked, options.updateBaseline ?? false)
    : { fresh: all, outcome: null };
  const errors = fresh.filter(({ severity }) => severity === "error").length;
  return {
    findings: fresh.map(({ about, isProjectWide, cause, ...finding }) => finding),
    summary: { files: context.files.filter(context.isWanted).length, errors, warnings: fresh.length - errors },
    unchecked: [...context.unchecked].sort(),
    causes: sharedCauses(fresh),
    contracts: context.verdicts,
    baseline: outcome,
  };
}

/** What the rules find in the files that are wanted, less what comments silence. By file and line. */
export function runRules(context: CheckContext, rules: readonly RuleName[]): RuledProblem[] {
  return rules
    .flatMap((rule) => {
      const problems = RULES[rule](context);
      for (const file of context.files) context.project.sources.get(file).releaseSyntax();
      return problems.flatMap((problem) => context.silences.apply({ rule, ...problem }) ?? []);
    })
    .filter((problem) => [problem, ...(problem.chain ?? [])].some(({ file }) => context.isWanted(file)))
    .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

/** An update keeps the entries of the rules and files that this run left out. */
function applyBaseline(
  stored: StoredBaseline,
  problems: readonly RuledProblem[],
  wasChecked: (entry: Entry) => boolean,
  updates: boolean,
): { fresh: RuledProblem[]; outcome: BaselineOutcome } {
  const compared = compareWithBaseline(problems, stored.entries);
  if (updates) {
    const kept = stored.entries.filter((entry) => !wasChecked(entry));
    stored.replace([...kept, ...compareWithBaseline(problems, kept).fresh.map(entryOf)]);
  }
  const fresh = updates ? [] : compared.fresh;
  const fixed = compared.unused.filter(wasChecked).length;
  return { fresh, outcome: { file: stored.name, accepted: problems.length - fresh.length, fixed, updated: updates } };
}

function sharedCauses(problems: readonly RuledProblem[]): CheckResult["causes"] {
  const counts = new Map<string, number>();
  for (const { cause } of problems) if (cause) counts.set(cause, (counts.get(cause) ?? 0) + 1);
  return [...counts]
    .map(([message, findings]) => ({ findings, message }))
    .filter(({ findings }) => findings > 1)
    .sort((a, b) => b.findings - a.findings);
}

function locateScope(project: Project, written: string): string {
  const path = locatePath(project, written);
  if (path !== undefined && isWithin(path, "")) return path;
  throw badInput(
    `there is no file or folder ${written} in ${project.dir}`,
    "To check another project, give it with -C.",
  );
}
