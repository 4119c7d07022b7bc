import { indentOf } from "../../../formats/lines.js";
import { widthOf } from "./width.js";

const COMMENT = /^\s*#:?\s+/;
/** Starts a list item or a field, whose later lines hang. */
const ITEM = /^(?:[-*+]\s+|\d+[.)]\s+|:[^:`]+:\s|@\w+.*?:\s|\*{0,2}\w+(?: \(.*?\))?:\s)/;
const NOT_PROSE =
  /^(?:>>>|\.\.|\$|\||\+[-=]|```|from \S+ import |import \S+$|[\w.[\]]+ = |[-=~^]{3}|\[[^\]]+\]: )|\S {3}\S|\\$/;
/** A word, with any quoted code kept whole. */
const WORD = /(?:``.+?``|`[^`]+`|\S)+\s*/g;

/** Whether a line of a docstring, which starts at `first`, is running text and no example or table. */
export function isProse(lines: readonly string[], first: number, row: number): boolean {
  const above = lines.slice(first, row + 1);
  if (above.filter((line) => line.trimStart().startsWith("```")).length % 2 === 1) return false;
  const paragraph = above.slice(above.findLastIndex((line) => line.trim() === "") + 1);
  if (paragraph.some((line) => line.trimStart().startsWith(">>>"))) return false;
  let indent = indentOf(lines[row] as string);
  for (const line of above.toReversed()) {
    if (line.trim() === "" || indentOf(line) >= indent) continue;
    if (/^\s*\.\. (?:code|sourcecode|test|doctest|math)|^(?!\s*\.\. ).*::\s*$/.test(line)) return false;
    indent = indentOf(line);
  }
  return true;
}

/**
 * Moves the words that do not fit to the next line of a comment or docstring, and so on down the paragraph.
 * Gives the new lines, and how many they replace. `last` is the last row that may take words.
 */
export function reflow(
  lines: readonly string[],
  row: number,
  last: number,
  width: number,
): { lines: string[]; count: number } | undefined {
  const start = lines[row] as string;
  const prefixOf = (line: string) => (COMMENT.test(start) ? COMMENT : /^\s*/).exec(line)?.[0];
  const prefix = prefixOf(start) as string;
  const text = start.slice(prefix.length);
  if (NOT_PROSE.test(text)) return undefined;
  const item = ITEM.exec(text)?.[0];
  const continuing = (at: number, wanted?: string) => {
    const own = at <= last ? prefixOf(lines[at] as string) : undefined;
    const rest = lines[at]?.slice(own?.length) ?? "";
    const isText = own !== undefined && /\w/.test(rest) && !ITEM.test(rest) && !NOT_PROSE.test(rest);
    return isText && (wanted === undefined ? own.length > prefix.length : own === wanted) ? own : undefined;
  };
  const hanging = item ? (continuing(row + 1) ?? prefix + " ".repeat(/^[-*+\d]/.test(item) ? item.length : 4)) : prefix;

  const done: string[] = [];
  let [line, own, next] = [start, prefix, row + 1];
  while (widthOf(line) > width) {
    const words = line.slice(own.length).match(WORD) ?? [];
    let count = words.length - 1;
    while (count > 0 && widthOf((own + words.slice(0, count).join("")).trimEnd()) > width) count--;
    if (count === 0) return undefined;
    done.push((own + words.slice(0, count).join("")).trimEnd());
    line = hanging + words.slice(count).join("").trimEnd();
    own = hanging;
    if (continuing(next, hanging) !== undefined && !/[.:!?]$/.test(line))
      line += ` ${lines[next++]?.slice(hanging.length)}`;
  }
  return { lines: [...done, line], count: next - row };
}
