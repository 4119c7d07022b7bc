import { baseName, parentPath } from "./paths.js";

/** What a name in a folder is once links are followed. A broken link, a pipe or a device is `other`. */
export type EntryKind = "file" | "folder" | "other";

export interface Listing {
  entries: Map<string, EntryKind>;
  /** Those entries that are links. */
  links?: Set<string>;
}

/** All that the resolver knows of the world: the disk, read lazily, or the disk with a migration laid over it. */
export interface FileTree {
  /** Undefined when there is no such folder. */
  list(folder: string): Listing | undefined;
  /** Throws a `PkgtreeError` that names the cause. The bytes may be put in `room`, to spare an allocation. */
  read(file: string, room?: Buffer): Buffer;
  /** A quick test that spares listing a folder. On a disk that ignores case, so does this. */
  mayHold?(path: string): boolean;
}

export function kindOf(tree: FileTree, path: string): EntryKind | undefined {
  if (path === "" || path.endsWith("..")) return tree.list(path) && "folder";
  return tree.list(parentPath(path))?.entries.get(baseName(path));
}

export function isLink(tree: FileTree, path: string): boolean {
  return tree.list(parentPath(path))?.links?.has(baseName(path)) ?? false;
}

export function namesIn(tree: FileTree, folder: string): string[] {
  return [...(tree.list(folder)?.entries.keys() ?? [])].sort();
}
