import { findHunks, type Hunk } from "../migrate/patch/hunks.js";
import { rewriteOf } from "../migrate/patch/patch.js";
import { declaredEncoding, decode, decodeText } from "../python/encoding.js";
import type { ChangeSet } from "../transaction/change-set.js";

/** The created and rewritten files as decoded text, without line ends. Control characters are left as they are. */
export function renderReadableDiff(changes: ChangeSet): { path: string; to: string; hunks: Hunk[] }[] {
  return changes.files.flatMap((change) => {
    const rewrite = rewriteOf(change);
    if (!rewrite) return [];
    const hunks = findHunks(readableLines(rewrite.before), readableLines(rewrite.after));
    return { path: change.path, to: "to" in change ? change.to : change.path, hunks };
  });
}

export function readableLines(bytes: Buffer): string[] {
  const declared = declaredEncoding(bytes);
  const text = declared ? decode(bytes, declared) : decodeText(bytes).text;
  const lines = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}
