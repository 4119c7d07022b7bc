import { badInput } from "../errors.js";
import { LIMITS } from "../limits.js";
import { isEnvironment, isNeverOwn } from "./foreign-folders.js";
import { GitView } from "./git/git-view.js";
import { compilePatterns } from "./ignore-rules.js";
import { isSourcePath } from "./module-files.js";
import { isWithin, joinPath } from "./paths.js";
import type { Project } from "./project.js";

/** The project's own files, each list in order. */
export interface Scan {
  /** Python, stub and Cython sources. */
  sources: string[];
  /** All other files. */
  others: string[];
  /** Sources that git ignores, in folders where it sees anything. */
  ignoredSources: string[];
  /** Links of every kind. Links to files are also in the lists above; links to folders are never followed. */
  links: string[];
}

const scans = new WeakMap<Project, Scan>();

/** Walks the project once, leaving out environments, caches, other worktrees, and what is ignored or excluded. */
export function scanProject(project: Project, onFolder?: (sources: number) => void): Scan {
  const scan = scans.get(project) ?? walk(project, onFolder);
  scans.set(project, scan);
  return scan;
}

function walk(project: Project, onFolder?: (sources: number) => void): Scan {
  const { tree } = project;
  const scan: Scan = { sources: [], others: [], ignoredSources: [], links: [] };
  const excluded = project.exclude.length > 0 ? compilePatterns(project.exclude) : undefined;
  const git = new GitView(project.dir, tree);
  const isOtherWorktree = (folder: string) =>
    git.folder("").repository &&
    git.folder(folder).repository?.isLinkedWorktree &&
    !project.roots.some((root) => isWithin(root, folder));

  const visit = (folder: string, depth: number): void => {
    if (depth > LIMITS.folderDepth) {
      throw badInput(
        `folders are nested more than ${LIMITS.folderDepth} deep in ${folder.split("/", 3).join("/")}/...`,
        "Leave them out with --exclude.",
      );
    }
    const listing = tree.list(folder);
    if (!listing || (folder !== "" && isEnvironment(tree, folder))) return;
    if (folder !== "" && listing.entries.has(".git") && isOtherWorktree(folder)) return;
    onFolder?.(scan.sources.length);
    const here = git.folder(folder);
    const hasRules = here.layer !== undefined || here.hiddenBy !== undefined;
    listing.entries.forEach((kind, name) => {
      const path = joinPath(folder, name);
      const isLink = listing.links?.has(name);
      if (kind === "folder" && !isLink) {
        if (isNeverOwn(name)) return;
        if (!excluded?.ignores(`${path}/`) && !(hasRules && git.ignores(path, true, here))) visit(path, depth + 1);
        return;
      }
      if (name === ".git" || excluded?.ignores(path)) return;
      if (isLink) scan.links.push(path);
      // On a disk that is not its own, macOS keeps the attributes of `x.py` in `._x.py`.
      if (kind !== "file" || name.startsWith("._")) return;
      const ignored = hasRules && git.ignores(path, false, here);
      if (isSourcePath(name)) (ignored ? scan.ignoredSources : scan.sources).push(path);
      else if (!ignored) scan.others.push(path);
    });
  };

  visit("", 0);
  for (const paths of Object.values(scan)) paths.sort();
  return scan;
}

const PYTHON_SHEBANG = /^#!.*\b(?:python|pypy)[\d.]*\b/;

/** Whether a file with no Python suffix is a Python script all the same. */
export function isPythonScript(bytes: Buffer): boolean {
  return bytes[0] === 35 && PYTHON_SHEBANG.test(bytes.toString("latin1", 0, 200));
}
