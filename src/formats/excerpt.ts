import type { Edit } from "./edit.js";
import { indexAt, type Span, spansOf } from "./lines.js";
import type { Scalar } from "./setting.js";

/** Turns new text into what the host file needs: prompts, indentation, escapes. `rest` follows it on its line. */
export type Spelling = (text: string, rest: string) => string;

interface Piece extends Span {
  /** Absent for padding, which stands for nothing in the host. */
  host?: Span & { spell: Spelling };
}

const IMPORT_LINE = /^(?:import|from)\s/;

/** Text lifted out of a host file, which remembers where each character came from. */
export class Excerpt {
  text = "";
  private readonly pieces: Piece[] = [];

  /** Adds text that `host` holds, either as it is or encoded: an escape, or a line end with the next prompt. */
  add(text: string, host: Span, spell: Spelling): void {
    this.push(text, { start: host.start, end: host.end, spell });
  }

  pad(text: string): void {
    this.push(text, undefined);
  }

  /** The nearest place in the host, for a note. */
  hostOffset(offset: number): number {
    for (let index = indexAt(this.pieces, offset); index >= 0; index--) {
      const piece = this.pieces[index];
      if (piece?.host) return Math.min(piece.host.start + offset - piece.start, piece.host.end);
    }
    return this.pieces.find((piece) => piece.host)?.host?.start ?? 0;
  }

  /** Undefined when the edit covers padding, and so would swallow host text that is not part of the excerpt. */
  hostEdit(wanted: Edit): Edit | undefined {
    const edit = this.offPadding(wanted);
    const isInsertion = edit.start === edit.end;
    let firstIndex = indexAt(this.pieces, edit.start);
    if (isInsertion && this.text[edit.start - 1] !== "\n" && this.isHosted(edit.start - 1)) {
      firstIndex = indexAt(this.pieces, edit.start - 1);
    }
    const covered = this.pieces.slice(firstIndex, (isInsertion ? firstIndex : indexAt(this.pieces, edit.end - 1)) + 1);
    const first = covered[0];
    const last = covered.at(-1);
    if (!first?.host || !last?.host || edit.end > this.text.length) return undefined;
    if (covered.some((piece) => !piece.host)) return undefined;
    const place = (piece: Span, host: Span, offset: number) =>
      offset === piece.end ? host.end : host.start + offset - piece.start;
    return {
      start: place(first, first.host, edit.start),
      end: place(last, last.host, edit.end),
      text: first.host.spell(edit.text, this.text.slice(edit.end, edit.end + 1)),
    };
  }

  /** The line end that closes a block is padding, so an edit of whole lines there is shifted to avoid it. */
  private offPadding(edit: Edit): Edit {
    const before = edit.end - 1;
    if (this.text[before] !== "\n" || this.isHosted(before)) return edit;
    const text = edit.text.endsWith("\n") ? edit.text.slice(0, -1) : edit.text;
    if (edit.start < edit.end) return { start: edit.start, end: before, text };
    const previousLine = this.text.slice(this.text.lastIndexOf("\n", before - 1) + 1, before);
    const belongsAbove = !this.isHosted(edit.start) || IMPORT_LINE.test(previousLine);
    return text !== edit.text && belongsAbove ? { start: before, end: before, text: `\n${text}` } : edit;
  }

  private isHosted(offset: number): boolean {
    return offset < this.text.length && this.pieces[indexAt(this.pieces, offset)]?.host !== undefined;
  }

  private push(text: string, host: Piece["host"]): void {
    if (text === "") return;
    this.pieces.push({ start: this.text.length, end: this.text.length + text.length, host });
    this.text += text;
  }
}

const ESCAPE = /\\(?:u[\da-fA-F]{4}|[^\r\n])/g;
const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

/** Adds the body of a string with JSON's escapes. */
export function addUnescaped(excerpt: Excerpt, host: string, body: Span, spell: Spelling): void {
  let done = body.start;
  for (const match of host.slice(body.start, body.end).matchAll(ESCAPE)) {
    const start = body.start + match.index;
    const code = match[0].slice(1);
    const char = code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? code);
    excerpt.add(host.slice(done, start), { start: done, end: start }, spell);
    done = start + match[0].length;
    excerpt.add(char, { start, end: done }, spell);
  }
  excerpt.add(host.slice(done, body.end), { start: done, end: body.end }, spell);
}

/** A line end between two lines of text, with the indentation after it. */
const FOLD = /(?<=[^\s\\][ \t]{0,80})(?:\r\n|\r|\n)[ \t]*(?=\S)/g;

/** The value of a scalar, without its escapes and folds. */
export function excerptOfScalar(host: string, scalar: Scalar): Excerpt {
  const excerpt = new Excerpt();
  const spell: Spelling = (text) => (scalar.quote === '"' ? JSON.stringify(text).slice(1, -1) : text);
  const add = (span: Span) =>
    scalar.quote === '"'
      ? addUnescaped(excerpt, host, span, spell)
      : excerpt.add(host.slice(span.start, span.end), span, spell);
  let done = scalar.start;
  for (const fold of scalar.isFolded ? spansOf(FOLD, host, scalar) : []) {
    add({ start: done, end: fold.start });
    excerpt.add(" ", fold, spell);
    done = fold.end;
  }
  add({ start: done, end: scalar.end });
  return excerpt;
}
