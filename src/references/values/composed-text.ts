import type { Edit } from "../../formats/edit.js";
import type { Expression } from "../../python/parser/syntax.js";
import type { Span } from "../../python/source.js";
import type { Code, Place } from "./code.js";

/** Stands in the text for each part that only the running program knows. */
export const HOLE = "\0";

export type Piece = { text: string } & (
  | ({ kind: "literal"; quote: string; isRaw: boolean } & Span)
  /** `home` is where the constant's value is written. A module's own `__name__` has none. */
  | { kind: "constant"; node: Expression | undefined; home?: Place }
  /** `__name__` or `__package__` of this code. */
  | { kind: "own-name"; node: Expression; code: Code }
  | { kind: "hole"; node: Expression | undefined }
);

/** The value of a string expression, piece by piece, each with where it comes from. */
export class ComposedText {
  readonly text: string;

  constructor(readonly pieces: readonly Piece[]) {
    this.text = pieces.map(({ text }) => text).join("");
  }

  /** The piece that holds a character, and how far into it that is. */
  pieceAt(offset: number): { piece: Piece; within: number } | undefined {
    let start = 0;
    for (const piece of this.pieces) {
      if (offset < start + piece.text.length) return { piece, within: offset - start };
      start += piece.text.length;
    }
    return undefined;
  }

  /** Where a character is written. Undefined if it comes from elsewhere. */
  sourceOffset(offset: number, side: "start" | "end" = "start"): number | undefined {
    const found = this.pieceAt(side === "end" ? offset - 1 : offset);
    if (found?.piece.kind !== "literal") return undefined;
    const { text, start, end } = found.piece;
    const within = found.within + (side === "end" ? 1 : 0);
    return within === text.length ? end : start + Buffer.byteLength(text.slice(0, within));
  }

  /** Where a stretch of the text is written, if that is in one pair of quotes and nothing but text. */
  sourceSpan({ start, end }: Span): Span | undefined {
    if (start === end) {
      const at = (start > 0 ? this.sourceOffset(start, "end") : undefined) ?? this.sourceOffset(start);
      return at === undefined ? undefined : { start: at, end: at };
    }
    const covered = this.pieces.slice(this.indexAt(start), this.indexAt(end - 1) + 1);
    const isUnbroken = covered.every((piece, index) => {
      const before = covered[index - 1];
      return piece.kind === "literal" && (!before || (before.kind === "literal" && before.end === piece.start));
    });
    const [from, to] = [this.sourceOffset(start), this.sourceOffset(end, "end")];
    return isUnbroken && from !== undefined && to !== undefined ? { start: from, end: to } : undefined;
  }

  /** The same edit in the source, with the escapes that the literal needs. Undefined if it cannot be made there. */
  sourceEdit(edit: Edit): Edit | undefined {
    const span = this.sourceSpan(edit);
    const piece = this.pieces.find(
      (each) => each.kind === "literal" && span && each.start <= span.start && span.start <= each.end,
    );
    if (!span || piece?.kind !== "literal") return undefined;
    const holdsLines =
      piece.quote.length === 3 && this.pieces.some((each) => each.text.length > 1 && /[\r\n]/.test(each.text));
    const escaped = piece.isRaw ? edit.text : edit.text.replaceAll("\\", "\\\\");
    const text = piece.isRaw || holdsLines ? escaped : escaped.replaceAll("\n", "\\n").replaceAll("\r", "\\r");
    const fits = !text.includes(piece.quote) && (piece.quote.length === 3 || !/[\r\n]/.test(text));
    return fits ? { ...span, text } : undefined;
  }

  /** A stretch of the text, with its pieces cut to it. Only a plain literal is ever cut. */
  slice(from: number, to: number): Piece[] {
    let start = 0;
    return this.pieces.flatMap((piece): Piece[] => {
      const [low, high] = [Math.max(from - start, 0), Math.min(to - start, piece.text.length)];
      start += piece.text.length;
      if (low >= high) return [];
      if (high - low === piece.text.length) return [piece];
      const text = piece.text.slice(low, high);
      if (piece.kind !== "literal") return [{ kind: "hole", node: undefined, text }];
      const first = piece.start + Buffer.byteLength(piece.text.slice(0, low));
      return [{ ...piece, text, start: first, end: first + Buffer.byteLength(text) }];
    });
  }

  private indexAt(offset: number): number {
    return this.pieces.indexOf(this.pieceAt(offset)?.piece as Piece);
  }
}
