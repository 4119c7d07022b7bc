import type { Span } from "../../python/source.js";
import { findInSetupScript } from "../../references/files/packaging/packaging.js";
import type { Note } from "../note.js";
import { Draft } from "./files/embedded/draft.js";
import type { Renames } from "./files/renames.js";
import { respell, surroundingsFor } from "./files/respell.js";
import type { Unit } from "./unit.js";

/** Rewrites what `setup.py` tells its backend. The result says which strings that was, so that none is guessed at. */
export function rewriteSetupScript(unit: Unit, renames: Renames): (literal: Span) => boolean {
  const { file, source } = unit;
  const draft = new Draft(file, source.text, renames);
  const findings = findInSetupScript(file, source, surroundingsFor(renames));
  respell(draft, findings);
  const { edits, notes } = draft.finish();
  for (const edit of edits) {
    const { start, end } = findings.inBytes(edit);
    // A path that was evaluated as code has its edit already.
    if (unit.edits.some((other) => other.start <= end && start <= other.end)) continue;
    unit.edits.push({ start, end, text: edit.text });
    unit.counts.strings++;
  }
  // What a setting of the build selects is proved, so nothing need be guessed of it.
  const isGuess = ({ kind, line }: Note) =>
    (kind === "path-mention" || kind === "listed-folder") &&
    findings.holds(findings.inBytes(draft.lines[line - 1] ?? draft.whole));
  unit.notes.push(...unit.notes.splice(0).filter((note) => !isGuess(note)), ...notes);
  return findings.holds;
}
