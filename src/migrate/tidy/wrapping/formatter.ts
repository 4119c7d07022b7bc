import { delimitersOf, endsValue } from "./delimiters.js";
import { type Brackets, isCloser, made, openAt, outlineOf, type Piece, textOf } from "./logical-lines.js";
import { widthOf, withoutPragma } from "./width.js";

export interface Format {
  width: number;
  step: string;
  /** A linter wants a comma after the last item wherever the closing bracket has a line of its own. */
  wantsTrailingCommas: boolean;
  /** There, no comma may follow `*args`. */
  mayBePython2: boolean;
}

const ASSIGNS = /^(?:[-+*/%&|^@]|\/\/|\*\*|<<|>>)?=$/;
const DEEPEST = 20;

/** Divides lines as black and ruff do. Each method gives whole lines, with their indentation. */
export class Formatter {
  constructor(readonly format: Format) {}

  /** One that must divide a line which fits only without its comment. Undefined if the comment fits too. */
  makingRoom(line: string, comment: string): Formatter | undefined {
    const fits = widthOf(line + withoutPragma(comment)) <= this.format.width;
    return fits ? undefined : new Formatter({ ...this.format, width: widthOf(line) - 1 });
  }

  statement(written: readonly Piece[], indent: string): string[] {
    const value = valueIn(written);
    if (!value) return this.atBrackets(written, indent);
    const [head, tail] = [written.slice(0, value.start), written.slice(value.end)];
    const body = withoutParentheses(written.slice(value.start, value.end));
    const pieces = [...head, ...body, ...tail];
    if (this.fits(pieces, indent)) return [indent + textOf(pieces)];
    const delimiters = delimitersOf(body);
    const last = outlineOf(body).pairs.at(-1);
    const endsInBracket = last?.close === body.length - 1 && last.close > last.open + 1;
    const mayOmit = !delimiters || (delimiters.breaks.length === 1 && endsInBracket);
    const pair = mayOmit ? this.pairToOpen(pieces, indent, head.length) : undefined;
    if (pair) return this.opened(pieces, pair, indent);
    const inner = this.items(body, indent + this.format.step);
    const opening = `${indent}${textOf(head)} (`;
    if ([opening, ...inner].some((line) => widthOf(line) > this.format.width)) return this.atBrackets(pieces, indent);
    return [opening, ...inner, `${indent})${tail.length > 0 ? tail[0]?.gap + textOf(tail) : ""}`];
  }

  /** What stands on a line inside a bracket. */
  items(pieces: readonly Piece[], indent: string): string[] {
    if (this.fits(pieces, indent)) return [indent + textOf(pieces)];
    const delimiters = delimitersOf(pieces);
    if (!delimiters) return this.atBrackets(pieces, indent);
    const all = delimiters.kind === "comma" ? this.withTrailingComma(pieces) : pieces;
    return this.divided(all, delimiters.breaks, indent);
  }

  private divided(pieces: readonly Piece[], breaks: readonly number[], indent: string): string[] {
    return [0, ...breaks].flatMap((start, index) => this.items(pieces.slice(start, breaks[index]), indent));
  }

  private atBrackets(pieces: readonly Piece[], indent: string): string[] {
    const isDefinition = pieces[0]?.text === "def" || pieces[1]?.text === "def";
    const pair = isDefinition
      ? outlineOf(pieces).pairs.find(({ open, close }) => pieces[open]?.text === "(" && close > open + 1)
      : this.pairToOpen(pieces, indent, 0);
    const isHopeless = !pair || indent.length > DEEPEST * this.format.step.length;
    return isHopeless || this.fits(pieces, indent)
      ? [indent + textOf(pieces)]
      : this.opened(pieces, pair, indent, isDefinition);
  }

  /** The last bracket before which the line fits. */
  private pairToOpen(pieces: readonly Piece[], indent: string, from: number): Brackets | undefined {
    return outlineOf(pieces).pairs.findLast(
      ({ open, close }) => open >= from && close > open + 1 && this.fits(pieces.slice(0, open + 1), indent),
    );
  }

  private opened(pieces: readonly Piece[], { open, close }: Brackets, indent: string, isDefinition = false): string[] {
    const inner = indent + this.format.step;
    const body = pieces.slice(open + 1, close);
    const delimiters = delimitersOf(body);
    const bracket = pieces[open]?.text;
    // With a space it may be `print (a)` or `match (a):`, where a comma would make a tuple.
    const isTrailer = endsValue(pieces[open - 1]) && pieces[open]?.gap === "";
    const hasCommas = delimiters?.kind === "comma";
    const isList = delimiters?.kind !== "clause" && (isTrailer ? bracket === "(" : bracket !== "(");
    const explodes =
      body.at(-1)?.text === "," ||
      (hasCommas && !isTrailer) ||
      (isList && (this.format.wantsTrailingCommas || (!hasCommas && isDefinition)));
    const lines = explodes
      ? this.divided(this.withTrailingComma(body), hasCommas ? delimiters.breaks : [], inner)
      : this.items(body, inner);

    const [closer, ...rest] = pieces.slice(close) as [Piece, ...Piece[]];
    return [indent + textOf(pieces.slice(0, open + 1)), ...lines, ...this.atBrackets([closer, ...rest], indent)];
  }

  private withTrailingComma(pieces: readonly Piece[]): readonly Piece[] {
    const isStarred = (index: number) => /^\*\*?$/.test(pieces[index]?.text ?? "") && !endsValue(pieces[index - 1]);
    const isForbidden = this.format.mayBePython2 && outlineOf(pieces).outer.some(isStarred);
    return isForbidden || pieces.at(-1)?.text === "," ? pieces : [...pieces, made(",")];
  }

  /** A trailing comma keeps its bracket open. */
  private fits(pieces: readonly Piece[], indent: string): boolean {
    return widthOf(indent + textOf(pieces)) <= this.format.width && !hasMagicComma(pieces);
  }
}

function hasMagicComma(pieces: readonly Piece[]): boolean {
  return pieces.some((piece, index) => {
    if (!isCloser(piece) || pieces[index - 1]?.text !== ",") return false;
    // The comma of `(a,)` makes a tuple, and says nothing of layout.
    const start = openAt(pieces, index).at(-1) ?? 0;
    return (
      piece.text !== ")" ||
      endsValue(pieces[start - 1]) ||
      delimitersOf(pieces.slice(start + 1, index))?.kind === "comma"
    );
  });
}

/** The part of a statement that may be put in parentheses. */
function valueIn(pieces: readonly Piece[]): { start: number; end: number } | undefined {
  const { outer } = outlineOf(pieces);
  const keyword = pieces[0]?.text ?? "";
  const find = (text: string) => outer.find((index) => pieces[index]?.text === text);
  const isHeader = pieces.at(-1)?.text === ":";
  if (find(";") !== undefined || find("lambda") !== undefined || find("yield") !== undefined) return undefined;
  if (/^(?:if|elif|while)$/.test(keyword)) return isHeader ? { start: 1, end: pieces.length - 1 } : undefined;
  if (keyword === "for") return isHeader ? { start: (find("in") ?? 0) + 1, end: pieces.length - 1 } : undefined;
  if (keyword === "assert") return { start: (find(",") ?? 0) + 1, end: pieces.length };
  if (keyword === "return") return pieces.length > 1 ? { start: 1, end: pieces.length } : undefined;
  const assigns = outer.findLast((index) => ASSIGNS.test(pieces[index]?.text ?? ""));
  return assigns === undefined || isHeader ? undefined : { start: assigns + 1, end: pieces.length };
}

function withoutParentheses(pieces: readonly Piece[]): readonly Piece[] {
  const [pair] = outlineOf(pieces).pairs;
  const [first, second, ...rest] = pieces.slice(0, -1);
  if (first?.text !== "(" || pair?.close !== pieces.length - 1 || !second) return pieces;
  const body = [{ ...second, gap: first.gap || " " }, ...rest];
  const needsThem = outlineOf(body).outer.some((index) => /^(?:,|for|yield|:=|lambda)$/.test(body[index]?.text ?? ""));
  return needsThem ? pieces : body;
}
