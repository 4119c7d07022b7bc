import { type PkgtreeError, refusal } from "../errors.js";
import { type Disk, explain, openDisk } from "./disk.js";
import type { FileSystem } from "./file-system.js";
import { underLock } from "./lock.js";
import { Pace, type PaceOptions } from "./pace.js";
import { listed, printable, UNDO_COMMAND } from "./path-wording.js";
import { requireWritable } from "./prepare.js";
import { restore } from "./restore.js";
import { latestJournal, loadJournal } from "./store.js";
import { STORE, UNFINISHED } from "./store-layout.js";
import { type Survey, survey } from "./survey.js";

export interface UndoOptions extends PaceOptions {
  fs?: FileSystem;
}

export interface Undone {
  title: string;
  /** How many of the migration's files were put back or removed. */
  restored: number;
  wasUnfinished: boolean;
  /** Moved files that were edited or deleted while the work lay unfinished. An edited one returns with its edits. */
  notRestored: string[];
  /** Files and folders that were added since to folders that the migration made. They stay where they are. */
  leftBehind: string[];
}

/** Undoes the latest migration, or the unfinished work. A signal stops it only until the first change. */
export async function undoLast(projectDir: string, options: UndoOptions = {}): Promise<Undone> {
  const disk = openDisk(projectDir, options.fs);
  if (!hasStore(disk)) throw nothingToUndo();
  return underLock(disk, async () => {
    const path = latestJournal(disk);
    if (!path) throw nothingToUndo();
    const journal = loadJournal(disk, path);
    const title = printable(journal.title);
    const wasUnfinished = path === UNFINISHED;
    const found = await survey(disk, journal, wasUnfinished ? "interrupted" : "finished", new Pace(options));
    if (found.conflicts.size > 0) throw laterWork(title, found, wasUnfinished);
    requireWritable(disk, foldersToChange(found));

    if (!wasUnfinished) disk.rename(path, UNFINISHED);
    try {
      await disk.flush(STORE);
      await restore(disk, journal, found, options.onProgress);
    } catch (error) {
      const message = `${explain(error).message} The undo is unfinished.`;
      throw refusal(message, `Remove the cause, then run ${UNDO_COMMAND} again.`);
    }
    return {
      title,
      restored: found.restored,
      wasUnfinished,
      notRestored: found.notRestored.map(printable),
      leftBehind: found.leftBehind.sort().map(printable),
    };
  });
}

function hasStore(disk: Disk): boolean {
  try {
    return disk.lstat(STORE) !== undefined;
  } catch (error) {
    throw explain(error);
  }
}

function foldersToChange({ view, withdrawals, returns, emptiedFolders }: Survey): string[] {
  return view.foldersHolding([...[...withdrawals, ...returns].flatMap(({ path }) => path ?? []), ...emptiedFolders]);
}

function nothingToUndo(): PkgtreeError {
  return refusal(
    "There is nothing to undo in this project.",
    "Use -C DIR if the migration was made in another folder.",
  );
}

function laterWork(title: string, { conflicts }: Survey, wasUnfinished: boolean): PkgtreeError {
  const files = listed([...conflicts].map(([path, what]) => `${path} (${what})`));
  const remedy = wasUnfinished
    ? "Move those files out of the project"
    : "Save that work elsewhere and put those files as the migration left them";
  return refusal(
    `Undoing "${title}" would overwrite work done since, so nothing was changed:${files}`,
    `${remedy}, then run ${UNDO_COMMAND} again.`,
  );
}
