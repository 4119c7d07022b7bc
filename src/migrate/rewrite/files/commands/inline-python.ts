import { addUnescaped, Excerpt } from "../../../../formats/excerpt.js";
import { type Line, type Span, splitLines } from "../../../../formats/lines.js";
import type { Draft } from "../embedded/draft.js";
import { indentedBlock, rewriteProgram } from "../embedded/program.js";
import { programName } from "./programs.js";

const HERE_DOCUMENT = /(?<!\S)(\S+) +(?:-\w* +){0,5}<<-? ?["']?(\w+)/;

/** The argument of `python -c`. */
export function rewriteInlineCode(draft: Draft, code: Span): void {
  if (draft.isSettled(code)) return;
  const lines = splitLines(draft.text, code);
  if (lines.length > 1) rewriteProgram(draft, [indentedBlock(draft, lines)]);
  else {
    const excerpt = new Excerpt();
    addUnescaped(excerpt, draft.text, code, (text) => text.replace(/\n\s*/g, "; "));
    draft.absorb(excerpt, draft.renames.code(excerpt.text, draft.file));
  }
  draft.settle(code);
}

/** `python - <<EOF` */
export function rewriteHereDocuments(draft: Draft, within: Span): void {
  if (!draft.slice(within).includes("<<")) return;
  let open: { marker: string; lines: Line[] } | undefined;
  for (const line of splitLines(draft.text, within)) {
    if (!open) {
      const [, program = "", marker = ""] = HERE_DOCUMENT.exec(line.text) ?? [];
      if (programName(program) === "python" && !draft.isSettled(line)) open = { marker, lines: [] };
    } else if (line.text.trim() === open.marker) {
      rewriteProgram(draft, [indentedBlock(draft, open.lines)]);
      open = undefined;
    } else open.lines.push(line);
  }
}
