import { Excerpt, type Spelling } from "../../../formats/excerpt.js";
import { indentOf, isBlank, type Line, type Span, spansOf } from "../../../formats/lines.js";
import type { Reading } from "../reading.js";
import { sweepPath } from "../sweep.js";

/** Consecutive lines of embedded text, each without its margin or prompt. */
export interface Block {
  lines: Span[];
  spell: Spelling;
}

export const IMPORT_STATEMENT =
  /^\s*(?:from [\w.]+ import [\w*(]|import [\w.]+(?: as \w+)?(?:, ?[\w.]+(?: as \w+)?){0,50} *(?:#|$))/;
/** Embedded code has no `__file__` to count from, so its paths are plain literals. */
const QUOTED_PATH = /(?<=["'])[\w.][\w.-]*(?:\/[\w.-]+)+(?=\/?["'])/g;
const STRING_OR_COMMENT = /"[^"\n]*"|'[^'\n]*'|#.*/g;

export function openBrackets(code: string): number {
  let depth = 0;
  for (const char of code.replace(STRING_OR_COMMENT, "")) {
    if ("([{".includes(char)) depth++;
    else if (")]}".includes(char)) depth--;
  }
  return depth;
}

/** The lines less their common indentation, and less `quoted` columns of Markdown's `>` before that. */
export function indentedBlock(reading: Reading, lines: Line[], quoted = 0): Block {
  const filled = lines.filter((line) => !isBlank({ ...line, text: line.text.slice(quoted) }));
  const indent = filled.reduce((least, line) => Math.min(least, indentOf(line.text.slice(quoted))), Infinity);
  const margin = filled[0]?.text.slice(0, quoted + indent) ?? "";
  return {
    lines: lines.map((line) => ({ start: Math.min(line.start + margin.length, line.end), end: line.end })),
    spell: (text) => text.replaceAll("\n", reading.lineEnd + margin),
  };
}

/** Code that must stay on its line. */
export function oneLine(span: Span): Block {
  return { lines: [span], spell: (text) => text.replaceAll("\n", "; ") };
}

export function excerptOf(reading: Reading, blocks: Block[]): Excerpt {
  const excerpt = new Excerpt();
  for (const { lines, spell } of blocks) {
    lines.forEach((line, index) => {
      const next = lines[index + 1];
      excerpt.add(reading.slice(line), line, spell);
      if (next) excerpt.add("\n", { start: line.end, end: next.start }, spell);
      else excerpt.pad("\n");
    });
  }
  return excerpt;
}

/** Takes blocks of Python as one program, because a later block uses the names that an earlier one imported. */
export function findProgram(reading: Reading, blocks: Block[]): void {
  const ordered = blocks.toSorted((a, b) => (a.lines[0]?.start ?? 0) - (b.lines[0]?.start ?? 0));
  // A fragment that leaves a bracket or a string open would swallow the blocks after it.
  const fragments = new Set(ordered.filter((block) => isFragment(block.lines.map((line) => reading.slice(line)))));
  for (const program of [ordered.filter((block) => !fragments.has(block)), ...[...fragments].map((block) => [block])]) {
    reading.addCode(excerptOf(reading, program));
  }
  for (const line of blocks.flatMap(({ lines }) => lines)) {
    for (const path of spansOf(QUOTED_PATH, reading.text, line)) sweepPath(reading, path);
    reading.settle(line);
  }
}

function isFragment(lines: string[]): boolean {
  const outsideLongStrings = lines.join("\n").split(/"""|'''/);
  if (outsideLongStrings.length % 2 === 0) return true;
  return openBrackets(outsideLongStrings.filter((_, index) => index % 2 === 0).join("")) > 0;
}
