import { diffArrays } from "diff";

export interface Hunk {
  header: string;
  /** Each begins with a space, `-` or `+`. */
  lines: string[];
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

function commonRuns(before: string[], after: string[], maxEditLength: number): Run[] | undefined {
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
  const shared = (lines: string[], other: Set<string>) => {
    const places = [...lines.keys()].filter((index) => other.has(lines[index] as string));
    return { places, lines: places.map((index) => lines[index] as string) };
  };
  const [left, right] = [shared(before, new Set(after)), shared(after, new Set(before))];
  const sharedRuns = commonRuns(left.lines, right.lines, MANY_EDITS);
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
  const hunks: Hunk[] = [];
  const at = { old: 0, new: 0 };
  let open: { old: number; new: number; lines: string[] } | undefined;
  const add = (sign: string, lines: string[], start: number, end: number) => {
    for (let index = start; index < end; index++) open?.lines.push(sign + lines[index]);
  };
  const last = runs.at(-1);
  if (!last || last.old + last.count < before.length || last.new + last.count < after.length) {
    runs.push({ old: before.length, new: after.length, count: 0 });
  }
  for (const run of runs) {
    if (run.old > at.old || run.new > at.new) {
      if (!open) {
        const lead = Math.min(CONTEXT, at.old, at.new);
        open = { old: at.old - lead, new: at.new - lead, lines: [] };
        add(" ", before, open.old, at.old);
      }
      add("-", before, at.old, run.old);
      add("+", after, at.new, run.new);
    }
    const endsHunk = run.count > 2 * CONTEXT || run === runs.at(-1);
    const shown = endsHunk ? Math.min(CONTEXT, run.count) : run.count;
    add(" ", before, run.old, run.old + shown);
    if (open && endsHunk) {
      const header = `@@ -${range(open.old, run.old + shown)} +${range(open.new, run.new + shown)} @@`;
      hunks.push({ header, lines: open.lines });
      open = undefined;
    }
    at.old = run.old + run.count;
    at.new = run.new + run.count;
  }
  return hunks;
}
