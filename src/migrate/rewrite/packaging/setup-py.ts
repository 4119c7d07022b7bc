import type { Statement } from "../../../python/parser/syntax.js";
import type { Source } from "../../../python/source.js";
import { findInSetupScript } from "../../../references/files/packaging/packaging.js";
import { Draft } from "../files/embedded/draft.js";
import type { Renames, Rewrite } from "../files/renames.js";
import { respell, surroundingsFor } from "../files/respell.js";

/** Rewrites the packaging in a `setup.py`, but not its imports. Offsets count in `source.bytes`. */
export function rewriteSetupPy(path: string, source: Source, _syntax: Statement[], renames: Renames): Rewrite {
  const draft = new Draft(path, source.text, renames);
  respell(draft, findInSetupScript(path, draft.text, surroundingsFor(renames)));
  const { edits, notes } = draft.finish();
  const bytesTo = (offset: number) => Buffer.byteLength(draft.text.slice(0, offset));
  return { edits: edits.map(({ start, end, text }) => ({ start: bytesTo(start), end: bytesTo(end), text })), notes };
}
