import type { ImportStatement } from "../../../python/import-statement.js";
import { leafName, topName } from "../../../python/names.js";
import { explainMiss, type MissExplanation, nearbyFolderWith } from "../../../resolve/misses.js";
import type { Miss, Module } from "../../../resolve/module.js";
import { parentPath } from "../../../scan/paths.js";
import { isStandardAnywhere } from "../../../scan/standard-library.js";
import { wrapsItsNamesake } from "../../likely-strategy.js";
import { type Exposure, exposureOf, isCertain } from "../exposure.js";
import { findOptionalPackages } from "../optional-packages.js";
import { isGenerated, isMaybeInstalled } from "../ownership.js";
import type { CheckContext, Problem, Rule, Severity } from "../rule.js";

interface Failure {
  file: string;
  statement: ImportStatement;
  miss: Miss;
  exposure: Exposure;
}

/** Imports of modules that are not there. */
export const unresolvedImport: Rule = (context) => {
  const judge = new Judge(context);
  return context.files.filter(context.isWanted).flatMap((file) => {
    const problems = new Map<string, Problem>();
    for (const { statement, target } of context.resolver.importsOf(file)) {
      if (target.status === "found") continue;
      const problem = judge.judge(file, statement, target.miss);
      if (problem) problems.set(`${problem.line} ${problem.message}`, problem);
    }
    context.resolver.project.sources.get(file).release();
    return [...problems.values()];
  });
};

class Judge {
  private readonly optional: Set<string>;
  private readonly reportedOptional = new Set<string>();
  private readonly signsOfOwn = new Map<string, boolean>();
  /** `file:line` of the imports that work under the strategy that the project looks written for. */
  private readonly forOtherStrategy: Set<string>;

  constructor(private readonly context: CheckContext) {
    this.optional = findOptionalPackages(context);
    this.forOtherStrategy = new Set(context.likelyStrategy()?.evidence.map(({ file, line }) => `${file}:${line}`));
  }

  judge(file: string, statement: ImportStatement, miss: Miss): Problem | undefined {
    const { context } = this;
    const { resolver } = context;
    if (statement.context.guarded) return undefined;
    const name = "name" in miss ? miss.name : undefined;
    const parent = "parent" in miss ? miss.parent : undefined;
    // This build lacks it, so it belongs to another platform.
    if (name && resolver.standard.has(name) && (!parent || parent.origin === "stdlib")) return undefined;
    const isForeign = name !== undefined && !statement.from?.level && isMaybeInstalled(context, parent);
    const isLegacy = this.forOtherStrategy.has(`${file}:${statement.line}`) && this.isRepaired(file, statement, name);
    if (
      isForeign &&
      !isLegacy &&
      !resolver.project.environment &&
      !this.looksOwn(file, statement, miss, name, parent)
    ) {
      context.unchecked.add(topName(name));
      return undefined;
    }
    const failure = { file, statement, miss, exposure: exposureOf(context, file, statement) };
    if (failure.exposure === "none") return undefined;
    if (!isForeign || isLegacy) return this.judgeOwn(failure, isLegacy);
    return this.judgeForeign(failure, name, parent);
  }

  /** `import sibling, requests` is evidence because of one of its names only. */
  private isRepaired(file: string, { names }: ImportStatement, name: string | undefined): boolean {
    if (names.length === 1 || name === undefined || isStandardAnywhere(name)) return true;
    const { resolver } = this.context;
    const importer = resolver.importerOf(file);
    const packages = importer.packageParts.map((_, up) => resolver.enclosingPackage(importer, up));
    return packages.some((each) => resolver.finder.findChild(each, topName(name)));
  }

  private judgeOwn(failure: Failure, isLegacy: boolean): Problem | undefined {
    const { miss, exposure, statement } = failure;
    const explanation = this.explain(failure);
    if (explanation.uncertain) return undefined;
    const parent = "parent" in miss ? miss.parent : undefined;
    const isOurs = parent === undefined || parent.origin === "project";
    if (!isOurs && !isCertain(exposure, statement)) return undefined;
    if (isOurs && "name" in miss && isGenerated(this.context.resolver.project, parent, leafName(miss.name))) {
      return problemOf(failure, "warning", explanation, "It looks generated or compiled: build the project first.");
    }
    const severity = (isOurs ? isCertain(exposure, statement) : exposure === "always") ? "error" : "warning";
    const flag = `--strategy ${this.context.likelyStrategy()?.strategy}`;
    const fix = isLegacy
      ? `It works under ${flag}.`
      : (adviceOf(explanation) ?? "Correct the name, or remove the import.");
    return problemOf(failure, severity, explanation, fix);
  }

  private judgeForeign(failure: Failure, name: string, parent: Module | undefined): Problem | undefined {
    const { file, statement, miss, exposure } = failure;
    const { project } = this.context.resolver;
    if (exposure === "types" || exposure === "system" || (statement.context.fallback && exposure !== "always"))
      return undefined;
    const looksOwn = this.looksOwn(file, statement, miss, name, parent);
    if (!looksOwn && (exposure !== "always" || this.isSkippedWithout(file, name))) return undefined;
    const explanation = this.explain(failure);
    if (explanation.uncertain) return undefined;
    const top = topName(name);
    if (!looksOwn && this.optional.has(top.toLowerCase())) {
      if (this.reportedOptional.has(top)) return undefined;
      this.reportedOptional.add(top);
      const fix = `${top} is optional elsewhere in the project: install it to use the modules that need it.`;
      return problemOf(failure, "warning", explanation, fix);
    }
    const severity = project.environment && exposure === "always" ? "error" : "warning";
    const install = `Install the package that provides ${name}, or guard the import with try/except ImportError.`;
    return problemOf(failure, severity, explanation, (looksOwn && adviceOf(explanation)) || install);
  }

  /** Whether something other than an uninstalled package explains the miss: a slip, a sibling, a missing root. */
  private looksOwn(
    file: string,
    statement: ImportStatement,
    miss: Miss,
    name: string,
    parent: Module | undefined,
  ): boolean {
    const key = `${parentPath(file)}\0${name}`;
    let looksOwn = this.signsOfOwn.get(key);
    if (looksOwn === undefined) {
      const { resolver } = this.context;
      const importer = resolver.importerOf(file);
      const { suggestion } = explainMiss(resolver, importer, statement, miss);
      const near = suggestion === undefined ? undefined : resolver.findModule(suggestion, importer);
      const isSlip = near?.origin === "project" && near.file !== file && near.kind !== "namespace";
      const hasOtherCause = () =>
        isStandardAnywhere(name) || nearbyFolderWith(resolver, importer, name) || this.hasSibling(file, name);
      looksOwn = isSlip || (!parent && Boolean(hasOtherCause()));
      this.signsOfOwn.set(key, looksOwn);
    }
    return looksOwn;
  }

  private hasSibling(file: string, name: string): boolean {
    const { resolver } = this.context;
    const importer = resolver.importerOf(file);
    const sibling = importer.packageName
      ? resolver.finder.findChild(resolver.enclosingPackage(importer, 0), name)
      : undefined;
    return sibling?.file !== undefined && sibling.file !== file && !wrapsItsNamesake(resolver, sibling);
  }

  private isSkippedWithout(file: string, name: string): boolean {
    const { bytes } = this.context.resolver.project.sources.get(file).source;
    return ['"', "'"].some((quote) => bytes.includes(`importorskip(${quote}${topName(name)}`));
  }

  private explain({ file, statement, miss }: Failure): MissExplanation {
    const { resolver } = this.context;
    return explainMiss(resolver, resolver.importerOf(file), statement, miss);
  }
}

function adviceOf({ suggestion, hint }: MissExplanation): string | undefined {
  const usefulHint = hint?.startsWith("No environment") ? undefined : hint;
  return usefulHint ?? (suggestion && `Did you mean ${suggestion}?`);
}

function problemOf(
  { file, statement }: Failure,
  severity: Severity,
  { reason }: MissExplanation,
  fix: string,
): Problem {
  return { severity, file, line: statement.line, message: reason, fix };
}
