import { realpathSync } from "node:fs";
import { dirname, isAbsolute, parse, relative, resolve, sep } from "node:path";

/*
 * Inside pkgtree a path is relative to the project and uses `/`. The project itself is "", and what lies outside
 * starts with `..` (or is absolute, on another Windows drive or share).
 */

export function joinPath(folder: string, name: string): string {
  return folder && name ? `${folder}/${name}` : folder || name;
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** `a` and `a/b` for `a/b/c`. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.indexOf("/"); end >= 0; end = path.indexOf("/", end + 1)) folders.push(path.slice(0, end));
  return folders;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function isOutside(path: string): boolean {
  return path === ".." || path.startsWith("../") || isAbsolute(path);
}

/** Whether `path` is `folder` or lies inside it. */
export function isWithin(path: string, folder: string): boolean {
  if (folder === "") return !isOutside(path);
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/");
}

/** `path` without the `folder` that it lies in. */
export function pathWithin(path: string, folder: string): string {
  return folder === "" ? path : path.slice(folder.length + 1);
}

/** Turns a path as a person or a file wrote it, Windows separators included, into a project path. */
export function toProjectPath(projectDir: string, written: string, from = projectDir): string {
  const absolute = resolve(from, written.replaceAll("\\", "/"));
  const within = (folder: string) => wayBetween(folder, absolute).replaceAll(sep, "/");
  const path = within(projectDir);
  const alias = isOutside(path) && (isAbsolute(written) || from !== projectDir) && aliasAbove(absolute, projectDir);
  return alias ? within(alias) : path;
}

/** Node would climb from one share of a server to another with `..`, which Windows stops at the share. */
function wayBetween(folder: string, path: string): string {
  const isOtherVolume = sep !== "/" && parse(resolve(folder)).root.toLowerCase() !== parse(path).root.toLowerCase();
  return isOtherVolume ? path : relative(folder, path);
}

/** The project under another name: /tmp for /private/tmp on macOS, another case, or a mapped drive on Windows. */
function aliasAbove(absolute: string, projectDir: string): string | undefined {
  const project = realPath(projectDir);
  for (let folder = absolute; ; folder = dirname(folder)) {
    if (realPath(folder) === project) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

/** With links resolved, if it exists and its drive can say. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

export function toAbsolutePath(projectDir: string, path: string): string {
  return resolve(projectDir, path).replaceAll(sep, "/");
}
