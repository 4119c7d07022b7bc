import { type PkgtreeError, refusal } from "../errors.js";
import { apply, STEPS_PER_FILE } from "./apply.js";
import type { ChangeSet } from "./change-set.js";
import { type Disk, explain, openDisk } from "./disk.js";
import type { FileSystem } from "./file-system.js";
import type { Journal } from "./journal.js";
import { underLock } from "./lock.js";
import { Pace, type PaceOptions } from "./pace.js";
import { listed, UNDO_COMMAND } from "./path-wording.js";
import { type Prepared, prepare } from "./prepare.js";
import { restore } from "./restore.js";
import { nameOf } from "./safe-paths.js";
import { beginJournal, nextMigration } from "./store.js";
import { journalOf, STORE, UNFINISHED, vaultOf } from "./store-layout.js";
import { survey } from "./survey.js";
import { transfer } from "./transfer.js";
import { runVerify, type VerifyOptions } from "./verify.js";

export interface WriteOptions extends PaceOptions, VerifyOptions {
  /** A shell command, run in the project after the write. Unless it succeeds, everything is put back. */
  verify?: string;
  fs?: FileSystem;
}

/** Makes all of the changes or none. `journal` is relative to the project. */
export async function writeChanges(
  projectDir: string,
  changes: ChangeSet,
  options: WriteOptions = {},
): Promise<{ journal: string }> {
  const disk = openDisk(projectDir, options.fs);
  return underLock(disk, async () => {
    if (disk.lstat(UNFINISHED)) {
      throw refusal("An earlier migration was interrupted.", `Run ${UNDO_COMMAND} to put its files back first.`);
    }
    const prepared = await begin(disk, changes, options);
    const { journal } = prepared;
    const pace = new Pace(options, STEPS_PER_FILE * journal.files.length);
    try {
      await apply(disk, prepared, pace);
      await pace.breathe();
      if (options.verify !== undefined) await runVerify(disk.root, options.verify, options);
      disk.rename(UNFINISHED, journalOf(journal.migration));
      await disk.flush(STORE);
    } catch (error) {
      throw await rollBack(disk, journal, error);
    }
    return { journal: journalOf(journal.migration) };
  });
}

async function begin(disk: Disk, changes: ChangeSet, options: WriteOptions): Promise<Prepared> {
  try {
    const prepared = await prepare(disk, changes, nextMigration(disk), new Pace(options));
    await beginJournal(disk, prepared.journal);
    return prepared;
  } catch (error) {
    throw withOutcome(error, "Nothing was changed.");
  }
}

function withOutcome(error: unknown, outcome: string, hint?: string): PkgtreeError {
  const cause = explain(error);
  return refusal(`${cause.message}${cause.message.includes("\n") ? "\n" : " "}${outcome}`, hint ?? cause.hint);
}

/** Returns the error to report: the cause, and the state in which the project is left. */
async function rollBack(disk: Disk, journal: Journal, cause: unknown): Promise<PkgtreeError> {
  const kept: string[] = [];
  const keptNote = () => (kept.length > 0 ? `\nFiles that changed meanwhile were set aside:${listed(kept)}` : "");
  try {
    if (disk.lstat(journalOf(journal.migration))) disk.rename(journalOf(journal.migration), UNFINISHED);
    if (!disk.lstat(UNFINISHED)) {
      const outcome = `Nothing can be put back, because something deleted ${STORE} during the migration.`;
      return withOutcome(cause, outcome, "Restore the project from version control or a backup.");
    }
    let found = await survey(disk, journal, "failed", new Pace());
    if (found.conflicts.size > 0) {
      // A formatter in the --verify command, say, must neither prevent the rollback nor lose what it wrote.
      for (const path of [...found.conflicts.keys()].sort().reverse()) {
        const aside = `${vaultOf(journal.migration)}/kept-${kept.length}-${nameOf(path).slice(-50)}.saved`;
        await transfer(disk, path, aside);
        kept.push(`${path} is now ${aside}`);
      }
      found = await survey(disk, journal, "failed", new Pace());
      if (found.conflicts.size > 0) throw refusal("Something is still changing the files.");
    }
    await restore(disk, journal, found);
    const exceptions = listed(found.notRestored);
    const rest = exceptions ? `, except for edits and deletions made meanwhile to:${exceptions}` : ".";
    return withOutcome(cause, `Everything was put back${rest}${keptNote()}`);
  } catch (error) {
    const outcome = `Putting the files back failed too. ${explain(error).message}${keptNote()}`;
    return withOutcome(cause, outcome, `Remove the cause, then run ${UNDO_COMMAND}.`);
  }
}
