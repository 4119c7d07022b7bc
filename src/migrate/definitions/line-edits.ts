import type { Edit } from "../../formats/edit.js";
import { afterLineEnd, countLineEnds, lineEnd, lineStart } from "../../python/bytes.js";
import type { Source, Span } from "../../python/source.js";

const BLANKS = new Set([9, 10, 13, 32]);

export function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function nextLine({ bytes }: Source, offset: number): number {
  return afterLineEnd(bytes, lineEnd(bytes, offset));
}

export function indentAt(source: Source, offset: number): string {
  return /^[ \t]*/.exec(source.before(offset))?.[0] ?? "";
}

/** The blank lines at the start of a line, above and below it. */
export function gapAround(source: Source, offset: number): Span {
  const { bytes } = source;
  let [start, end] = [offset, offset];
  while (start > 0 && BLANKS.has(bytes[start - 1] as number)) start--;
  while (end < bytes.length && BLANKS.has(bytes[end] as number)) end++;
  return { start: start === 0 ? 0 : nextLine(source, start), end: end === bytes.length ? end : lineStart(bytes, end) };
}

/** The line end that the last line lacks, if text is to follow it. */
export function missingLineEnd({ bytes }: Source, offset: number): string {
  return offset > 0 && lineStart(bytes, offset) !== offset ? "\n" : "";
}

export function blankLines({ bytes }: Source, { start, end }: Span): number {
  return countLineEnds(bytes, start, end);
}

/** Removes runs of whole lines. Of the blank lines on both sides of each, the wider gap stays. */
export function cutLines(source: Source, spans: readonly Span[]): Edit[] {
  const runs: (Span & { gap: number })[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const [above, below] = [gapAround(source, span.start), gapAround(source, span.end)];
    const run = runs.at(-1);
    if (run && above.start <= run.end) {
      const inner = Math.min(1, blankLines(source, above));
      Object.assign(run, { end: below.end, gap: Math.max(run.gap, inner) });
    } else runs.push({ start: above.start, end: below.end, gap: blankLines(source, above) });
  }
  return runs.map(({ start, end, gap }) => {
    const widest = Math.max(gap, blankLines(source, gapAround(source, end)));
    const opensBody = /:\s*$/.test(source.slice(Math.max(0, start - 4), start)) && /^[ \t]/.test(source.after(end));
    return { start, end, text: start === 0 || end === source.bytes.length || opensBody ? "" : "\n".repeat(widest) };
  });
}
