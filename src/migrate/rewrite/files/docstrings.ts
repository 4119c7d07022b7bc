import type { StringLiteral } from "../../../python/parser/syntax.js";
import { rewriteCode } from "../embedded-code.js";
import type { Unit } from "../unit.js";
import type { Renames } from "./renames.js";
import { rewriteOtherFile } from "./rewrite.js";

/** A docstring is a small reST document, with examples that run in the module's globals. */
export function rewriteDocstring(unit: Unit, literal: StringLiteral, renames: Renames): void {
  const { source, context } = unit;
  const hasDoctests = source.bytes.subarray(literal.start, literal.end).includes(">>>");
  const inModule: Renames = { ...renames, code: (code) => rewriteCode(context, code, unit.file, unit, hasDoctests) };
  for (const part of literal.parts) {
    if (!context.mentions.some(source.bytes.subarray(part.start, part.end), () => true)) continue;
    const body = source.slice(part.start, part.end);
    // A path in a docstring counts from the project, not from the module's folder.
    const { edits, notes } = rewriteOtherFile("docstring.rst", body, inModule);
    const firstLine = source.lineOf(part.start);
    for (const note of notes) unit.notes.push({ ...note, file: unit.file, line: firstLine + note.line - 1 });

    const offsetOf = (index: number) => part.start + Buffer.byteLength(body.slice(0, index));
    for (const { start, end, text } of edits) {
      const breaksLiteral = text.includes(part.quote) || (part.quote.length === 1 && /[\r\n]/.test(text));
      if (context.strings === "none" || breaksLiteral) {
        const advice = `write ${text.trim().replace(/\s+/g, " ")}`;
        unit.note(offsetOf(start), "unchanged-string", "this docstring names a moved module", advice);
      } else {
        unit.edits.push({ start: offsetOf(start), end: offsetOf(end), text });
        unit.counts.strings++;
      }
    }
  }
}
