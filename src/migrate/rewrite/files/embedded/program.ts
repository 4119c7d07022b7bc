import { Excerpt, type Spelling } from "../../../../formats/excerpt.js";
import { indentOf, isBlank, type Line, type Span } from "../../../../formats/lines.js";
import type { Draft } from "./draft.js";

/** Consecutive lines of embedded text, each without its margin or prompt. */
export interface Block {
  lines: Span[];
  spell: Spelling;
}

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
export function indentedBlock(draft: Draft, lines: Line[], quoted = 0): Block {
  const filled = lines.filter((line) => !isBlank({ ...line, text: line.text.slice(quoted) }));
  const indent = filled.reduce((least, line) => Math.min(least, indentOf(line.text.slice(quoted))), Infinity);
  const margin = filled[0]?.text.slice(0, quoted + indent) ?? "";
  return {
    lines: lines.map((line) => ({ start: Math.min(line.start + margin.length, line.end), end: line.end })),
    spell: (text) => text.replaceAll("\n", draft.lineEnd + margin),
  };
}

export function excerptOf(draft: Draft, blocks: Block[]): Excerpt {
  const excerpt = new Excerpt();
  for (const { lines, spell } of blocks) {
    lines.forEach((line, index) => {
      const next = lines[index + 1];
      excerpt.add(draft.slice(line), line, spell);
      if (next) excerpt.add("\n", { start: line.end, end: next.start }, spell);
      else excerpt.pad("\n");
    });
  }
  return excerpt;
}

/** Rewrites blocks of Python as one program, because a later block uses the names that an earlier one imported. */
export function rewriteProgram(draft: Draft, blocks: Block[]): void {
  const ordered = blocks.toSorted((a, b) => (a.lines[0]?.start ?? 0) - (b.lines[0]?.start ?? 0));
  // A fragment that leaves a bracket or a string open would swallow the blocks after it.
  const fragments = new Set(ordered.filter((block) => isFragment(block.lines.map((line) => draft.slice(line)))));
  for (const program of [ordered.filter((block) => !fragments.has(block)), ...[...fragments].map((block) => [block])]) {
    const excerpt = excerptOf(draft, program);
    if (excerpt.text !== "") draft.absorb(excerpt, draft.renames.code(excerpt.text, draft.file));
  }
  for (const block of blocks) for (const line of block.lines) draft.settle(line);
}

function isFragment(lines: string[]): boolean {
  const outsideLongStrings = lines.join("\n").split(/"""|'''/);
  if (outsideLongStrings.length % 2 === 0) return true;
  return openBrackets(outsideLongStrings.filter((_, index) => index % 2 === 0).join("")) > 0;
}
