import type { Stats } from "node:fs";
import { refusal } from "../errors.js";
import { flushFolders } from "./apply.js";
import { type Disk, isUntouched, tolerating } from "./disk.js";
import type { Journal } from "./journal.js";
import { Pace, type PaceOptions } from "./pace.js";
import { printable } from "./path-wording.js";
import { parentOf, withAncestors } from "./safe-paths.js";
import { STORE, UNFINISHED, vacatedMark, vaultOf } from "./store-layout.js";
import type { Survey } from "./survey.js";
import { applyAttributes, removeIfPresent, transfer } from "./transfer.js";

const STILL_IN_USE = ["ENOTEMPTY", "EEXIST", "ENOENT"];

/** Runs a write backwards, from a survey without conflicts. Stopped anywhere, a new survey takes it up again. */
export async function restore(
  disk: Disk,
  journal: Journal,
  survey: Survey,
  onProgress?: PaceOptions["onProgress"],
): Promise<void> {
  const pace = new Pace({ onProgress }, survey.withdrawals.length + survey.returns.length);
  await withdraw(disk, survey, pace);
  if (survey.isVacated) {
    await flushFolders(disk, journal);
    disk.unlink(vacatedMark(journal.migration));
    await disk.flush(vaultOf(journal.migration));
  }
  remakeFolders(disk, journal, survey);
  for (const { slot, path, replaces } of survey.returns) {
    if (path !== undefined) {
      requireAsSurveyed(disk, path, replaces);
      await transfer(disk, slot, path);
    }
    // Renaming one hard link over another leaves both.
    if (path === undefined || replaces) removeIfPresent(disk, slot);
    await pace.step();
  }
  await flushFolders(disk, journal);
  disk.unlink(UNFINISHED);
  // The tree is restored and flushed. Should a power cut bring the journal back, undoing it again changes nothing.
  await disk.flush(STORE).catch(() => {});
}

async function withdraw(disk: Disk, { view, litter, withdrawals, emptiedFolders }: Survey, pace: Pace): Promise<void> {
  for (const path of litter) {
    // Another user's Python may have made it, which is no reason to withhold the sources.
    tolerating([...STILL_IN_USE, "EACCES", "EPERM"], () => (view.isFolder(path) ? disk.rmdir : disk.unlink)(path));
  }
  for (const { path, slot } of withdrawals) {
    requireAsSurveyed(disk, path, view.at(path));
    if (slot) await transfer(disk, path, slot);
    else disk.unlink(path);
    await pace.step();
  }
  for (const path of emptiedFolders) tolerating(STILL_IN_USE, () => disk.rmdir(path));
}

/** Every folder is real before any link returns, so no later path can lead through one. */
function remakeFolders(disk: Disk, journal: Journal, survey: Survey): void {
  const removed = new Map(journal.removedFolders.map((folder) => [folder.path, folder]));
  const parents = survey.returns.map(({ path }) => parentOf(path ?? ""));
  for (const path of withAncestors([...removed.keys(), ...parents])) {
    const stats = disk.lstat(path);
    if (stats && !stats.isDirectory()) throw changedMeanwhile(path);
    const attributes = removed.get(path);
    if (!stats) disk.mkdir(path, attributes?.mode ?? 0o777);
    // An empty one may be from an attempt that stopped right here. Any other is in use, and keeps its mode.
    if (attributes && (!stats || disk.readdir(path).length === 0)) applyAttributes(disk, path, attributes);
  }
}

function requireAsSurveyed(disk: Disk, path: string, surveyed: Stats | undefined): void {
  if (!isUntouched(surveyed, disk.lstat(path))) throw changedMeanwhile(path);
}

function changedMeanwhile(path: string): Error {
  return refusal(printable(`${path} changed while files were being put back.`));
}
