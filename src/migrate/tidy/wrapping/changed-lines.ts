import { unchangedRuns } from "../../patch/hunks.js";

/** How far from its own place in a change a line's earlier form is looked for. */
const NEARBY = 30;

/** The rows that are new or changed, each with the row that it was, if it was one. */
export function changedRows(before: string[], after: string[]): Map<number, number | undefined> {
  const rows = new Map<number, number | undefined>();
  let [old, now] = [0, 0];
  for (const run of [...unchangedRuns(before, after), { old: before.length, new: after.length, count: 0 }]) {
    for (let row = now; row < run.new; row++) {
      const guess = old + row - now;
      const isOneForOne = run.old - old === run.new - now;
      const range = [Math.max(old, guess - NEARBY), Math.min(run.old, guess + NEARBY)] as const;
      rows.set(row, isOneForOne ? guess : mostAlike(after[row] as string, before, ...range));
    }
    [old, now] = [run.old + run.count, run.new + run.count];
  }
  return rows;
}

function mostAlike(line: string, lines: readonly string[], start: number, end: number): number | undefined {
  const words = new Set(line.match(/\w+/g));
  const shares = lines.slice(start, end).map((other) => {
    const own = other.match(/\w+/g) ?? [];
    return own.filter((word) => words.has(word)).length / Math.max(own.length, words.size, 1);
  });
  const index = shares.indexOf(Math.max(0.4, ...shares));
  return index < 0 ? undefined : start + index;
}
