import { splitLines } from "../../../formats/lines.js";
import { findInCode } from "../../../references/names/code-in-strings.js";
import type { StringCode } from "../../../references/names/string-name.js";
import type { Renames } from "../files/renames.js";
import { respell, surroundingsFor } from "../files/respell.js";
import { Draft } from "../files/text-draft.js";
import type { Unit } from "../unit.js";

/** Rewrites the Python or the command in a string like any other, and takes the result back into its literals. */
export function respellStringCode(unit: Unit, string: StringCode, renames: Renames): void {
  const { text, node } = string;
  const offsetOf = (index: number) => text.sourceOffset(index) ?? node.start;
  const starts = splitLines(text.text).map(({ start }) => offsetOf(start));
  const startOf = (line: number) => starts[line - 1] ?? node.start;
  const hostLine = (line: number) => unit.hostLineAt(startOf(line));
  const draft = new Draft(unit.file, text.text, {
    ...renames,
    code: (code, file, lineOf) => renames.code(code, file, (line) => hostLine(lineOf?.(line) ?? line)),
    choiceAt: (file, line) => renames.choiceAt(file, hostLine(line)),
  });
  respell(draft, findInCode(string, surroundingsFor(renames)));
  const { edits, notes } = draft.finish();
  for (const { line, kind, message, advice } of notes) unit.note(startOf(line), kind, message, advice);
  const placed = edits.map((edit) => (unit.context.strings === "none" ? undefined : text.sourceEdit(edit)));
  // An import and the uses that lean on it change together or not at all.
  if (placed.every((edit) => edit !== undefined)) {
    unit.edits.push(...placed);
    unit.counts.strings += placed.length;
    return;
  }
  for (const edit of edits) {
    const advice = `write ${edit.text.trim().replace(/\s*\n\s*/g, "; ")} here`;
    unit.note(offsetOf(edit.start), "unchanged-string", "code in a string uses a moved module", advice);
  }
}
