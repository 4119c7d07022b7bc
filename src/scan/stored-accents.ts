import { joinPath } from "./paths.js";
import type { FileTree } from "./tree.js";

export function hasAccents(text: string): boolean {
  return /[^ -~]/.test(text);
}

/** A path as the tree spells it. A file system may store an accent apart from its letter, while people type one character. */
export function asStored(tree: FileTree, path: string): string {
  if (!hasAccents(path) || path.startsWith("/")) return path;
  return path.split("/").reduce((folder, name) => {
    const entries = tree.list(folder)?.entries;
    const stored = [name, name.normalize("NFC"), name.normalize("NFD")].find((each) => entries?.has(each));
    return joinPath(folder, stored ?? name);
  }, "");
}
