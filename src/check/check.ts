import { badInput } from "../errors.js";
import { buildGraph, type ImportGraph } from "../graph/graph.js";
import { withInheritedPaths } from "../graph/inherited-paths.js";
import { type LikelyStrategy, likelyStrategy } from "../graph/likely-strategy.js";
import { MissingPackages } from "../graph/missing-packages.js";
import { LoadSteps } from "../resolve/load-steps.js";
import { locatePath } from "../resolve/query.js";
import { baseName, isWithin } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { isPythonScript, scanProject } from "../scan/scan.js";
import { describeSetting } from "../scan/settings.js";
import { didYouMean } from "../suggest.js";
import type { CheckContext, Problem, Rule } from "./rule.js";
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

const RULES = {
  "unresolved-import": unresolvedImport,
  "missing-name": missingName,
  "import-cycle": importCycle,
  "shadowed-module": shadowedModule,
  "duplicate-module": duplicateModule,
  "strategy-dependent": strategyDependent,
  "wrong-strategy": wrongStrategy,
  "path-edit": pathEdit,
  "old-name": oldName,
  // Last, since the others may be the first to parse a file.
  "unreadable-file": unreadableFile,
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;
export const RULE_NAMES = Object.keys(RULES) as RuleName[];

export interface Finding extends Problem {
  rule: RuleName;
}

export interface CheckOptions {
  /** Files and folders to report on. The whole project is read either way. */
  paths?: readonly string[] | undefined;
  /** Only these rules, in place of the `select` setting. `all` stands for every rule. */
  select?: readonly string[] | undefined;
  /** Not these rules, besides those of the `ignore` setting. */
  ignore?: readonly string[] | undefined;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/** The fields of `check --json`. */
export interface CheckResult {
  /** By file and line. */
  findings: Finding[];
  summary: { files: number; errors: number; warnings: number };
  /** Top-level names that may be installed packages, when there is no environment to look in. */
  unchecked: string[];
}

export function checkProject(project: Project, options: CheckOptions = {}): CheckResult {
  const { active, requested } = chooseRules(project, options);
  const scopes = options.paths?.map((path) => locateScope(project, path)) ?? [];
  const graph = withInheritedPaths(withScripts(buildGraph(project, options.onProgress)));
  const steps = new LoadSteps(graph.resolver);
  const missing = new MissingPackages(graph);
  let likely: [LikelyStrategy | undefined] | undefined;
  const context: CheckContext = {
    ...graph,
    steps,
    missing,
    branches: steps.branches,
    likelyStrategy: () => {
      likely ??= [likelyStrategy(graph, missing)];
      return likely[0];
    },
    isRequested: (rule) => requested.includes(rule as RuleName),
    isWanted: (file) => scopes.length === 0 || scopes.some((scope) => isWithin(file, scope)),
    unchecked: new Set(),
  };
  const findings = active
    .flatMap((rule) => {
      const problems = RULES[rule](context);
      for (const file of graph.files) project.sources.get(file).release();
      return problems.map((problem): Finding => ({ rule, ...problem }));
    })
    .filter((finding) => [finding, ...(finding.chain ?? [])].some(({ file }) => context.isWanted(file)))
    .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const summary = { files: graph.files.filter(context.isWanted).length, errors, warnings: findings.length - errors };
  return { findings, summary, unchecked: [...context.unchecked].sort() };
}

/** Adds the scripts that have a shebang in place of a suffix. */
function withScripts({ resolver, files }: ImportGraph): ImportGraph {
  const { project } = resolver;
  const isScript = (file: string) => {
    try {
      return !baseName(file).includes(".") && isPythonScript(project.tree.read(file));
    } catch {
      // Too large or unreadable, with nothing to say that it is Python.
      return false;
    }
  };
  return { resolver, files: [...files, ...scanProject(project).others.filter(isScript)] };
}

function locateScope(project: Project, written: string): string {
  const path = locatePath(project, written);
  if (path !== undefined && isWithin(path, "")) return path;
  throw badInput(
    `there is no file or folder ${written} in ${project.dir}`,
    "To check another project, give it with -C.",
  );
}

function chooseRules({ settings }: Project, options: CheckOptions): { active: RuleName[]; requested: RuleName[] } {
  const fromSettings = (key: "select" | "ignore") => ruleNames(settings.values[key], describeSetting(settings, key));
  const [selectedHere, selectedThere] = [ruleNames(options.select, "--select"), fromSettings("select")];
  const requested = selectedHere.length > 0 ? selectedHere : selectedThere;
  // Selecting a rule on the command line outweighs ignoring it in the settings.
  const ignored = [
    ...ruleNames(options.ignore, "--ignore"),
    ...(selectedHere.length > 0 ? [] : fromSettings("ignore")),
  ];
  const active = RULE_NAMES.filter(
    (rule) => (requested.length === 0 || requested.includes(rule)) && !ignored.includes(rule),
  );
  return { active, requested };
}

function ruleNames(written: readonly string[] | undefined, where: string): RuleName[] {
  return (written ?? [])
    .flatMap((list) => list.split(",").map((each) => each.trim()))
    .flatMap((name) => {
      if (name === "all") return RULE_NAMES;
      if (Object.hasOwn(RULES, name)) return [name as RuleName];
      const containing = name ? RULE_NAMES.find((rule) => rule.includes(name.replace(/s$/, ""))) : undefined;
      const near = didYouMean(name, RULE_NAMES) ?? (containing && `Did you mean ${containing}?`);
      throw badInput(`${where}: there is no rule "${name}"`, near ?? `The rules are ${RULE_NAMES.join(", ")}.`);
    });
}
