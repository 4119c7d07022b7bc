import { indexAt, type Line, lineEndOf, type Span, splitLines } from "./lines.js";

/** A file's text, in which a pass settles the spans that it has dealt with, so that later passes skip them. */
export class MarkedText {
  readonly lineEnd: string;
  private readonly settled: Uint8Array;
  private cachedLines: Line[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    this.settled = new Uint8Array(text.length);
    this.lineEnd = lineEndOf(text);
  }

  get lines(): Line[] {
    this.cachedLines ??= splitLines(this.text);
    return this.cachedLines;
  }

  get whole(): Span {
    return { start: 0, end: this.text.length };
  }

  lineAt(offset: number): Line {
    return this.lines[indexAt(this.lines, offset)] ?? { start: 0, end: 0, text: "" };
  }

  /** From 1. */
  lineNumberAt(offset: number): number {
    return Math.max(indexAt(this.lines, offset), 0) + 1;
  }

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  isSettled(span: Span): boolean {
    return this.settled.subarray(span.start, span.end).includes(1);
  }

  settle(span: Span): void {
    this.settled.fill(1, span.start, span.end);
  }
}
