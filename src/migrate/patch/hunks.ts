import { diffArrays } from "diff";
import { sharedLines } from "./shared-lines.js";

export interface Hunk {
  header: string;
  /** Each begins with a space, `-` or `+`. They are made as they are read, since there may be millions. */
  lines: Iterable<string>;
}

/** Lines that are the same on both sides. */
interface Run {
  old: number;
  new: number;
  count: number;
}

const CONTEXT = 3;
/** Myers' algorithm is quadratic in the number of edits, so each attempt is bounded. */
const FEW_EDITS = 64;
const MANY_EDITS = 2000;

function commonRuns<Line>(before: Line[], after: Line[], maxEditLength: number): Run[] | undefined {
  const parts = diffArrays(before, after, { maxEditLength });
  if (!parts) return undefined;
  const runs: Run[] = [];
  const at = { old: 0, new: 0 };
  for (const { added, removed, count } of parts) {
    if (!added && !removed) runs.push({ ...at, count });
    if (!added) at.old += count;
    if (!removed) at.new += count;
  }
  return runs;
}

/** A rewritten line seldom occurs on the other side at all. Without such lines, few edits are left to search. */
function commonRunsOfSharedLines(before: string[], after: string[]): Run[] | undefined {
  const [left, right] = sharedLines(before, after);
  const sharedRuns = commonRuns(left.numbers, right.numbers, MANY_EDITS);
  if (!sharedRuns) return undefined;
  const runs: Run[] = [];
  for (const run of sharedRuns) {
    for (let step = 0; step < run.count; step++) {
      appendPair(runs, left.places[run.old + step] as number, right.places[run.new + step] as number);
    }
  }
  return runs;
}

/** The last resort: correct for any input, and tidy when lines were changed one for one. */
function commonRunsByPosition(before: string[], after: string[]): Run[] {
  const runs: Run[] = [];
  for (const [index, line] of before.entries()) if (line === after[index]) appendPair(runs, index, index);
  return runs;
}

function appendPair(runs: Run[], oldIndex: number, newIndex: number): void {
  const last = runs.at(-1);
  if (last && last.old + last.count === oldIndex && last.new + last.count === newIndex) last.count++;
  else runs.push({ old: oldIndex, new: newIndex, count: 1 });
}

const range = (start: number, end: number): string =>
  end - start === 1 ? `${end}` : `${end === start ? start : start + 1},${end - start}`;

export function unchangedRuns(before: string[], after: string[]): Run[] {
  return (
    commonRuns(before, after, FEW_EDITS) ??
    commonRunsOfSharedLines(before, after) ??
    commonRunsByPosition(before, after)
  );
}

export function findHunks(before: string[], after: string[]): Hunk[] {
  const runs = unchangedRuns(before, after);
  const last = runs.at(-1);
  if (!last || last.old + last.count < before.length || last.new + last.count < after.length) {
    runs.push({ old: before.length, new: after.length, count: 0 });
  }
  const hunks: Hunk[] = [];
  let previous: Run = { old: 0, new: 0, count: 0 };
  let open: { lead: Run; first: number } | undefined;
  for (const [index, run] of runs.entries()) {
    const [oldEnd, newEnd] = [previous.old + previous.count, previous.new + previous.count];
    if (!open && (run.old > oldEnd || run.new > newEnd)) {
      const count = Math.min(CONTEXT, oldEnd, newEnd);
      open = { lead: { old: oldEnd - count, new: newEnd - count, count }, first: index };
    }
    if (open && (run.count > 2 * CONTEXT || index === runs.length - 1)) {
      const { lead, first } = open;
      const tail = { ...run, count: Math.min(CONTEXT, run.count) };
      const header = `@@ -${range(lead.old, tail.old + tail.count)} +${range(lead.new, tail.new + tail.count)} @@`;
      const shown = [lead].concat(runs.slice(first, index), tail);
      hunks.push({ header, lines: { [Symbol.iterator]: () => linesAlong(shown, before, after) } });
      open = undefined;
    }
    previous = run;
  }
  return hunks;
}

/** The runs, and what changes between them. */
function* linesAlong(runs: readonly Run[], before: string[], after: string[]): Generator<string> {
  let { old: oldAt, new: newAt } = runs[0] as Run;
  for (const run of runs) {
    while (oldAt < run.old) yield `-${before[oldAt++]}`;
    while (newAt < run.new) yield `+${after[newAt++]}`;
    while (oldAt < run.old + run.count) yield ` ${before[oldAt++]}`;
    newAt += run.count;
  }
}
