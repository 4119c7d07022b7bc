import { posix } from "node:path";
import { LIMITS } from "../../limits.js";
import { parentPath } from "../paths.js";
import { anyOf, fnmatchSource, pathSource } from "../wildcards.js";

/** A written path in the one spelling that builds use: no `.` in it, no slash at its end, and "" for the folder itself. */
export function tidyPath(written: string): string {
  const path = posix.normalize(written).replace(/\/$/, "");
  return path === "." ? "" : path;
}

/** A pattern beyond the limits, whose matching could take very long, selects nothing. */
export function isTame(pattern: string): boolean {
  return pattern.length <= LIMITS.nameLength && pattern.split("**").length - 1 <= LIMITS.wildcardsInGlob;
}

/** Patterns as Python's `glob` reads them. */
export class Globs {
  private readonly expression: RegExp;
  private readonly folders = new Map<string, boolean>();

  constructor(patterns: readonly string[], skipsHidden = false) {
    this.expression = anyOf(patterns.filter(isTame).map((pattern) => pathSource(tidyPath(pattern), skipsHidden)));
  }

  matches(path: string): boolean {
    return this.expression.test(path);
  }

  /** Whether a path matches, or a folder above it. */
  covers(path: string): boolean {
    if (this.matches(path)) return true;
    if (path === "") return false;
    const folder = parentPath(path);
    const isCovered = this.folders.get(folder) ?? this.covers(folder);
    this.folders.set(folder, isCovered);
    return isCovered;
  }
}

/** Patterns as Python's `fnmatch` reads them. */
export function fnmatcher(patterns: readonly string[]): (text: string) => boolean {
  const expression = anyOf(patterns.filter(isTame).map(fnmatchSource));
  return (text) => expression.test(text);
}

/** No backend ships bytecode. */
export function isBytecode(file: string): boolean {
  return /\.py[co]$|(?:^|\/)__pycache__\//.test(file);
}
