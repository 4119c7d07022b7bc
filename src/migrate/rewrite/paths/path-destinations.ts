import { posix } from "node:path";
import { isOutside, parentPath, toAbsolutePath } from "../../../scan/paths.js";
import { kindOf } from "../../../scan/tree.js";
import type { ModuleMap } from "../../moves/module-map.js";

/** Where a path must lead afterwards. A folder that its files all leave for one other is taken to go with them. */
export function destinationOf({ relocation, planned, before }: ModuleMap, path: string): string {
  if (isOutside(path)) return path;
  const moved = relocation.newPath(path);
  if (moved !== path || kindOf(planned, path) || kindOf(before.project.tree, path) !== "folder") return moved;
  const leaving = [...relocation.pathMoves.values()].filter(({ from }) => parentPath(from) === path);
  const [only, another] = new Set(leaving.map(({ to }) => parentPath(to)));
  return another === undefined ? (only ?? path) : path;
}

/** The names that lead from a folder to a path, with `..` where they must. */
export function namesBetween({ before }: ModuleMap, folder: string, path: string): string[] {
  const [from, to] = [folder, path].map((each) => toAbsolutePath(before.project.dir, each)) as [string, string];
  return posix.relative(`/${from}`, `/${to}`).split("/").filter(Boolean);
}
