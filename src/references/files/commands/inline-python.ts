import { addUnescaped, Excerpt } from "../../../formats/excerpt.js";
import { type Line, type Span, splitLines } from "../../../formats/lines.js";
import { findProgram, indentedBlock } from "../code/embedded-python.js";
import type { Reading } from "../reading.js";
import { programName } from "./known-programs.js";

const HERE_DOCUMENT = /(?<!\S)(\S+) +(?:-\w* +){0,5}<<-? ?["']?(\w+)/;

/** The argument of `python -c`. */
export function findInlineCode(reading: Reading, code: Span): void {
  if (reading.isSettled(code)) return;
  const lines = splitLines(reading.text, code);
  if (lines.length > 1) findProgram(reading, [indentedBlock(reading, lines)]);
  else {
    const excerpt = new Excerpt();
    addUnescaped(excerpt, reading.text, code, (text) => text.replace(/\n\s*/g, "; "));
    reading.addCode(excerpt);
  }
  reading.settle(code);
}

/** `python - <<EOF` */
export function findHereDocuments(reading: Reading, within: Span): void {
  if (!reading.slice(within).includes("<<")) return;
  let open: { marker: string; lines: Line[] } | undefined;
  for (const line of splitLines(reading.text, within)) {
    if (!open) {
      const [, program = "", marker = ""] = HERE_DOCUMENT.exec(line.text) ?? [];
      if (programName(program) === "python" && !reading.isSettled(line)) open = { marker, lines: [] };
    } else if (line.text.trim() === open.marker) {
      findProgram(reading, [indentedBlock(reading, open.lines)]);
      open = undefined;
    } else open.lines.push(line);
  }
}
