import { Tokens } from "../../../python/lexer/tokens.js";
import type { Source, Span } from "../../../python/source.js";

/** A token, with what is needed to write it on another line. */
export interface Piece extends Span {
  text: string;
  kind: "name" | "number" | "string" | "operator";
  /** The white space before it, were it on one line with the last. */
  gap: string;
  /** A comment stands before it. */
  followsComment: boolean;
}

export const isOpener = (piece: Piece | undefined) => piece?.kind === "operator" && "([{".includes(piece.text);
export const isCloser = (piece: Piece | undefined) => piece?.kind === "operator" && ")]}".includes(piece.text);

/** The tokens of each logical line. */
export function logicalLinesOf(source: Source): Piece[][] {
  const lines: Piece[][] = [];
  let line: Piece[] = [];
  for (const tokens = new Tokens(source.bytes); ; tokens.advance()) {
    const { kind, start, end } = tokens;
    // No tree is kept, so the tokens need no budget.
    tokens.count = 0;
    if (kind === "newline" || kind === "end") {
      if (line.length > 0) lines.push(line);
      if (kind === "end") return lines;
      line = [];
      continue;
    }
    const previous = line.at(-1);
    const between = previous ? source.slice(previous.end, start) : "";
    const piece = {
      kind,
      start,
      end,
      text: source.slice(start, end),
      gap: between,
      followsComment: between.includes("#"),
    };
    if (/[\r\n]/.test(between))
      piece.gap = isOpener(previous) || isCloser(piece) || piece.text === "." || piece.text === "," ? "" : " ";
    line.push(piece);
  }
}

export function textOf(pieces: readonly Piece[]): string {
  return pieces.map(({ gap, text }, index) => (index === 0 ? text : gap + text)).join("");
}

export function made(text: string, gap = ""): Piece {
  return { kind: "operator", text, gap, start: -1, end: -1, followsComment: false };
}

export interface Brackets {
  open: number;
  close: number;
}

/** The indexes of the pieces outside any bracket, and the outermost pairs. */
export function outlineOf(pieces: readonly Piece[]): { outer: number[]; pairs: Brackets[] } {
  const outer: number[] = [];
  const pairs: Brackets[] = [];
  let depth = 0;
  let open = 0;
  for (const [index, piece] of pieces.entries()) {
    if (isOpener(piece) && depth++ === 0) open = index;
    else if (isCloser(piece) && depth > 0 && --depth === 0) pairs.push({ open, close: index });
    else if (depth === 0) outer.push(index);
  }
  return { outer, pairs };
}

/** The brackets that are open before a piece, outermost first. */
export function openAt(pieces: readonly Piece[], index: number): number[] {
  const open: number[] = [];
  for (let at = 0; at < index; at++) {
    if (isOpener(pieces[at])) open.push(at);
    else if (isCloser(pieces[at])) open.pop();
  }
  return open;
}
