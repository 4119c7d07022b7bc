import { baseName, parentPath } from "../../scan/paths.js";
import { type FileTree, kindOf } from "../../scan/tree.js";
import type { ChangeSet } from "../../transaction/change-set.js";

/** The files that a migration writes, by their paths afterwards. */
export interface Arrivals {
  /** The file that each is treated like: itself before it moved, the module that a shim replaces, or the one that it was split from. */
  origins: Map<string, string>;
  created: Map<string, Buffer>;
  edited: string[];
  /** Folders that become or cease to be packages, which may change the fate of all inside them. */
  recastFolders: Set<string>;
}

export function arrivalsOf(before: FileTree, { files }: ChangeSet): Arrivals {
  const arrivals: Arrivals = { origins: new Map(), created: new Map(), edited: [], recastFolders: new Set() };
  for (const change of files) {
    if (change.kind === "edit") {
      arrivals.edited.push(change.path);
      continue;
    }
    const path = "to" in change ? change.to : change.path;
    if ("to" in change && kindOf(before, change.path) === "file") arrivals.origins.set(path, change.path);
    if (change.kind === "create") {
      const origin = kindOf(before, path) === "file" && change.content.length > 0 ? path : change.modeOf;
      arrivals.created.set(path, change.content);
      if (origin !== undefined) arrivals.origins.set(path, origin);
    }
    for (const end of [path, change.path])
      if (baseName(end) === "__init__.py") arrivals.recastFolders.add(parentPath(end));
  }
  return arrivals;
}
