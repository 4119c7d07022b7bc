import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { badInput, causeOf } from "../errors.js";
import { valueAt } from "../formats/toml-file.js";
import { DiskTree } from "./disk-tree.js";
import { realPath, toProjectPath } from "./paths.js";
import { optionalToml } from "./text-file.js";
import { findMembers, isPackaged, polylithRoots } from "./workspace.js";

/** No workspace around them takes these over. A migration must be found again where it was made, to be undone. */
const FINAL_MARKERS = [".git", "pkgtree.toml", ".pkgtree"];
const PACKAGING_MARKERS = ["pyproject.toml", "setup.py"];

const holdsAny = (dir: string, names: readonly string[]) => names.some((name) => existsSync(join(dir, name)));

export function findProjectDir(directory: string | undefined): string {
  if (directory !== undefined) {
    const dir = resolve(directory.replaceAll("\\", "/"));
    try {
      if (statSync(dir).isDirectory()) return realPath(dir);
    } catch (error) {
      throw badInput(`the project folder ${directory} cannot be opened: ${causeOf(error)}`);
    }
    throw badInput(`the project folder ${directory} is a file`);
  }
  const start = process.cwd();
  for (let dir = start; ; dir = dirname(dir)) {
    if (holdsAny(dir, FINAL_MARKERS)) return dir;
    if (holdsAny(dir, PACKAGING_MARKERS)) return workspaceAround(dir) ?? dir;
    if (dirname(dir) === dir) return start;
  }
}

/** The workspace of which a folder is a member, unless it has settings for pkgtree of its own. */
function workspaceAround(member: string): string | undefined {
  for (let dir = member; dirname(dir) !== dir && !holdsAny(dir, [".git"]); ) {
    dir = dirname(dir);
    if (!holdsAny(dir, ["pyproject.toml", "workspace.toml", ".git"]) || !isWorkspaceOf(dir, member)) continue;
    return valueAt(optionalToml(new DiskTree(member), "pyproject.toml"), "tool", "pkgtree") ? undefined : dir;
  }
  return undefined;
}

function isWorkspaceOf(dir: string, memberDir: string): boolean {
  const tree = new DiskTree(dir);
  const pyproject = optionalToml(tree, "pyproject.toml");
  const members = findMembers(dir, tree, pyproject);
  const member = members.find(({ folder }) => folder === toProjectPath(dir, memberDir));
  if (!member) return false;
  if (member.isDeclared || polylithRoots(tree, pyproject)) return true;
  // A home folder may be a repository of settings, around projects that have nothing to do with each other.
  const isHome = [process.env.HOME, process.env.USERPROFILE].some((home) => home && realPath(home) === realPath(dir));
  const isRepository = holdsAny(dir, [".git"]) && !isHome;
  return isRepository && (members.length > 1 || isPackaged(tree, "", pyproject));
}
