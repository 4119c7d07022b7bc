import { existsSync, lstatSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type FileSystem, nodeFileSystem } from "../../src/transaction/file-system.js";

export type Operation = keyof FileSystem;

export const systemError = (code: string) => Object.assign(new Error(`${code}: injected`), { code });
export const changesTheDisk = (name: Operation) =>
  !["lstat", "readdir", "read", "readlink", "assertWritable", "flush"].includes(name);

/** Calls `before` ahead of each operation. It may throw, or alter the arguments. */
export function watched(before: (name: Operation, args: unknown[]) => void, base = nodeFileSystem): FileSystem {
  const entries = Object.entries(base).map(([name, operation]) => {
    const run = (...args: unknown[]) => {
      before(name as Operation, args);
      return operation(...args);
    };
    return [name, name === "flush" ? async (path: string) => run(path) : run];
  });
  return Object.fromEntries(entries);
}

/** For tests of what a process leaves behind, where only a power cut could tell the difference. */
export const unflushed: FileSystem = { ...nodeFileSystem, flush: async () => {} };

export interface Sabotage {
  fs: FileSystem;
  struck: boolean;
}

function failHalfway(name: Operation, [path, content, mode]: unknown[], code: string): never {
  if (name === "create" && Buffer.isBuffer(content) && content.length > 0) {
    nodeFileSystem.create(String(path), content.subarray(0, content.length >> 1), Number(mode));
  }
  throw systemError(code);
}

/** One operation fails, reads and flushes included. */
export function failingAt(position: number, base = unflushed): Sabotage {
  let count = 0;
  const sabotage = {
    struck: false,
    fs: watched((name, args) => {
      if (count++ !== position) return;
      sabotage.struck = true;
      failHalfway(name, args, "EIO");
    }, base),
  };
  return sabotage;
}

/** Nothing happens from the given change on, as after SIGKILL. */
export function stoppingAt(position: number, base = unflushed, isCounting = () => true): Sabotage {
  let count = 0;
  const sabotage = {
    struck: false,
    fs: watched((name, args) => {
      if (sabotage.struck) throw systemError("ESTOPPED");
      if (!changesTheDisk(name) || !isCounting() || count++ !== position) return;
      sabotage.struck = true;
      failHalfway(name, args, "ESTOPPED");
    }, base),
  };
  return sabotage;
}

/** A simulated stop leaves the lock of a process that is in fact alive: this one. */
export function dropLocks(root: string): void {
  const store = join(root, ".pkgtree");
  for (const name of existsSync(store) ? readdirSync(store) : []) {
    if (name.startsWith("lock-")) rmSync(join(store, name));
  }
}

/** As if `.pkgtree` and the sources were on different mounts. */
export const acrossMounts = watched((name, args) => {
  if (name !== "rename" && name !== "link") return;
  const [from, to] = args.map((path) => String(path).includes("/.pkgtree/"));
  if (from !== to) throw systemError("EXDEV");
}, unflushed);

/** Ignores case and keeps it, like macOS and Windows. */
export function ignoringCase(root: string): FileSystem {
  const spelledAsOnDisk = (path: string): string => {
    if (path.length <= root.length + 1) return path;
    const folder = spelledAsOnDisk(dirname(path));
    const names = existsSync(folder) && lstatSync(folder).isDirectory() ? readdirSync(folder) : [];
    return join(folder, names.find((name) => name.toLowerCase() === basename(path).toLowerCase()) ?? basename(path));
  };
  return watched((_, args) => {
    for (const [index, arg] of args.entries()) if (typeof arg === "string") args[index] = spelledAsOnDisk(arg);
  }, unflushed);
}
