import { valueAt } from "../../formats/toml-file.js";
import { usesPython3Syntax } from "../../graph/likely-strategy.js";
import { describeImport } from "../../python/lexer/import-statement.js";
import { locationOf } from "../../resolve/module.js";
import { Resolver, type Target } from "../../resolve/resolver.js";
import type { StrategyName } from "../../scan/settings.js";
import { optionalText } from "../../scan/text-file.js";
import type { Problem } from "../finding.js";
import type { CheckContext, Rule } from "../rule.js";

/** `scoped-path` is left out: without `addpack` it reads names as Python 3 does. */
const RIVALS: StrategyName[] = ["explicit-relative", "implicit-relative", "expanding"];

/** Imports that work, and would reach another module under another strategy. */
export const strategyDependent: Rule = (context) => {
  const { resolver, files } = context;
  const isRequested = context.isRequested("strategy-dependent");
  if (!isRequested && isPlainlyPython3(context)) return [];
  const rivals = RIVALS.filter((strategy) => strategy !== resolver.strategy.name)
    // No Python since 1.3 expands, so that reading matters only to those who ask.
    .filter((strategy) => isRequested || strategy !== "expanding")
    .map((strategy) => new Resolver(resolver.project, { strategy, python: { version: resolver.standard.version } }));

  return files.filter(context.isWanted).flatMap((file) => {
    const problems = new Map<number, Problem>();
    for (const { statement, name, target } of resolver.importerOf(file).packageName ? resolver.importsOf(file) : []) {
      if (statement.from?.level || target.status !== "found" || target.lastResort || problems.has(statement.start))
        continue;
      for (const rival of rivals) {
        const other = rival.targetOf(rival.importerOf(file), statement, name);
        const isSibling = resolver.strategy.name !== "explicit-relative" && rival.strategy.name === "explicit-relative";
        if (placeOf(other) === placeOf(target) || (other.status !== "found" && !isSibling)) continue;
        // What differs then is a statement of that module, which has its own finding.
        if (other.status === "found" && target.from && other.from?.file === target.from.file && target.from.file)
          continue;
        if (other.status !== "found" && (statement.context.guarded || statement.context.fallback)) continue;
        problems.set(statement.start, {
          severity: "warning",
          file,
          line: statement.line,
          message: `${describeImport(statement)} reaches ${placeOf(target)}, but ${placeOf(other)} under ${rival.strategy.name}`,
          fix:
            resolver.strategy.name === "explicit-relative"
              ? "Rename the nearer module, or for Python 2 add: from __future__ import absolute_import"
              : `Make it explicit: pkgtree migrate --strategy ${resolver.strategy.name}`,
          about: [target.module.name],
          cause: isSibling
            ? `imports rely on the old rule. Make them explicit: pkgtree migrate --strategy ${resolver.strategy.name}`
            : undefined,
        });
        break;
      }
    }
    return [...problems.values()];
  });
};

function placeOf(target: Target): string {
  if (target.status !== "found") return "nothing";
  const { module } = target;
  if (module.origin === "project") return locationOf(module) ?? module.name;
  return `the ${module.origin === "stdlib" ? "standard" : "installed"} module ${module.name}`;
}

function isPlainlyPython3({ resolver, files }: CheckContext): boolean {
  const { project, strategy, standard } = resolver;
  if (strategy.name !== "explicit-relative" || standard.isPython2) return false;
  const pyproject = project.settings.pyproject?.table;
  const required =
    valueAt(pyproject, "project", "requires-python") ?? valueAt(pyproject, "tool", "poetry", "dependencies", "python");
  const setup = `${optionalText(project.tree, "setup.cfg")} ${optionalText(project.tree, "setup.py")}`;
  const oldest = /\d/.exec(String(required ?? /python_requires\s*=.*/.exec(setup)?.[0] ?? ""))?.[0];
  if (oldest !== undefined) return oldest === "3";
  return standard.version !== undefined || files.some((file) => usesPython3Syntax(project, file));
}
