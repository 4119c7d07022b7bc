import * as fs from "node:fs";
import { promisify } from "node:util";
import { errorCode } from "../errors.js";
import { clearReadOnly, makeWayForRename, whenClosed } from "./on-windows.js";

/** Every way in which a transaction touches the disk, so that tests can fail or stop each one. */
export interface FileSystem {
  /** Undefined when nothing is there. */
  lstat(path: string): fs.Stats | undefined;
  readdir(path: string): string[];
  /** Reads in pieces, which are valid only during the call to `take`. */
  read(path: string, take: (piece: Buffer) => void): void;
  readlink(path: string): Buffer;
  assertWritable(path: string): void;
  /** `create`, `copy`, `link` and `symlink` fail on any existing entry, so none writes through a link. */
  create(path: string, content: Buffer, mode: number): void;
  copy(from: string, to: string): void;
  link(from: string, to: string): void;
  /** Windows has one kind of link for files and one for folders: this is of the same kind as the link `like`. */
  symlink(target: Buffer, path: string, like: string): void;
  rename(from: string, to: string): void;
  unlink(path: string): void;
  mkdir(path: string, mode: number): void;
  rmdir(path: string): void;
  chmod(path: string, mode: number): void;
  lchown(path: string, uid: number, gid: number): void;
  lutimes(path: string, modified: Date): void;
  /** Resolves once the file, or the folder's list of names, would survive a power cut. */
  flush(path: string): Promise<void>;
}

const fsync = promisify(fs.fsync);
const piece = Buffer.allocUnsafeSlow(1024 * 1024);
/** Windows and some network file systems cannot flush a folder. */
const CANNOT_FLUSH = new Set(["EINVAL", "ENOTSUP", "EISDIR", "EPERM", "EACCES", "EBUSY"]);

/** Given none, Node looks for the target beside the new link. */
function kindOfLink(link: string): "dir" | undefined {
  return fs.existsSync(link) && fs.statSync(link).isDirectory() ? "dir" : undefined;
}

export const nodeFileSystem: FileSystem = {
  lstat: (path) => fs.lstatSync(path, { throwIfNoEntry: false }),
  readdir: (path) => fs.readdirSync(path),
  read(path, take) {
    const file = fs.openSync(path, "r");
    try {
      for (let size = fs.readSync(file, piece); size > 0; size = fs.readSync(file, piece)) {
        take(piece.subarray(0, size));
      }
    } finally {
      fs.closeSync(file);
    }
  },
  readlink: (path) => fs.readlinkSync(path, "buffer"),
  assertWritable: (path) => fs.accessSync(path, fs.constants.W_OK),
  create: (path, content, mode) => fs.writeFileSync(path, content, { flag: "wx", mode }),
  copy: (from, to) => fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL),
  link: (from, to) => fs.linkSync(from, to),
  symlink: (target, path, like) => fs.symlinkSync(target, path, kindOfLink(like)),
  rename: (from, to) =>
    whenClosed(
      () => fs.renameSync(from, to),
      () => makeWayForRename(from, to),
    ),
  unlink: (path) => whenClosed(() => fs.unlinkSync(path)),
  mkdir: (path, mode) => fs.mkdirSync(path, mode),
  rmdir: (path) =>
    whenClosed(
      () => fs.rmdirSync(path),
      () => clearReadOnly(path),
    ),
  chmod: (path, mode) => fs.chmodSync(path, mode),
  lchown: (path, uid, gid) => fs.lchownSync(path, uid, gid),
  lutimes: (path, modified) => fs.lutimesSync(path, modified, modified),
  async flush(path) {
    let file: number | undefined;
    try {
      file = fs.openSync(path, process.platform === "win32" ? "r+" : "r");
      await fsync(file);
    } catch (error) {
      if (!CANNOT_FLUSH.has(errorCode(error) ?? "")) throw error;
    } finally {
      if (file !== undefined) fs.closeSync(file);
    }
  },
};
