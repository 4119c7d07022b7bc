import type { Stats } from "node:fs";
import { type Disk, tolerating } from "./disk.js";
import { inFolder, parentOf } from "./safe-paths.js";
import { PARTIAL } from "./store-layout.js";

export interface Attributes {
  mode: number;
  uid: number;
  gid: number;
}

export function attributesOf(stats: Stats): Attributes {
  // Windows gives a folder 666. An undo from WSL, or of a copy, would make one that nobody can enter.
  const mode = process.platform === "win32" && stats.isDirectory() ? 0o755 : stats.mode & 0o7777;
  return { mode, uid: stats.uid, gid: stats.gid };
}

const NOT_ALLOWED = ["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"];

/** Only root may give a file away, though others may still be able to keep its group. */
export function applyAttributes(disk: Disk, path: string, { mode, uid, gid }: Attributes): void {
  const now = disk.lstat(path);
  const isOwnedAlike = now?.uid === uid && now.gid === gid;
  if (!isOwnedAlike && !tolerating(NOT_ALLOWED, () => disk.lchown(path, uid, gid))) {
    tolerating(NOT_ALLOWED, () => disk.lchown(path, -1, gid));
  }
  if (!now || now.isSymbolicLink() || (isOwnedAlike && attributesOf(now).mode === mode)) return;
  tolerating(NOT_ALLOWED, () => disk.chmod(path, mode));
}

export function removeIfPresent(disk: Disk, path: string): void {
  tolerating(["ENOENT"], () => disk.unlink(path));
}

function clearPartialBeside(disk: Disk, path: string): string {
  const partial = inFolder(parentOf(path), PARTIAL);
  removeIfPresent(disk, partial);
  return partial;
}

/** The file appears complete or not at all. */
export async function writeDurably(disk: Disk, path: string, content: string): Promise<void> {
  const partial = clearPartialBeside(disk, path);
  disk.create(partial, Buffer.from(content), 0o666);
  await disk.flush(partial);
  disk.rename(partial, path);
}

/** Copies a file or link with its mode, owner and time. The copy appears complete or not at all. */
export async function copyDurably(disk: Disk, from: string, to: string): Promise<void> {
  const partial = clearPartialBeside(disk, to);
  const stats = disk.lstat(from);
  if (stats?.isSymbolicLink()) disk.symlink(disk.readlink(from), partial, from);
  else disk.copy(from, partial);
  if (stats) {
    tolerating(NOT_ALLOWED, () => disk.lutimes(partial, stats.mtime));
    applyAttributes(disk, partial, attributesOf(stats));
  }
  if (stats?.isFile()) await disk.flush(partial);
  disk.rename(partial, to);
}

/** A rename that also crosses a mount point inside the project, where a crash may leave the file in both places. */
export async function transfer(disk: Disk, from: string, to: string): Promise<void> {
  if (tolerating(["EXDEV"], () => disk.rename(from, to))) return;
  await copyDurably(disk, from, to);
  await disk.flush(parentOf(to));
  disk.unlink(from);
}
