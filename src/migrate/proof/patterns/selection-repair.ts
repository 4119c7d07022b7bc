import type { Edit } from "../../../formats/edit.js";
import { indentOf, lineEndOf, splitLines } from "../../../formats/lines.js";
import {
  type Pattern,
  type Rule,
  ruleOf,
  SELECTED,
  type Selection,
  UNSELECTED,
} from "../../../references/patterns/selection.js";
import type { Comparison, Demand } from "./comparison.js";
import { folderPatterns, keyOf, takesNeighbours, translations } from "./proposals.js";

/** A pattern that is in the file, or one that is to follow it there. */
interface Slot extends Rule {
  pattern: Pattern;
  isNew: boolean;
}

const HAS_WILDCARD = /[*?[{]/;

/** Tries changes of a selection, the most natural first. One stands if it meets a demand and breaks no other. */
export class Repair {
  private slots: Slot[];
  private readonly tried = new Set<string>();

  constructor(
    private readonly selection: Selection,
    private readonly comparison: Comparison,
    /** The patterns of the settings like it in its file. */
    private readonly taken: ReadonlySet<string>,
  ) {
    this.slots = selection.patterns.map((pattern) => this.slot(pattern, pattern.text, pattern.outcome, false));
  }

  meet(demand: Demand): void {
    const key = keyOf(this.selection.dialect, demand.is);
    if (key === "" || key.startsWith("../") || this.comparison.isMet(demand, this.slots)) return;
    const origin = this.slots.filter(({ isNew }) => !isNew)[demand.origin];
    if (origin && this.adapt(origin, demand)) return;
    const last = this.slots.at(-1) as Slot;
    const { dialect, takesOutcomes } = this.selection;
    const lastMayServe = takesOutcomes || dialect.negates || last.outcome === demand.outcome;
    for (const anchor of [origin, lastMayServe ? last : undefined]) {
      if (anchor && this.additions(demand).some((text) => this.add(anchor, text, demand))) return;
    }
  }

  edits(): Edit[] {
    return this.selection.patterns.flatMap((pattern) => {
      const [own, ...added] = this.slots.filter((slot) => slot.pattern === pattern);
      const additions = added.map(({ text, outcome }) => ({
        text,
        rest: this.selection.takesOutcomes && outcome !== pattern.outcome ? outcome : undefined,
      }));
      return [
        ...(additions.length > 0 ? pattern.append(additions) : []),
        ...(own && own.text !== pattern.text ? pattern.replace(own.text) : []),
      ];
    });
  }

  private adapt(origin: Slot, demand: Demand): boolean {
    const asBefore = this.comparison.before.patterns[demand.origin]?.text ?? origin.text;
    return [...translations(this.selection.dialect, origin.text, demand), asBefore].some((text) =>
      this.replace(origin, text, demand),
    );
  }

  private additions(demand: Demand): string[] {
    const { dialect, takesOutcomes } = this.selection;
    const origin = this.comparison.before.patterns[demand.origin];
    const sign = demand.outcome === UNSELECTED && !takesOutcomes ? "!" : "";
    if (sign && !dialect.negates) return [];
    const one = sign + dialect.one(keyOf(dialect, demand.is));
    if (!origin) return [one];
    const isFolderLike = takesNeighbours(ruleOf(dialect, origin.text), demand.was) || /[/.]\*+$/.test(origin.text);
    const folders = isFolderLike ? folderPatterns(dialect, demand.is).map((text) => sign + text) : [];
    const isWorthCopying = HAS_WILDCARD.test(origin.text) && !(dialect.isExpression && /[|\n]|\(\?/.test(origin.text));
    return [...(isWorthCopying ? translations(dialect, origin.text, demand) : []), ...folders, one];
  }

  private replace(old: Slot, text: string, demand: Demand): boolean {
    const fresh = this.slot(old.pattern, this.unique(text), old.pattern.outcome, old.isNew);
    return text !== old.text && this.attempt(this.slots.with(this.slots.indexOf(old), fresh), [old, fresh], demand);
  }

  private add(anchor: Slot, text: string, demand: Demand): boolean {
    if (this.selection.dialect.isExpression) return this.replace(anchor, withAlternative(anchor.text, text), demand);
    const index = this.slots.findLastIndex(({ pattern }) => pattern === anchor.pattern) + 1;
    const fresh = this.slot(anchor.pattern, this.unique(text), demand.outcome, true);
    return this.attempt(this.slots.toSpliced(index, 0, fresh), [fresh], demand);
  }

  private attempt(slots: Slot[], changed: Slot[], demand: Demand): boolean {
    const { comparison } = this;
    const change = changed.map(({ pattern, text, outcome }) => `${pattern.start} ${outcome} ${text}`).join("\n");
    if (this.tried.has(change) || !comparison.isMet(demand, slots)) return false;
    // Where growth does no harm, it is still allowed only to the narrowest pattern that can be written.
    const { dialect } = this.selection;
    const isNarrowest = changed.at(-1)?.text === dialect.one(keyOf(dialect, demand.is));
    const isMet = (other: Demand, rules: Slot[]) =>
      isNarrowest ? comparison.isMet(other, rules) : comparison.isMetExactly(other, rules);
    const breaks = (other: Demand) =>
      changed.some(({ matches }) => matches(other.is)) && !isMet(other, slots) && isMet(other, this.slots);
    this.tried.add(change);
    if (comparison.all.some(breaks)) return false;
    this.slots = slots;
    return true;
  }

  private unique(text: string): string {
    const { respelled } = this.selection.dialect;
    return respelled && this.taken.has(text) ? this.unique(respelled(text)) : text;
  }

  private slot(pattern: Pattern, text: string, outcome: string | undefined, isNew: boolean): Slot {
    return { ...ruleOf(this.selection.dialect, text, outcome ?? SELECTED), pattern, isNew };
  }
}

/** In an expression of several lines, the last may end in a comment. */
function withAlternative(expression: string, alternative: string): string {
  const body = expression.trimEnd();
  const last = splitLines(body).at(-1)?.text ?? "";
  const lineBreak = last === body ? "" : lineEndOf(body) + last.slice(0, indentOf(last));
  return `${body}${lineBreak}|${alternative}${expression.slice(body.length)}`;
}
