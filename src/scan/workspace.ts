import { isGlob, matchesGlob } from "../formats/globs.js";
import { isTable, stringsIn, type TomlTable, valueAt } from "../formats/toml-file.js";
import { isEnvironment, isNeverOwn } from "./foreign-folders.js";
import { GitView } from "./git/git-view.js";
import { hasInit } from "./module-files.js";
import { baseName, isOutside, isWithin, joinPath, toProjectPath } from "./paths.js";
import { optionalText, optionalToml } from "./text-file.js";
import type { FileTree } from "./tree.js";

/** A folder with packaging metadata of its own. */
export interface MemberFolder {
  folder: string;
  pyproject: TomlTable | undefined;
  /** Whether the workspace's settings name it. */
  isDeclared: boolean;
}

/** A project inside the project. */
export interface Member extends MemberFolder {
  /** What its own files search first. Those that it would install are among the project's roots too. */
  roots: string[];
}

/** As deep as `libs/partners/search`. */
const DEEPEST_MEMBER = 3;

/** A project in one of these is a sample, a copy or a template, and is a member only if it is declared. */
const NO_MEMBERS = new Set(
  (
    "test tests testing testdata test_data test-data fixtures example examples sample samples doc docs template " +
    "templates vendor vendored _vendor third_party third-party thirdparty external build dist static media"
  ).split(" "),
);

/** The members that a workspace declares, and the other projects in its repository, in order of their folders. */
export function findMembers(dir: string, tree: FileTree, pyproject: TomlTable | undefined): MemberFolder[] {
  const workspace = (key: string) =>
    ["uv", "rye", "hatch"]
      .flatMap((tool) => stringsIn(valueAt(pyproject, "tool", tool, "workspace", key)))
      .flatMap((pattern) => foldersMatching(tree, toProjectPath(dir, pattern)));
  const declared = new Set([
    ...workspace("members"),
    ...pathDependencies(pyproject).map((to) => toProjectPath(dir, to)),
  ]);
  const excluded = workspace("exclude");
  const git = new GitView(dir, tree);
  const found = projectsBelow(tree, "", DEEPEST_MEMBER).filter((folder) => !git.ignores(folder, true));
  return [...new Set([...declared, ...found])].sort().flatMap((folder) => {
    if (folder === "" || isOutside(folder) || excluded.some((each) => isWithin(folder, each))) return [];
    const own = optionalToml(tree, `${folder}/pyproject.toml`);
    const isDeclared = declared.has(folder);
    const isMember = (isDeclared && own !== undefined) || isPackaged(tree, folder, own);
    return isMember ? [{ folder, pyproject: own, isDeclared }] : [];
  });
}

/** The innermost member that holds a path. */
export function memberOf<Each extends MemberFolder>(members: readonly Each[], path: string): Each | undefined {
  return members.findLast(({ folder }) => isWithin(path, folder));
}

/** Whether a folder's metadata describes a project, and not only the settings of tools. */
export function isPackaged(tree: FileTree, folder: string, pyproject: TomlTable | undefined): boolean {
  if (pyproject?.project ?? pyproject?.["build-system"] ?? valueAt(pyproject, "tool", "poetry")) return true;
  return /\b(?:setuptools|distutils)\b/.test(optionalText(tree, joinPath(folder, "setup.py")) ?? "");
}

/** The folders that hold the bricks of a polylith workspace; undefined for any other project. */
export function polylithRoots(tree: FileTree, pyproject: TomlTable | undefined): string[] | undefined {
  const settings = [optionalToml(tree, "workspace.toml"), pyproject]
    .map((table) => valueAt(table, "tool", "polylith"))
    .find((table) => valueAt(table, "namespace") !== undefined);
  if (!settings) return undefined;
  // In the `tdd` theme each brick has a `src` and a `test` folder of its own.
  return ["bases", "components"].flatMap((kind) =>
    foldersMatching(tree, valueAt(settings, "structure", "theme") === "loose" ? kind : `${kind}/*/src`),
  );
}

function pathDependencies(pyproject: TomlTable | undefined): string[] {
  return [valueAt(pyproject, "tool", "uv", "sources"), valueAt(pyproject, "tool", "poetry", "dependencies")]
    .flatMap((table) => (isTable(table) ? Object.values(table).flat() : []))
    .flatMap((source) => stringsIn(valueAt(source, "path")));
}

/** It stays out of packages, so that it costs a few listings however large the project is. */
function projectsBelow(tree: FileTree, folder: string, depth: number): string[] {
  const isUnwanted = (path: string) => NO_MEMBERS.has(baseName(path)) || tree.mayHold?.(`${path}/__init__.py`);
  return ownFoldersIn(tree, folder, isUnwanted).flatMap((path) => {
    const entries = tree.list(path)?.entries;
    if (!entries || entries.has(".git") || hasInit(tree, path)) return [];
    const deeper = depth > 1 ? projectsBelow(tree, path, depth - 1) : [];
    return entries.has("pyproject.toml") || entries.has("setup.py") ? [path, ...deeper] : deeper;
  });
}

function ownFoldersIn(tree: FileTree, folder: string, isUnwanted?: (path: string) => unknown): string[] {
  const listing = tree.list(folder);
  const found: string[] = [];
  listing?.entries.forEach((kind, name) => {
    if (kind !== "folder" || /^[.{]/.test(name) || listing.links?.has(name)) return;
    const path = joinPath(folder, name);
    if (!isNeverOwn(name) && !isUnwanted?.(path) && !isEnvironment(tree, path)) found.push(path);
  });
  return found.sort();
}

function foldersMatching(tree: FileTree, pattern: string): string[] {
  const below = (folder: string): string[] => [folder, ...ownFoldersIn(tree, folder).flatMap(below)];
  const step = (folder: string, part: string) => {
    if (part === "**") return below(folder);
    if (!isGlob(part)) return tree.list(joinPath(folder, part)) ? [joinPath(folder, part)] : [];
    return ownFoldersIn(tree, folder).filter((path) => matchesGlob(joinPath(folder, part), path));
  };
  return pattern.split("/").reduce((found, part) => [...new Set(found.flatMap((folder) => step(folder, part)))], [""]);
}
