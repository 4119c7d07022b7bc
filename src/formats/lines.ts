export interface Span {
  start: number;
  end: number;
}

/** One line, without its line end. */
export interface Line extends Span {
  text: string;
}

export function splitLines(text: string, within: Span = { start: 0, end: text.length }): Line[] {
  const lines: Line[] = [];
  let start = within.start;
  for (let at = start; at < within.end; at++) {
    const char = text[at];
    if (char !== "\n" && char !== "\r") continue;
    lines.push({ start, end: at, text: text.slice(start, at) });
    if (char === "\r" && text[at + 1] === "\n") at++;
    start = at + 1;
  }
  if (start < within.end) lines.push({ start, end: within.end, text: text.slice(start, within.end) });
  return lines;
}

export function indentOf(text: string): number {
  return text.length - text.trimStart().length;
}

export function isBlank(line: Line): boolean {
  return line.text.trim() === "";
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

/** The span without the white space around it. */
export function trimmed(text: string, span: Span): Span {
  const content = text.slice(span.start, span.end);
  const start = span.start + indentOf(content);
  return { start, end: start + content.trim().length };
}

/** The index of the last item that starts at or before `offset`, or -1. The items are in order. */
export function indexAt(items: readonly { start: number }[], offset: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Where a global pattern matches inside a span. A pattern with a group ends in it, and only the group counts. */
export function* spansOf(pattern: RegExp, text: string, within: Span = { start: 0, end: text.length }): Iterable<Span> {
  for (const match of text.slice(within.start, within.end).matchAll(pattern)) {
    const end = within.start + match.index + match[0].length;
    yield { start: end - (match[1] ?? match[0]).length, end };
  }
}
