import type { Source, Span } from "../../python/source.js";
import { findInSetupScript } from "../../references/files/packaging/packaging.js";
import type { Note } from "../note.js";
import type { Renames } from "./files/renames.js";
import { respell, surroundingsFor } from "./files/respell.js";
import { Draft } from "./files/text-draft.js";
import type { Unit } from "./unit.js";

/** The rewrite of what `setup.py` tells its backend, in offsets of bytes. `holds` says which strings that is. */
export function setupScriptRewrite(file: string, source: Source, renames: Renames) {
  const draft = new Draft(file, source.text, renames);
  const findings = findInSetupScript(file, source, surroundingsFor(renames));
  respell(draft, findings);
  const { edits, notes } = draft.finish();
  return {
    edits: edits.map((edit) => ({ ...findings.inBytes(edit), text: edit.text })),
    notes,
    holds: findings.holds,
    holdsLine: (line: number) => findings.holds(findings.inBytes(draft.lines[line - 1] ?? draft.whole)),
  };
}

/** The result says which strings belong to the build, so that none of them is guessed at. */
export function rewriteSetupScript(unit: Unit, renames: Renames): (literal: Span) => boolean {
  const { edits, notes, holds, holdsLine } = setupScriptRewrite(unit.file, unit.source, renames);
  // A path that was evaluated as code has its edit already.
  const fresh = edits.filter(({ start, end }) => !unit.edits.some((other) => other.start <= end && start <= other.end));
  unit.edits.push(...fresh);
  unit.counts.strings += fresh.length;
  // What a setting of the build selects is proved.
  const isGuess = ({ kind, line }: Note) => (kind === "path-mention" || kind === "listed-folder") && holdsLine(line);
  unit.notes.push(...unit.notes.splice(0).filter((note) => !isGuess(note)), ...notes);
  return holds;
}
