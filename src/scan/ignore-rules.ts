import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { checkPathPattern } from "../formats/globs.js";
import { joinPath, pathWithin, toProjectPath } from "./paths.js";
import type { Project } from "./project.js";
import { hasAccents } from "./spelling.js";
import { optionalText } from "./text-file.js";

/** One `.gitignore`, linked to those of the folders above. */
export interface IgnoreRules {
  matcher: Ignore;
  /** Turns a project path into one relative to the file's folder. */
  relativize(path: string): string;
  outer: IgnoreRules | undefined;
}

export function compilePatterns(patterns: readonly string[]): Ignore {
  const spellings = patterns.flatMap((each) =>
    hasAccents(each) ? [each.normalize("NFC"), each.normalize("NFD")] : each,
  );
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(spellings);
}

function readRules(
  project: Project,
  file: string,
  relativize: IgnoreRules["relativize"],
  outer: IgnoreRules | undefined,
) {
  const patterns = optionalText(project.tree, file)?.split(/\r\n?|\n/);
  if (!patterns?.some((pattern) => pattern && !pattern.startsWith("#"))) return outer;
  for (const [index, pattern] of patterns.entries())
    if (!pattern.startsWith("#")) checkPathPattern(pattern, `${file}:${index + 1}`);
  return { matcher: compilePatterns(patterns), relativize, outer };
}

export function rulesIn(project: Project, folder: string, outer: IgnoreRules | undefined): IgnoreRules | undefined {
  return readRules(project, joinPath(folder, ".gitignore"), (path) => pathWithin(path, folder), outer);
}

/** The rules that the repository around the project lays on it. They are dropped if they ignore all of it. */
export function inheritedRules(project: Project): IgnoreRules | undefined {
  const folders = [project.dir];
  for (let dir = project.dir; !existsSync(join(dir, ".git")); folders.unshift(dir)) {
    if (dirname(dir) === dir) return undefined;
    dir = dirname(dir);
  }
  let rules: IgnoreRules | undefined;
  for (const [index, dir] of folders.entries()) {
    const prefix = relative(dir, project.dir).replaceAll(sep, "/");
    const names = [...(index === 0 ? [".git/info/exclude"] : []), ...(prefix ? [".gitignore"] : [])];
    for (const name of names) {
      rules = readRules(project, toProjectPath(project.dir, name, dir), (path) => joinPath(prefix, path), rules);
    }
  }
  return folders.length > 1 && isIgnored(rules, "__init__.py") ? undefined : rules;
}

/** A folder's path ends in `/`. */
export function isIgnored(innermost: IgnoreRules | undefined, path: string): boolean {
  for (let rules = innermost; rules; rules = rules.outer) {
    const { ignored, unignored } = rules.matcher.test(rules.relativize(path));
    if (ignored || unignored) return ignored;
  }
  return false;
}
