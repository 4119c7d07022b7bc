import { type Draft, indentStepOf } from "../draft.js";
import type { HouseStyle, LineLimit } from "../style/house-style.js";
import { changedRows } from "./changed-lines.js";
import { dividedRow, realigned, reformatted, withValueBelow } from "./code-lines.js";
import { Formatter } from "./formatter.js";
import { Page, type Rewrapped } from "./page.js";
import { isProse, reflow } from "./reflow.js";
import { widthOf, withoutPragma } from "./width.js";

const IMPORT = /^\s*(?:lazy )?(?:from \S+ import |import )/;
const OPEN_WITH_ITEM = /[([{][^)\]}]*[^\s)\]}([{][^)\]}]*$|,\s*$/;

/** Wraps the lines that a migration made too long. One that cannot be wrapped is excused with a comment. */
export function wrapGrownLines({ facts, style, origin }: Draft, text: string): string {
  const { width } = style;
  if (width === undefined) return text;
  const before = new Page(origin?.text ?? "");
  const known = new Set(before.lines);
  const concerns = (line: string) => !known.has(line) && (widthOf(line) > width || !IMPORT.test(line));
  let page = new Page(text);
  if (!page.lines.some(concerns)) return text;
  const formatter = new Formatter({
    width,
    step: indentStepOf(facts.source),
    wantsTrailingCommas: style.checks("COM812"),
    mayBePython2: !style.isFormatted && style.limits.length > 0 && style.limits.every(({ tool }) => tool !== "ruff"),
  });
  const wrapper = new Wrapper(before, style, width, formatter);
  for (const pass of [wrapper.realign, wrapper.wrap, wrapper.excuse]) {
    const rows = [...changedRows(before.lines, page.lines)].filter(([row]) => concerns(page.lines[row] as string));
    const changes = rows.flatMap(([row, oldRow]) => pass(page, row, oldRow) ?? []);
    if (changes.length > 0) page = new Page(applied(page, changes));
  }
  return applied(page, []);
}

function applied({ lines, ends }: Page, changes: readonly Rewrapped[]): string {
  const byRow = new Map(changes.toReversed().map((change) => [change.row, change]));
  let text = "";
  for (let row = 0; row < lines.length; row++) {
    const change = byRow.get(row);
    text += change ? change.lines.join(ends[row] ?? ends[0] ?? "\n") : lines[row];
    row += (change?.count ?? 1) - 1;
    text += ends[row] ?? "";
  }
  return text;
}

type Pass = (page: Page, row: number, oldRow: number | undefined) => Rewrapped | Rewrapped[] | undefined;

class Wrapper {
  constructor(
    private readonly before: Page,
    private readonly style: HouseStyle,
    private readonly width: number,
    private readonly formatter: Formatter,
  ) {}

  readonly realign: Pass = (page, row, oldRow) => {
    if (oldRow === undefined || !OPEN_WITH_ITEM.test(page.lines[row] as string)) return undefined;
    const statement = page.statementAt(row);
    if (!statement || IMPORT.test(page.lines[statement.start] as string)) return undefined;
    return realigned(page, statement, row, this.before.lines[oldRow] as string);
  };

  readonly wrap: Pass = (page, row, oldRow) => {
    const line = page.lines[row] as string;
    const oldLine = this.before.lines[oldRow ?? -1] ?? "";
    const grew = widthOf(withoutPragma(line)) > this.width && widthOf(withoutPragma(oldLine)) <= this.width;
    const mayJoin = this.style.isFormatted && line.length < oldLine.length;
    if (!grew && !mayJoin && this.newlyBroken(line, oldRow).length === 0) return undefined;
    const statement = page.statementAt(row);
    const isDocstring = statement?.pieces.length === 1 && /^[ru]?(?:"""|''')/i.test(statement.pieces[0]?.text ?? "");
    if (!statement || isDocstring || line.trimStart().startsWith("#") || page.longStringAt(row))
      return this.wrapText(page, row, oldRow, isDocstring);
    if (IMPORT.test(page.lines[statement.start] as string) || isFormatOff(page, row)) return undefined;
    const again = this.wasFormatted(oldRow) ? reformatted(page, statement, this.formatter) : undefined;
    if (again || !grew) return again;
    const fits = (change: Rewrapped | undefined) =>
      change?.lines.every((text) => widthOf(withoutPragma(text)) <= this.width) ? change : undefined;
    const divided =
      statement.start < statement.lastRow ? dividedRow(page, statement, row, this.formatter, this.width) : undefined;
    const whole = () => reformatted(page, statement, this.formatter);
    return fits(divided) ?? fits(whole()) ?? (this.style.isFormatted ? divided : undefined);
  };

  readonly excuse: Pass = (page, row, oldRow) => {
    const tools = this.newlyBroken(page.lines[row] as string, oldRow).map(({ tool }) => tool);
    if (tools.length === 0) return undefined;
    const below = withValueBelow(page, row, this.formatter.format.step);
    if (below?.lines.every((text) => this.newlyBroken(text, oldRow).length === 0)) return below;
    // A comment after a long string speaks for all its lines.
    const string = page.longStringAt(row);
    const at = string ? page.rowOf(string.end - 1) : row;
    let line = page.lines[at] as string;
    if (line.endsWith("\\") || page.longStringAt(at) !== string) return undefined;
    if (tools.includes("pylint") && !string && !line.includes("line-too-long"))
      line += "  # pylint: disable=line-too-long";
    if (tools.some((tool) => tool !== "pylint") && !/#\s*noqa(?!:)|E501/i.test(line))
      line = /#\s*noqa:/i.test(line) ? line.replace(/(#\s*noqa: ?)/i, "$1E501, ") : `${line}  # noqa: E501`;
    return { row: at, count: 1, lines: [line] };
  };

  /** No formatter wraps comments and docstrings, so only a linter's limit counts. */
  private wrapText(page: Page, row: number, oldRow: number | undefined, isDocstring: boolean): Rewrapped | undefined {
    const limits = this.newlyBroken(page.lines[row] as string, oldRow);
    if (limits.length === 0) return undefined;
    const statement = page.statementAt(row);
    if (isDocstring && statement) {
      const isSummary = page.lines.slice(statement.start, row).every((line) => /^\s*\w?["']*\s*$/.test(line));
      if ((isSummary && this.style.checks("D205")) || !isProse(page.lines, statement.start, row)) return undefined;
    } else if (page.longStringAt(row)) return undefined;
    // What follows the closing quotes is no text.
    const hasTail = statement !== undefined && !/["']\s*$/.test(page.lines[statement.lastRow] as string);
    const last = isDocstring && statement ? statement.lastRow - Number(hasTail) : page.lines.length - 1;
    if (row > last) return undefined;
    const flowed = reflow(page.lines, row, last, Math.min(...this.style.limits.map(({ columns }) => columns)));
    return flowed && { row, ...flowed };
  }

  /** Whether the formatter here gives the old statement just as it stood, and so can be trusted with the new. */
  private wasFormatted(oldRow: number | undefined): boolean {
    const statement = oldRow === undefined ? undefined : this.before.statementAt(oldRow);
    if (!statement || (statement.start === statement.lastRow && !this.style.isFormatted)) return false;
    const again = reformatted(this.before, statement, this.formatter);
    return again?.lines.join("\n") === this.before.lines.slice(statement.start, statement.lastRow + 1).join("\n");
  }

  private newlyBroken(line: string, oldRow: number | undefined): LineLimit[] {
    const oldLine = this.before.lines[oldRow ?? -1] ?? "";
    return this.style.limits.filter((limit) => breaks(line, limit) && !breaks(oldLine, limit));
  }
}

/** Each linter lets pass some lines that nobody could wrap. */
function breaks(line: string, { tool, columns }: LineLimit): boolean {
  if (widthOf(line) <= columns) return false;
  if (tool === "pylint")
    return widthOf(line.replace(/\s*#\s*pylint:.*/, "")) > columns && !/^\s*(?:# )?<?https?:\S+$/.test(line);
  if (/#\s*noqa(?!:)|#\s*noqa:.*E501/i.test(line)) return false;
  if (tool === "flake8") return !/^\s*# \S+$/.test(line);
  const counted = withoutPragma(line);
  const url = /\S+:\/\/\S+$/.exec(counted);
  return widthOf(counted) > columns && /\S\s+\S/.test(counted.replace(/^\s*# /, "")) && !(url && url.index <= columns);
}

function isFormatOff({ lines }: Page, row: number): boolean {
  const last = lines.slice(0, row).findLast((line) => /^\s*# ?fmt: ?o(?:n|ff)/.test(line));
  return last?.includes("off") === true || /# ?fmt: ?skip/.test(lines[row] as string);
}
