import { leafName, topName } from "../../python/names.js";
import { explainMiss, type MissExplanation } from "../../resolve/misses.js";
import type { Miss } from "../../resolve/module.js";
import type { ResolvedImport } from "../../resolve/resolver.js";
import { isStandardAnywhere } from "../../scan/standard-library.js";
import { type Exposure, exposureOf, isCertain } from "../exposure.js";
import type { Problem, Severity } from "../finding.js";
import { findMoved, type Moved } from "../moved-modules.js";
import { type NamedMiss, type OwnCause, OwnCauses, siblingFix, siblingOf } from "../own-causes.js";
import { isInDjangoHome, isMaybeInstalled, isRunAsModule, mayMeanNeighbour } from "../ownership.js";
import type { CheckContext, Rule } from "../rule.js";

interface Failure extends ResolvedImport {
  file: string;
  miss: Miss;
  exposure: Exposure;
}

const NOT_INSTALLED = "packages are not installed. If this is the wrong environment, name another with --python.";

/** Imports of modules that are not there. */
export const unresolvedImport: Rule = (context) => {
  const judge = new Judge(context);
  const own = context.files.filter(context.isWanted).flatMap((file) => {
    const problems = new Map<string, Problem>();
    for (const each of context.resolver.importsOf(file)) {
      const problem = each.target.status === "found" ? undefined : judge.judge(file, each, each.target.miss);
      if (problem) problems.set(`${problem.line} ${problem.message}`, problem);
    }
    context.resolver.project.sources.get(file).releaseSyntax();
    return [...problems.values()];
  });
  return [...own, ...judge.notInstalled.values()];
};

class Judge {
  /** One finding for each package, since one command mends all of its imports. */
  readonly notInstalled = new Map<string, Problem>();
  private readonly causes: OwnCauses;
  /** `file:line` of the imports that work under the strategy that the project looks written for. */
  private readonly forOtherStrategy: Set<string>;

  constructor(private readonly context: CheckContext) {
    this.causes = new OwnCauses(context);
    this.forOtherStrategy = new Set(context.likelyStrategy?.evidence.map(({ file, line }) => `${file}:${line}`));
  }

  judge(file: string, each: ResolvedImport, miss: Miss): Problem | undefined {
    const { context } = this;
    const { standard, project } = context.resolver;
    const { statement } = each;
    if (statement.context.guarded) return undefined;
    const failure = (): Failure => ({ ...each, file, miss, exposure: exposureOf(context, file, statement) });
    if ("name" in miss && context.products.isDeclared(miss.name)) return undefined;
    if (!("name" in miss) || statement.from?.level) return this.judgeOwn(failure());
    const { name, parent } = miss;
    // This build lacks it, so it belongs to another platform.
    if (standard.has(name) && (!parent || parent.origin === "stdlib")) return undefined;
    const sibling = parent ? undefined : siblingOf(context, file, name);
    // A file that is run by its path has its own folder on the path.
    if (sibling && statement.context.mainOnly) return undefined;
    if (!parent && isInDjangoHome(context, file, name)) return undefined;
    if (this.worksUnderOtherStrategy(file, each, name)) {
      const strategy = context.likelyStrategy?.strategy;
      const fix = sibling && strategy === "implicit-relative" ? siblingFix(sibling, statement) : undefined;
      const advice = isStandardAnywhere(name) ? fix : (fix ?? `It works under --strategy ${strategy}.`);
      const problem = this.judgeOwn(failure(), advice);
      const cause = `the project looks written for another import rule. Pass --strategy ${strategy}.`;
      return problem && { ...problem, cause };
    }
    if (parent && isRunAsModule(context, file) && context.resolver.findModule(name)) return undefined;
    if (parent && mayMeanNeighbour(context, file, parent)) return undefined;
    if (!isMaybeInstalled(context, parent)) return this.judgeOwn(failure());
    const { unknownPaths } = context.missing;
    const cause = this.causes.find(file, each, miss);
    const mayBeOnPath = () => !parent && (unknownPaths.mayAdd(name) || unknownPaths.serves(file));
    if ((cause ? !cause.isConfirmed && !isStandardAnywhere(name) : project.environment) && mayBeOnPath())
      return undefined;
    if (cause) return this.judgeSuspect(failure(), cause);
    if (project.environment) this.noteNotInstalled(failure(), miss);
    else context.unchecked.add(topName(name));
    return undefined;
  }

  /** `import sibling, requests` is evidence because of one of its names only. */
  private worksUnderOtherStrategy(file: string, { statement }: ResolvedImport, name: string): boolean {
    if (!this.forOtherStrategy.has(`${file}:${statement.line}`)) return false;
    return statement.names.length === 1 || isStandardAnywhere(name) || !this.context.missing.isThirdParty(name);
  }

  private judgeOwn(failure: Failure, fix?: string): Problem | undefined {
    const { miss, exposure, statement } = failure;
    if (exposure === "none") return undefined;
    const explanation = this.explain(failure);
    if (explanation.uncertain) return undefined;
    const parent = "parent" in miss ? miss.parent : undefined;
    const isOurs = parent === undefined || parent.origin === "project";
    if (!isOurs && !isCertain(exposure, statement)) return undefined;
    const generated = isOurs && "name" in miss && this.context.products.adviceOn(parent, leafName(miss.name));
    if (generated)
      return { ...problemOf(failure, "warning", explanation, generated), cause: "the project is not built." };
    const severity = (isOurs ? isCertain(exposure, statement) : exposure === "always") ? "error" : "warning";
    const moved = !fix && isOurs && "name" in miss ? this.findElsewhere(failure, miss) : undefined;
    const advice = fix ?? moved?.fix ?? adviceOf(explanation) ?? "Correct the name, or remove the import.";
    return { ...problemOf(failure, severity, explanation, advice), cause: moved?.cause };
  }

  /** It could be an installed package, but something suggests a fault of the project's own. */
  private judgeSuspect(failure: Failure, { isConfirmed, fix, shared }: OwnCause): Problem | undefined {
    const { statement, exposure } = failure;
    const explanation = isCertain(exposure, statement) ? this.explain(failure) : undefined;
    if (!explanation || explanation.uncertain) return undefined;
    const isError = isConfirmed || (this.context.resolver.project.environment && exposure === "always");
    const advice = fix ?? adviceOf(explanation) ?? "Correct the name, or remove the import.";
    return { ...problemOf(failure, isError ? "error" : "warning", explanation, advice), cause: shared };
  }

  private noteNotInstalled(failure: Failure, { name }: NamedMiss): void {
    const { file, statement, exposure } = failure;
    if (exposure !== "always" || this.isSkippedWithout(file, name)) return;
    const explanation = this.explain(failure);
    if (explanation.uncertain) return;
    const first = this.notInstalled.get(name);
    if (first) {
      if ((first.also?.at(-1) ?? first).file !== file) first.also?.push({ file, line: statement.line });
      return;
    }
    const problem = this.context.missing.isOptional(topName(name))
      ? problemOf(failure, "warning", explanation, "It is optional elsewhere: install it to use this module.")
      : problemOf(failure, "error", explanation, "Install it, or guard the import with try/except ImportError.");
    this.notInstalled.set(name, { ...problem, also: [], isProjectWide: true, cause: NOT_INSTALLED });
  }

  /** A module that was moved by hand leaves its importers behind. */
  private findElsewhere({ statement, name }: ResolvedImport, miss: NamedMiss): Moved | undefined {
    const { from } = statement;
    const written = (from ? from.module : name.name).split(".");
    const rest = written.slice(written.indexOf(leafName(miss.name)) + 1);
    return findMoved(this.context, miss.name, from ? [...rest, name.name] : rest);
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
  { file, statement, miss }: Failure,
  severity: Severity,
  { reason }: MissExplanation,
  fix: string,
): Problem {
  return { severity, file, line: statement.line, message: reason, fix, about: "name" in miss ? [miss.name] : [] };
}
