import {
  decidingRule,
  isConcerned,
  outcomeFor,
  type Rule,
  rulesOf,
  type Selection,
  seenFrom,
  UNSELECTED,
} from "../../../references/patterns/selection.js";
import type { Journey, Journeys } from "./journeys.js";

/** A file as one selection sees it, with what that must go on saying of it. */
export interface Demand extends Journey {
  journey: Journey;
  outcome: string;
  /** The position of the pattern that decided before, or -1. */
  origin: number;
}

/** What one selection said of each file before, to hold against what it says afterwards. */
export class Comparison {
  readonly moved: Demand[];
  private readonly rulesBefore: Rule[];
  private cachedAll: Demand[] | undefined;

  constructor(
    readonly before: Selection,
    private readonly baseAfter: string,
    private readonly journeys: Journeys,
  ) {
    this.rulesBefore = rulesOf(before);
    this.moved = this.demandsOn(journeys.moved);
  }

  get all(): Demand[] {
    this.cachedAll ??= [...this.moved, ...this.demandsOn(this.journeys.staying)];
    return this.cachedAll;
  }

  isMet(demand: Demand, rules: readonly Rule[]): boolean {
    return (demand.outcome === UNSELECTED && this.before.mayGrow === true) || this.isMetExactly(demand, rules);
  }

  isMetExactly(demand: Demand, rules: readonly Rule[]): boolean {
    return outcomeFor(this.before, rules, demand.is) === demand.outcome;
  }

  /** A file that stays can be affected only if the patterns, or their base, have changed. */
  unmet(after: Selection): Demand[] {
    const rules = rulesOf(after);
    const texts = ({ patterns }: Selection) => patterns.map(({ text }) => text).join("\n");
    const isSame = texts(after) === texts(this.before) && this.baseAfter === this.before.base;
    return (isSame ? this.moved : this.all).filter((demand) => !this.isMet(demand, rules));
  }

  /** Whether it is a pattern written for the new place, which selected nothing before, that decides. */
  isForeseen(demand: Demand): boolean {
    const rule = decidingRule(this.before, this.rulesBefore, demand.is);
    return rule !== undefined && !this.all.some(({ was }) => rule.matches(was));
  }

  /** How many patterns have a say about a file that moves. */
  get patternsInPlay(): number {
    return new Set(this.moved.map(({ origin }) => origin).filter((origin) => origin >= 0)).size;
  }

  private demandsOn(journeys: readonly Journey[]): Demand[] {
    const { before, rulesBefore } = this;
    return journeys
      .filter(({ was }) => isConcerned(before, was.path, this.journeys.tree))
      .map((journey) => {
        const was = seenFrom(before.base, journey.was);
        const rule = decidingRule(before, rulesBefore, was);
        const origin = rule ? rulesBefore.indexOf(rule) : -1;
        return { journey, was, is: seenFrom(this.baseAfter, journey.is), outcome: rule?.outcome ?? UNSELECTED, origin };
      });
  }
}
