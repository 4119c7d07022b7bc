import { applyEdits } from "../../../formats/edit.js";
import { isValidToml } from "../../../formats/toml.js";
import { kindOf } from "../../../references/files/file-kinds.js";
import { findInFile, findInProse } from "../../../references/files/find-in-file.js";
import type { Renames, Rewrite } from "./renames.js";
import { respell, surroundingsFor } from "./respell.js";
import { keepRestLayout } from "./rest-layout.js";
import { Draft } from "./text-draft.js";

/** Rewrites or reports the references in a file that is not Python source. Offsets count in `text`. */
export function rewriteOtherFile(path: string, text: string, all: Renames): Rewrite {
  const renames: Renames = { ...all, name: (dotted) => all.name(dotted, path) };
  const draft = new Draft(path, text, renames);
  const kind = kindOf(path, text);
  respell(draft, findInFile(path, text, surroundingsFor(renames)));
  if (kind === "rest") keepRestLayout(draft);
  const rewrite = draft.finish();
  const mayBreak = kind === "toml" && rewrite.edits.length > 0;
  if (!mayBreak || isValidToml(applyEdits(text, rewrite.edits)) || !isValidToml(text)) return rewrite;
  for (const edit of draft.edits.splice(0)) {
    const advice = `write ${edit.text.trim()} here, as TOML allows`;
    draft.note(edit.start, "unreadable", "the rewritten file would not be valid TOML", advice);
  }
  return draft.finish();
}

/** The same for a docstring or a comment that starts on `line` of a Python file. */
export function rewriteProse(file: string, line: number, text: string, renames: Renames): Rewrite {
  const draft = new Draft(file, text, renames, line);
  respell(draft, findInProse(text, surroundingsFor(renames)));
  keepRestLayout(draft);
  return draft.finish();
}
