import type { Edit } from "../../../../formats/edit.js";
import type { Excerpt } from "../../../../formats/excerpt.js";
import { indexAt, type Line, lineEndOf, type Span, splitLines } from "../../../../formats/lines.js";
import type { Note, NoteKind } from "../../../note.js";
import type { Renames, Rewrite } from "../renames.js";

/**
 * The edits and notes for one text. Passes run from the most to the least certain, and each settles the spans that it
 * understood, so that no later pass edits or reports them.
 */
export class Draft {
  readonly edits: Edit[] = [];
  readonly lineEnd: string;
  private readonly notes = new Map<string, Note>();
  private readonly settled: Uint8Array;
  private cachedLines: Line[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
    readonly renames: Renames,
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

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  isSettled(span: Span): boolean {
    return this.settled.subarray(span.start, span.end).includes(1);
  }

  settle(span: Span): void {
    this.settled.fill(1, span.start, span.end);
  }

  replace(span: Span, text: string): void {
    if (this.isSettled(span)) return;
    this.settle(span);
    if (text !== this.slice(span)) this.edits.push({ start: span.start, end: span.end, text });
  }

  insert(offset: number, text: string): void {
    this.edits.push({ start: offset, end: offset, text });
  }

  /** Leaves a span as it is, with a note. */
  report(span: Span, kind: NoteKind, message: string, advice: string): void {
    if (this.isSettled(span)) return;
    this.settle(span);
    this.note(span.start, kind, message, advice);
  }

  note(offset: number, kind: NoteKind, message: string, advice: string): void {
    const line = Math.max(indexAt(this.lines, offset), 0) + 1;
    this.notes.set(`${line} ${message}`, { kind, file: this.file, line, message, advice });
  }

  /** Takes over the rewrite of an excerpt of this text. */
  absorb(excerpt: Excerpt, rewrite: Rewrite): void {
    for (const edit of rewrite.edits) {
      const mapped = excerpt.hostEdit(edit);
      if (mapped) this.replace(mapped, mapped.text);
      else {
        const advice = `write ${edit.text.trim().replaceAll("\n", "; ")} here`;
        this.note(excerpt.hostOffset(edit.start), "mention", "this code could not be rewritten in place", advice);
      }
    }
    const lines = rewrite.notes.length > 0 ? splitLines(excerpt.text) : [];
    for (const { line, kind, message, advice } of rewrite.notes) {
      this.note(excerpt.hostOffset(lines[line - 1]?.start ?? 0), kind, message, advice);
    }
  }

  /** Runs a pass over an excerpt as if that were the whole file. */
  within(excerpt: Excerpt, pass: (inner: Draft) => void): void {
    const inner = new Draft(this.file, excerpt.text, this.renames);
    pass(inner);
    this.absorb(excerpt, inner.finish());
  }

  finish(): Rewrite {
    const edits: Edit[] = [];
    for (const edit of this.edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      if (edit.text === this.slice(edit)) continue;
      if (edit.start >= (edits.at(-1)?.end ?? 0)) edits.push(edit);
      else this.note(edit.start, "mention", "two changes meet here", `add ${edit.text.trim()} by hand`);
    }
    return { edits, notes: [...this.notes.values()].sort((a, b) => a.line - b.line) };
  }
}
