import { createHash } from "node:crypto";
import type { Stats } from "node:fs";
import { resolve, sep } from "node:path";
import { causeOf, errorCode, isPkgtreeError, type PkgtreeError, refusal } from "../errors.js";
import { type FileSystem, nodeFileSystem } from "./file-system.js";
import { printable } from "./path-wording.js";
import { STORE } from "./store-layout.js";

/** A file system that takes paths relative to the project, and whose errors say which path failed. */
export type Disk = FileSystem & { root: string };
type Fault = Error & { projectPath?: string };

export function openDisk(projectDir: string, fs: FileSystem = nodeFileSystem): Disk {
  const root = resolve(projectDir);
  const blame = (error: unknown, path: string): never => {
    if (error instanceof Error) (error as Fault).projectPath = path;
    throw error;
  };
  const onPath =
    <Rest extends unknown[], Result>(operation: (path: string, ...rest: Rest) => Result) =>
    (path: string, ...rest: Rest): Result => {
      try {
        // The separator makes "" mean the folder, even when the project is reached through a link.
        return operation.call(fs, root + sep + path, ...rest);
      } catch (error) {
        return blame(error, path);
      }
    };
  const onPair = (operation: (from: string, to: string) => void) => (from: string, to: string) => {
    try {
      operation.call(fs, root + sep + from, root + sep + to);
    } catch (error) {
      blame(error, from.startsWith(`${STORE}/`) ? to : from);
    }
  };
  return {
    root,
    lstat: onPath(fs.lstat),
    readdir: onPath(fs.readdir),
    read: onPath(fs.read),
    readlink: onPath(fs.readlink),
    assertWritable: onPath(fs.assertWritable),
    create: onPath(fs.create),
    copy: onPair(fs.copy),
    link: onPair(fs.link),
    symlink: (target, path, like) => onPath((full) => fs.symlink(target, full, root + sep + like))(path),
    rename: onPair(fs.rename),
    unlink: onPath(fs.unlink),
    mkdir: onPath(fs.mkdir),
    rmdir: onPath(fs.rmdir),
    chmod: onPath(fs.chmod),
    lchown: onPath(fs.lchown),
    lutimes: onPath(fs.lutimes),
    flush: (path) => fs.flush(root + sep + path).catch((error) => blame(error, path)),
  };
}

const CLOSE_IT = "Close any program or shell that has it open, check its permissions, then run the command again.";
const ALLOW_LINKS = "Turn on Developer Mode, which allows making links, then run the command again.";
const NEXT_STEPS: Record<string, string> = {
  ENOSPC: "Free some disk space, then run the command again.",
  EDQUOT: "Free some disk space, then run the command again.",
  EBUSY: CLOSE_IT,
  EACCES: "Check its permissions and those of its folder, then run the command again.",
  EPERM: "Check its permissions and those of its folder, then run the command again.",
};

export function explain(error: unknown): PkgtreeError {
  if (isPkgtreeError(error)) return error;
  const path = (error as Fault | undefined)?.projectPath;
  const subject = path === undefined ? "Cannot go on" : `Cannot use ${path || "the project folder"}`;
  const cause = errorCode(error) === "ENOTEMPTY" ? "it is no longer empty" : causeOf(error);
  return refusal(printable(`${subject}: ${cause}.`), nextStepAfter(error));
}

function nextStepAfter(error: unknown): string {
  const code = errorCode(error) ?? "";
  // Windows reports an open file, and a link that the user may not make, as something that may not be touched.
  if (process.platform === "win32" && ["EPERM", "EACCES"].includes(code)) {
    return (error as NodeJS.ErrnoException).syscall === "symlink" ? ALLOW_LINKS : CLOSE_IT;
  }
  return NEXT_STEPS[code] ?? "Remove the cause, then run the command again.";
}

/** Whether the operation succeeded. Errors with other codes are thrown. */
export function tolerating(codes: readonly string[], operation: () => void): boolean {
  try {
    operation();
    return true;
  } catch (error) {
    if (codes.includes(errorCode(error) ?? "")) return false;
    throw error;
  }
}

const FLUSHES_AT_ONCE = 32;

/** Concurrent flushes share the file system's own commits. All have settled by the time that one's error is thrown. */
export async function flushAll(disk: Disk, paths: Iterable<string>): Promise<void> {
  const waiting = [...new Set(paths)];
  const flushRest = async () => {
    for (let path = waiting.pop(); path !== undefined; path = waiting.pop()) await disk.flush(path);
  };
  for (const outcome of await Promise.allSettled(Array.from({ length: FLUSHES_AT_ONCE }, flushRest))) {
    if (outcome.status === "rejected") throw outcome.reason;
  }
}

export const fileFingerprint = (content: Buffer): string =>
  `file:${createHash("sha256").update(content).digest("hex")}`;
export const linkFingerprint = (target: string): string => `link:${target}`;

/** Identifies content in a way that survives copying the project. Undefined for folders, pipes and devices. */
export function fingerprint(disk: Disk, path: string, stats: Stats): string | undefined {
  if (stats.isSymbolicLink()) return linkFingerprint(disk.readlink(path).toString());
  if (!stats.isFile()) return undefined;
  const hash = createHash("sha256");
  disk.read(path, (piece) => hash.update(piece));
  return `file:${hash.digest("hex")}`;
}

/** A cheap last look, for the moment between reading a file and replacing it. */
export function isUntouched(seen: Stats | undefined, now: Stats | undefined): boolean {
  return seen?.ino === now?.ino && seen?.size === now?.size && seen?.mtimeMs === now?.mtimeMs;
}
