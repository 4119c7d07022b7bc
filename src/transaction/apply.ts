import { refusal } from "../errors.js";
import { type Disk, flushAll, isUntouched, tolerating } from "./disk.js";
import { everyPath, isInPlace, isPlainMove, type Journal } from "./journal.js";
import type { Pace } from "./pace.js";
import { printable } from "./path-wording.js";
import { type Prepared, type Step, stale } from "./prepare.js";
import { newSlot, oldSlot, STORE, vacatedMark, vaultOf } from "./store-layout.js";
import { applyAttributes, copyDurably, transfer } from "./transfer.js";
import { TreeView } from "./tree-view.js";

/** Each file is staged, taken out and put in. */
export const STEPS_PER_FILE = 3;
const NO_HARD_LINKS = ["EXDEV", "EPERM", "ENOTSUP", "ENOSYS", "EMLINK", "EACCES", "EINVAL", "EISDIR"];

/** Carries out a journalled write. Every original leaves before anything arrives, so no order of moves matters. */
export async function apply(disk: Disk, prepared: Prepared, pace: Pace): Promise<void> {
  await stage(disk, prepared, pace);
  await vacate(disk, prepared, pace);
  await fill(disk, prepared, pace);
}

/** Makes every rename so far survive a power cut. */
export function flushFolders(disk: Disk, journal: Journal): Promise<void> {
  return flushAll(disk, [vaultOf(journal.migration), ...new TreeView(disk).foldersHolding(everyPath(journal))]);
}

async function stage(disk: Disk, { journal, steps }: Prepared, pace: Pace): Promise<void> {
  const unflushed = ["", STORE, vaultOf(journal.migration)];
  for (const [index, { content, attributes, before }] of steps.entries()) {
    const slot = newSlot(journal.migration, index);
    if (typeof content === "string") {
      disk.symlink(Buffer.from(content), slot, before?.path ?? slot);
    } else if (content) {
      disk.create(slot, content, attributes?.mode ?? 0o666);
      unflushed.push(slot);
    }
    if (content !== undefined && attributes) applyAttributes(disk, slot, attributes);
    await pace.step();
  }
  await flushAll(disk, unflushed);
}

function requireUntouched(disk: Disk, { original }: Step, path: string): void {
  const now = disk.lstat(path);
  if (!isUntouched(original, now)) throw stale(path, now ? "has changed" : "has vanished");
}

async function vacate(disk: Disk, { journal, steps }: Prepared, pace: Pace): Promise<void> {
  for (const [index, step] of steps.entries()) {
    if (step.before) {
      const { path } = step.before;
      const slot = oldSlot(journal.migration, index);
      requireUntouched(disk, step, path);
      // A saved original must not share its inode with another name, through which it could later change.
      const isShared = step.original?.nlink !== 1 && !isPlainMove(step);
      if (isInPlace(step)) {
        const canLink = !isShared && step.original?.isFile();
        if (!canLink || !tolerating(NO_HARD_LINKS, () => disk.link(path, slot))) await copyDurably(disk, path, slot);
      } else if (isShared) {
        await copyDurably(disk, path, slot);
        await disk.flush(vaultOf(journal.migration));
        disk.unlink(path);
      } else {
        await transfer(disk, path, slot);
      }
    }
    await pace.step();
  }
  for (const { path } of journal.removedFolders) disk.rmdir(path);
  await flushFolders(disk, journal);
  disk.create(vacatedMark(journal.migration), Buffer.alloc(0), 0o666);
  await disk.flush(vaultOf(journal.migration));
}

async function fill(disk: Disk, { journal, steps, newFolders }: Prepared, pace: Pace): Promise<void> {
  for (const { path, attributes } of newFolders) {
    if (!tolerating(["EEXIST"], () => disk.mkdir(path, attributes?.mode ?? 0o777))) throw taken(path);
    if (attributes) applyAttributes(disk, path, attributes);
  }
  for (const [index, step] of steps.entries()) {
    if (step.after) {
      const { path } = step.after;
      if (isInPlace(step)) requireUntouched(disk, step, path);
      else if (disk.lstat(path)) throw taken(path);
      await transfer(disk, (isPlainMove(step) ? oldSlot : newSlot)(journal.migration, index), path);
    }
    await pace.step();
  }
  await flushFolders(disk, journal);
}

function taken(path: string): Error {
  return refusal(
    printable(`${path} has appeared during the write, or differs only in case from another new name.`),
    "Check the new names, then run the command again.",
  );
}
