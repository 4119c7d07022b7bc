import { readlinkSync } from "node:fs";
import { isAbsolute, join, posix } from "node:path";
import { parentPath, toAbsolutePath, toProjectPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import { isLink } from "../../scan/tree.js";
import type { FileChange } from "../../transaction/change-set.js";
import type { Relocation } from "./relocation.js";

/** The project path that a link names. */
export function targetOfLink({ dir }: Project, link: string): { written: string; path: string } {
  const written = readlinkSync(join(dir, link));
  return { written, path: toProjectPath(dir, written, join(dir, parentPath(link))) };
}

/** Keeps every link pointing at what it pointed at, whichever of the two moves. */
export function relinks(project: Project, relocation: Relocation): FileChange[] {
  const moved = [...relocation.files.keys()].filter((path) => isLink(project.tree, path));
  return [...new Set([...scanProject(project).links, ...moved])].flatMap((path): FileChange[] => {
    const { written, path: target } = targetOfLink(project, path);
    const to = relocation.newPath(path);
    const wanted = toAbsolutePath(project.dir, relocation.newPath(target));
    const folder = toAbsolutePath(project.dir, parentPath(to));
    if (toProjectPath(project.dir, written, folder) === relocation.newPath(target)) return [];
    const after = isAbsolute(written) ? wanted : posix.relative(folder, wanted) || ".";
    return [{ kind: "relink", path, to, before: written, after }];
  });
}
