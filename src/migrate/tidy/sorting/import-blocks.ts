import { afterLineEnd, lineEnd, lineStart } from "../../../python/bytes.js";
import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import type { Source, Span } from "../../../python/source.js";
import type { Entry, Member } from "./entries.js";

/** An import as it stands in a file. The span runs from its keyword to the end of its last line. */
export interface Written extends Entry, Span {
  statement: ImportStatement;
  text: string;
  blankLines: number;
}

/** Imports that follow each other with only comments and blank lines between them. */
export interface Block extends Span {
  indent: string;
  entries: [Written, ...Written[]];
  /** A comment tells the sorters to leave it alone. */
  isExempt: boolean;
}

const SKIP = /#.*\b(?:isort: ?(?:skip|split)\b|fmt: ?skip)/;
const SWITCH = /^[ \t]*# ?(?:ruff: )?isort: ?(on|off|skip_file)\b/gm;
const DIVIDER = /isort: ?(?:on|off|split)\b|fmt: ?o(?:n|ff)|%%/;

export function blocksOf(source: Source, imports: readonly ImportStatement[], headings: readonly string[]): Block[] {
  const switches = source.bytes.includes("isort:") ? [...source.bytes.toString("latin1").matchAll(SWITCH)] : [];
  const isOff = (offset: number) =>
    switches.some(([, word]) => word === "skip_file") ||
    switches.findLast(({ index }) => index < offset)?.[1] === "off";
  const blocks: Block[] = [];
  let open: Block | undefined;
  for (const statement of imports) {
    const indent = source.before(statement.start);
    if (indent.trim() !== "" || !/^\s*(?:#|$)/.test(source.after(statement.end)) || statement.keyword !== "import") {
      open = undefined;
      continue;
    }
    const entry = readEntry(source, statement);
    const isSkipped = SKIP.test(entry.text);
    const between = open?.indent === indent && !isSkipped ? linesBetween(source, open.end, statement.start) : undefined;
    if (open && between?.every((line) => line === "" || (line.startsWith("#") && !DIVIDER.test(line)))) {
      entry.above = between.filter((line) => line !== "" && !headings.includes(line));
      entry.blankLines = between.filter((line) => line === "").length;
      open.entries.push(entry);
      open.end = entry.end;
    } else {
      const start = headingAbove(source, entry.start, headings) ?? entry.start;
      blocks.push({ start, end: entry.end, indent, entries: [entry], isExempt: isSkipped || isOff(entry.start) });
      open = isSkipped ? undefined : blocks.at(-1);
    }
  }
  return blocks;
}

const LONGEST_GAP = 4000;

function linesBetween(source: Source, end: number, start: number): string[] | undefined {
  if (start - end > LONGEST_GAP) return undefined;
  const lines = source.slice(afterLineEnd(source.bytes, end), start).split(/\r\n?|\n/);
  return lines.slice(0, -1).map((line) => line.trim());
}

function headingAbove(source: Source, start: number, headings: readonly string[]): number | undefined {
  const end = lineStart(source.bytes, start) - source.newlineAt(start).length;
  const line = end > 0 ? source.before(end).trimStart() : "";
  return headings.includes(line) ? end - Buffer.byteLength(line) : undefined;
}

function readEntry(source: Source, statement: ImportStatement): Written {
  const { from, names, start } = statement;
  const end = lineEnd(source.bytes, statement.end);
  const members = names.map(
    (written): Member => ({ name: written.name, alias: written.alias, written, above: [], beside: [] }),
  );
  const text = source.slice(start, end);
  const beside: string[] = [];
  const isOneLine = !/[\r\n]/.test(text);
  for (let index = 0; text.includes("#") && index <= names.length; index++) {
    const gap = source.slice(names[index - 1]?.end ?? start, names[index]?.start ?? end);
    const [previous, next] = [members[index - 1], members[index]];
    for (const [row, line] of gap.split(/\r\n?|\n/).entries()) {
      const [, code = "", comment] = /^([^#]*)(#.*?)?\s*$/.exec(line) ?? [];
      if (!comment) continue;
      const isOnOwnLine = row > 0 && code.trim() === "";
      const isOnFirstLine = row === 0 && !/[\r\n]/.test(source.slice(start, names[index - 1]?.end ?? start));
      const isWhole = isOneLine ? names.length > 1 : isOnFirstLine || code.includes(")");
      if (isOnOwnLine) (next ?? previous)?.above.push(comment);
      else (isWhole || !previous ? beside : previous.beside).push(comment);
    }
  }
  const closing = source.slice(names.at(-1)?.end ?? start, statement.end).replace(/#.*/g, "");
  return {
    from: from && ".".repeat(from.level) + from.module,
    isLazy: statement.context.lazy,
    members,
    above: [],
    beside,
    hasTrailingComma: closing.includes(","),
    statement,
    start,
    end,
    text,
    blankLines: 0,
  };
}
