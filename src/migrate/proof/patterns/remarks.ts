import {
  decidingRule,
  type Pattern,
  rulesOf,
  type Selection,
  UNSELECTED,
} from "../../../references/patterns/selection.js";
import { groups, type Note } from "../../note.js";
import type { Comparison, Demand } from "./comparison.js";
import { keyOf } from "./proposals.js";

/** A note, at an offset in the file as it was. */
export type Remark = Pick<Note, "message" | "advice" | "cause"> & { offset: number };

/** The first file's names before and after, and what stands for the others. */
function named({ before: { dialect } }: Comparison, [first, ...others]: [Demand, ...Demand[]]) {
  const [was, is] = [keyOf(dialect, first.journey.was), keyOf(dialect, first.journey.is)];
  return { was, is, more: others.length > 0 ? ` (and ${others.length} more)` : "" };
}

function brief({ text }: Pattern): string {
  return text.length > 60 || /[\r\n]/.test(text) ? "the pattern" : text;
}

/** One remark for each pattern that loses files, and one for each that gains some. */
export function describeUnmet(comparison: Comparison, after: Selection, unmet: readonly Demand[]): Remark[] {
  const { patterns, name } = comparison.before;
  const rules = rulesOf(after);
  const isGain = ({ outcome }: Demand) => outcome === UNSELECTED;
  const culpritOf = (demand: Demand) => {
    const deciding = decidingRule(after, rules, demand.is);
    return isGain(demand) && deciding ? Math.min(rules.indexOf(deciding), patterns.length - 1) : demand.origin;
  };
  return groups(unmet, (demand) => `${isGain(demand)} ${culpritOf(demand)}`).map((demands) => {
    const pattern = patterns[Math.max(culpritOf(demands[0]), 0)] as Pattern;
    const { was, is, more } = named(comparison, demands);
    const [change, advice] = isGain(demands[0])
      ? [`did not select ${was}, and will select ${is}`, "narrow the pattern, unless that is what you want"]
      : [`selected ${was}, and will not select ${is}`, "extend the setting, if it is to hold there too"];
    return { offset: pattern.start, message: `${brief(pattern)} in ${name} ${change}${more}`, advice };
  });
}

/** For a repair that a person might want to make in another way. */
export function describeRepaired(comparison: Comparison, [first, ...others]: readonly Demand[]): Remark[] {
  const { patterns, name, remark } = comparison.before;
  const pattern = first && patterns[first.origin];
  if (!remark || !pattern) return [];
  const { is, more } = named(comparison, [first, ...others]);
  const message = `${name} was changed, so that it selects ${is}${more}`;
  return [{ offset: pattern.start, message, advice: remark }];
}
