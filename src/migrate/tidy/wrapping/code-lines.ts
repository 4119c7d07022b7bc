import { delimitersOf } from "./delimiters.js";
import type { Formatter } from "./formatter.js";
import { isCloser, isOpener, openAt, outlineOf, type Piece, textOf } from "./logical-lines.js";
import type { Logical, Page, Rewrapped } from "./page.js";
import { widthOf } from "./width.js";

const MOST_TOKENS = 600;

const indentIn = (line: string | undefined) => /^\s*/.exec(line ?? "")?.[0] ?? "";

/** A whole statement laid out anew. Undefined if it holds what must stay where it is. */
export function reformatted(page: Page, statement: Logical, formatter: Formatter): Rewrapped | undefined {
  const { pieces, start, lastRow } = statement;
  if (pieces.length > MOST_TOKENS || pieces.some(isFixed)) return undefined;
  const lines = withComment(page, pieces, formatter, (each) => each.statement(pieces, indentIn(page.lines[start])));
  return { row: start, count: lastRow - start + 1, lines };
}

function isFixed({ followsComment, text }: Piece): boolean {
  return followsComment || /[\r\n]/.test(text);
}

/** A comment for a tool must stay on the line that the tool reports, which is the first. */
function withComment(
  page: Page,
  pieces: readonly Piece[],
  formatter: Formatter,
  layOut: (formatter: Formatter) => string[],
): string[] {
  const comment = page.source.after((pieces.at(-1) as Piece).end);
  const bare = layOut(formatter);
  const narrower =
    bare.length === 1 && comment.includes("#") ? formatter.makingRoom(bare[0] as string, comment) : undefined;
  const lines = narrower ? layOut(narrower) : bare;
  const at = /#\s*(?:noqa|type:|pyright:|pylint:|pragma:)/.test(comment) ? 0 : lines.length - 1;
  return lines.map((line, index) => (index === at ? line + comment : line));
}

/** One row of a longer statement divided, with the rest left as it is. */
export function dividedRow(
  page: Page,
  statement: Logical,
  row: number,
  formatter: Formatter,
  width: number,
): Rewrapped | undefined {
  const { pieces } = statement;
  const [first, end] = page.rangeOn(statement, row);
  const own = pieces.slice(first, end);
  const around = openAt(pieces, first);
  if (own.length === 0 || own.length > MOST_TOKENS || page.lines[row]?.endsWith("\\")) return undefined;
  const isBalanced = !isCloser(own[0]) && openAt(pieces, end).join() === around.join();
  const hasSiblings = delimitersOf(own)?.kind === "comma" && !(isOpener(pieces[first - 1]) && isCloser(pieces[end]));
  if (!isBalanced || around.length === 0 || hasSiblings) {
    const filled = brokenAtComma(page, statement, row, width);
    if (filled || !isBalanced || around.length === 0) return filled;
  }
  return {
    row,
    count: 1,
    lines: withComment(page, own, formatter, (each) => each.items(own, indentIn(page.lines[row]))),
  };
}

/** `key: value,` or `name=value,` with the value on a line of its own. Formatters do not write this, but keep it. */
export function withValueBelow(page: Page, row: number, step: string): Rewrapped | undefined {
  const statement = page.statementAt(row);
  const [first = 0, end = 0] = statement ? page.rangeOn(statement, row) : [];
  const own = statement?.pieces.slice(first, end) ?? [];
  const [, sign, ...value] = own.slice(0, -1);
  const isItem = first > 0 && own.at(-1)?.text === "," && (sign?.text === ":" || sign?.text === "=");
  const isPlain =
    value.length > 0 && value.every(({ kind, text }) => (kind !== "operator" || text === ".") && !/[\r\n]/.test(text));
  if (!isItem || !isPlain || own[0]?.text === "lambda") return undefined;
  const indent = indentIn(page.lines[row]);
  const { source } = page;
  const lines = [
    `${source.before((value[0] as Piece).start)}(`,
    indent + step + textOf(value),
    `${indent})${source.after((value.at(-1) as Piece).end)}`,
  ];
  return { row, count: 1, lines };
}

/** For code that fills its lines: the last items go to a line of their own, under the first. */
function brokenAtComma(page: Page, statement: Logical, row: number, width: number): Rewrapped | undefined {
  const { pieces } = statement;
  const { source } = page;
  const [first, end] = page.rangeOn(statement, row);
  const stillOpen = openAt(pieces, end).at(-1) ?? -1;
  for (let index = end - 1; index > Math.max(first, stillOpen); index--) {
    const [comma, piece] = [pieces[index - 1] as Piece, pieces[index] as Piece];
    const open = comma.text === "," ? openAt(pieces, index).at(-1) : undefined;
    if (open === undefined || isCloser(piece)) continue;
    const lead = source.before((pieces[open + 1] as Piece).start);
    const lines = [source.before(comma.end), lead.replace(/[^\t]/g, " ") + source.after(piece.start)];
    if (lines.every((line) => widthOf(line) <= width)) return { row, count: 1, lines };
  }
  return undefined;
}

/** Lines that stood under the first item in a bracket follow it when a longer name pushes it along. */
export function realigned(page: Page, statement: Logical, row: number, oldLine: string): Rewrapped[] {
  const [first, end] = page.rangeOn(statement, row);
  const own = statement.pieces.slice(first, end);
  const open = openAt(own, own.length).findLast((index) => index < own.length - 1);
  if (open === undefined) return [];
  const bracket = own[open] as Piece;
  const rest = statement.pieces.slice(first + open);
  const inside = rest.slice(0, (outlineOf(rest).pairs[0]?.close ?? 0) + 1);
  const lead = page.source.before(bracket.end);
  const oldColumn = oldLine.split(bracket.text, lead.split(bracket.text).length - 1).join(" ").length + 1;
  const below = page.lines.slice(row + 1, page.rowOf((inside.at(-1) as Piece).start) + 1);
  const isAligned = below.some((text) => indentIn(text) === " ".repeat(oldColumn));
  if (lead.length === oldColumn || !isAligned || inside.some(({ text }) => /[\r\n]/.test(text))) return [];
  return below.flatMap((text, index) =>
    indentIn(text).length < oldColumn
      ? []
      : { row: row + 1 + index, count: 1, lines: [" ".repeat(lead.length) + text.slice(oldColumn)] },
  );
}
