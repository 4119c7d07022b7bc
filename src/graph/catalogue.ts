import type { ImportedName, ImportStatement } from "../python/lexer/import-statement.js";
import { docstringSummary } from "../python/parser/docstring.js";
import { locationOf, type Origin } from "../resolve/module.js";
import type { Target } from "../resolve/resolver.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { Project } from "../scan/project.js";
import type { StrategyName } from "../scan/settings.js";
import type { TreeIndex } from "../scan/tree-index.js";
import { type Deferral, deferralOf } from "./deferral.js";
import { hasSource, nodeOfTarget } from "./module-graph.js";
import { placeOf, StrategySurvey } from "./strategy-survey.js";
import { spellImport } from "./why.js";

export interface Destination {
  /** Undefined when the import finds nothing. */
  origin: Origin | undefined;
  file: string | undefined;
  node: PackageNode | undefined;
}

/** The names of one statement that lead to the same place. */
export interface ListedImport {
  line: number;
  statement: string;
  deferred: Deferral | null;
  destination: Destination;
  /** Where it leads under the project's own strategy, if that is elsewhere. */
  was: Destination | undefined;
}

export interface Entry {
  summary: string | undefined;
  problem: string | undefined;
  /** Undefined until they can be resolved. */
  imports: ListedImport[] | undefined;
}

/** All that a browser can show of a project. One module's facts are read on demand, and the rest by `work`. */
export class Catalogue {
  private readonly surveys = new Map<StrategyName, StrategySurvey>();
  private last: { node: PackageNode; strategy: StrategyName; entry: Entry } | undefined;

  constructor(
    readonly project: Project,
    readonly index: TreeIndex,
  ) {}

  surveyOf(strategy: StrategyName): StrategySurvey {
    let survey = this.surveys.get(strategy);
    if (!survey) {
      const baseline = strategy === this.project.strategy ? undefined : this.surveyOf(this.project.strategy);
      survey = new StrategySurvey(this.project, this.index, strategy, baseline);
      this.surveys.set(strategy, survey);
    }
    return survey;
  }

  /** Carries a survey on for about this long. */
  work(strategy: StrategyName, milliseconds: number): void {
    const survey = this.surveyOf(strategy);
    const until = performance.now() + milliseconds;
    while (!survey.isDone && performance.now() < until) survey.step();
  }

  entryOf(node: PackageNode, strategy: StrategyName): Entry {
    const { last } = this;
    if (last?.node === node && last.strategy === strategy && last.entry.imports) return last.entry;
    if (!hasSource(node)) return { summary: undefined, problem: undefined, imports: [] };
    const facts = this.project.sources.get(node.file);
    const entry = {
      summary: docstringSummary(facts.source),
      imports: this.importsOf(node.file, this.surveyOf(strategy)),
      problem: facts.problem ?? (facts.damagedLine ? `has a syntax error on line ${facts.damagedLine}` : undefined),
    };
    facts.release();
    this.last = { node, strategy, entry };
    return entry;
  }

  private importsOf(file: string, { resolver, baseline }: StrategySurvey): ListedImport[] | undefined {
    if (!resolver) return undefined;
    const before = baseline?.resolver?.importsOf(file);
    const groups = new Map<string, { statement: ImportStatement; names: ImportedName[]; now: Target; was: Target }>();
    for (const [position, { statement, name, target }] of resolver.importsOf(file).entries()) {
      const was = before?.[position]?.target ?? target;
      const key = `${statement.start}\0${placeOf(was)}\0${placeOf(target)}`;
      const group = groups.get(key) ?? { statement, names: [], now: target, was };
      group.names.push(name);
      groups.set(key, group);
    }
    return [...groups.values()].map(({ statement, names, now, was }) => ({
      line: statement.line,
      statement: spellImport(statement, names),
      deferred: deferralOf(statement.context),
      destination: this.destinationOf(now),
      was: placeOf(was) === placeOf(now) ? undefined : this.destinationOf(was),
    }));
  }

  private destinationOf(target: Target): Destination {
    const module = target.status === "found" ? target.module : undefined;
    return { origin: module?.origin, file: module && locationOf(module), node: nodeOfTarget(this.index, target) };
  }
}
