import { isKeyword } from "../../../python/names.js";
import { isCloser, outlineOf, type Piece } from "./logical-lines.js";

/** Loosest first. A line is divided at the loosest that it has. */
const OPERATORS = [
  "if else",
  "and or",
  "string",
  "< > == != <= >= in is not",
  "|",
  "^",
  "&",
  "<< >>",
  "+ -",
  "* / // % @",
].map((group) => group.split(" "));

export interface Delimiters {
  kind: "clause" | "comma" | "operator";
  /** The indexes of the pieces that start a new line. */
  breaks: number[];
}

export function endsValue(piece: Piece | undefined): boolean {
  if (piece?.kind === "name") return !isKeyword(piece.text) || /^(?:True|False|None|print|exec)$/.test(piece.text);
  return piece !== undefined && (piece.kind !== "operator" || isCloser(piece) || piece.text === "...");
}

/** Where a formatter divides what stands inside a bracket. */
export function delimitersOf(pieces: readonly Piece[]): Delimiters | undefined {
  const { outer } = outlineOf(pieces);
  const textAt = (index: number) => pieces[index]?.text;
  const firstFor = outer.find((index) => textAt(index) === "for");
  if (firstFor !== undefined) {
    const breaks = outer.filter((index) => index >= firstFor && index > 0 && /^(?:for|if)$/.test(textAt(index) ?? ""));
    if (breaks.length === 0) return undefined;
    return { kind: "clause", breaks: breaks.map((index) => (textAt(index - 1) === "async" ? index - 1 : index)) };
  }
  let isInLambda = false;
  const commas = outer.filter((index) => {
    if (textAt(index) === "lambda" || textAt(index) === ":") isInLambda = textAt(index) === "lambda";
    return textAt(index) === "," && !isInLambda && index < pieces.length - 1;
  });
  if (commas.length > 0) return { kind: "comma", breaks: commas.map((index) => index + 1) };
  for (const group of OPERATORS) {
    const breaks = outer.filter((index) => {
      const [previous, piece] = [pieces[index - 1], pieces[index] as Piece];
      if (piece.kind === "string") return group[0] === "string" && previous?.kind === "string";
      return group[0] !== "string" && group.includes(piece.text) && endsValue(previous);
    });
    if (breaks.length > 0) return { kind: "operator", breaks };
  }
  const links = outer.filter((index) => textAt(index) === "." && isCloser(pieces[index - 1]));
  return links.length > 1 ? { kind: "operator", breaks: links } : undefined;
}
