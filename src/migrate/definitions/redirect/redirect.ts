import { isPkgtreeError } from "../../../errors.js";
import { applyEdits, type Edit } from "../../../formats/edit.js";
import { decodeText, encode } from "../../../python/encoding.js";

import type { Inventory } from "../../../references/inventory.js";
import { baseName } from "../../../scan/paths.js";
import type { Migration } from "../../migration.js";
import type { Note } from "../../note.js";
import type { Renames } from "../../rewrite/files/renames.js";
import { rewriteOtherFile } from "../../rewrite/files/rewrite.js";
import { setupScriptRewrite } from "../../rewrite/rewrite-setup-script.js";
import type { Address } from "../addresses.js";
import type { Revision } from "../revision.js";
import type { Fates } from "./fates.js";
import { redirectFile } from "./redirect-file.js";
import { StringRedirect } from "./redirect-strings.js";
import { renamesOfDefinitions, type Texts } from "./renamed-definitions.js";

export interface Redirected {
  /** The Python files whose imports and uses were looked into. */
  files: string[];
  counts: Omit<Migration["counts"], "provedImports">;
  /** What each rewritten name in a string must reach. */
  targets: (Address & { file: string; line: number })[];
  notes: Note[];
}

/**
 * Points every kind of reference to some definitions at their new homes. It goes by the names alone, so the
 * definitions may have moved already, or lie in a library. It must be the first step of the revision.
 */
export function redirectReferences(revision: Revision, fates: Fates, inventory: Inventory, texts: Texts): Redirected {
  const { importers, names, redirection } = fates;
  const { sources } = names.resolver.project;
  const starred = redirection.moves.flatMap(({ from }) => importers.withStarOf(from.module));
  const mentioning = importers.mentioning(fates.words);
  const files = [...new Set([...mentioning.filter((file) => fates.mayConcern(file)), ...starred])];
  const result: Redirected = {
    files,
    counts: { imports: 0, uses: 0, strings: 0, otherReferences: 0 },
    targets: [],
    notes: [],
  };
  const renames = renamesOfDefinitions(fates, texts);
  const edits = new Map<string, Edit[]>();
  for (const file of files) {
    const work = redirectFile(fates, sources.get(file));
    edits.set(file, work.edits);
    result.counts.imports += work.counts.imports;
    result.counts.uses += work.counts.uses;
  }
  for (const file of inventory.python.filter((each) => texts.finder.inFile(each))) {
    const work = new StringRedirect(fates, texts, renames, file);
    const made = edits.get(file) ?? [];
    // A quoted annotation and an example are both text and code. A statement that is added moves with its use.
    const isClear = (edit: Edit) => !made.some(({ start, end }) => start <= edit.end && edit.start <= end);
    const clear = work.edits.filter(isClear);
    edits.set(file, [...made, ...clear]);
    result.counts.strings += clear.length;
    result.targets.push(...work.targets.map((target) => ({ ...target, file })));
    result.notes.push(...work.notes);
  }
  for (const file of mentioning.filter((each) => baseName(each) === "setup.py")) {
    const work = setupScriptRewrite(file, sources.get(file).source, renames);
    edits.set(file, [...(edits.get(file) ?? []).filter((edit) => !work.holds(edit)), ...work.edits]);
    result.counts.strings += work.edits.length;
    result.notes.push(...work.notes);
  }
  for (const file of importers.mentioning(fates.words, inventory.untouchable)) {
    const [edit] = redirectFile(fates, sources.get(file)).edits;
    const message = "this file needs rewriting, but git ignores it or it lies behind a link or in an archive";
    const line = edit && sources.get(file).source.lineOf(edit.start);
    if (line)
      result.notes.push({ kind: "unreadable", file, line, message, advice: "update it by hand, or at its source" });
  }
  revision.edit(edits);
  revision.replace(new Map(inventory.others.flatMap((file) => redirectOther(fates, renames, file, result))));
  return result;
}

function redirectOther(
  { names, mentions }: Fates,
  renames: Renames,
  file: string,
  result: Redirected,
): [string, Buffer][] {
  const note = (message: string) =>
    result.notes.push({ kind: "unreadable", file, line: 1, message, advice: "search it for the old names by hand" });
  try {
    const before = names.resolver.project.tree.read(file);
    if (!mentions.some(before, () => true)) return [];
    const { text, encoding } = decodeText(before);
    const { edits, notes } = rewriteOtherFile(file, text, renames);
    result.notes.push(...notes);
    if (edits.length === 0) return [];
    const after = encode(text, encoding)?.equals(before) ? encode(applyEdits(text, edits), encoding) : undefined;
    if (after) result.counts.otherReferences += edits.length;
    else note(`this file names a moved definition, but its encoding (${encoding.name}) cannot hold the change`);
    return after ? [[file, after]] : [];
  } catch (error) {
    if (!isPkgtreeError(error)) throw error;
    note("this file cannot be read");
    return [];
  }
}
