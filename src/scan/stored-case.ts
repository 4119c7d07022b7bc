import { isOutside, joinPath } from "./paths.js";
import { asStored } from "./stored-accents.js";
import type { FileTree } from "./tree.js";

/** A folder of the import path, as the tree spells it. Python leaves finding it to a disk that may ignore case. */
export function folderAsStored(tree: FileTree, written: string): string {
  const path = asStored(tree, written);
  if (path === "" || isOutside(path) || !tree.list(path)) return path;
  return path.split("/").reduce((folder, name) => {
    const entries = tree.list(folder)?.entries;
    if (!entries || entries.has(name)) return joinPath(folder, name);
    return joinPath(folder, [...entries.keys()].find((each) => each.toLowerCase() === name.toLowerCase()) ?? name);
  }, "");
}
