import { lstatSync, readdirSync } from "node:fs";
import { posix, resolve } from "node:path";
import type { PicomatchOptions } from "picomatch";
import { badInput } from "../errors.js";
import { LIMITS } from "../limits.js";
import { picomatch } from "./libraries.js";

export function isGlob(pattern: string): boolean {
  return /[*?]/.test(pattern);
}

/** Matches `*` and `?` against a whole name, in time proportional to the two lengths multiplied. */
export function matchesGlob(pattern: string, name: string): boolean {
  let inPattern = 0;
  let star = -1;
  let resume = 0;
  for (let inName = 0; inName < name.length; ) {
    if (pattern[inPattern] === "*") [star, resume] = [inPattern++, inName];
    else if (pattern[inPattern] === "?" || pattern[inPattern] === name[inName])
      [inPattern, inName] = [inPattern + 1, inName + 1];
    else if (star >= 0) [inPattern, inName] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(inPattern));
}

/** Path patterns become regular expressions, whose time grows steeply with their wildcards. */
export function checkPathPattern(pattern: string, where: string): void {
  if (pattern.length > LIMITS.nameLength) {
    throw badInput(`${where}: this pattern is longer than ${LIMITS.nameLength} characters`, "Simplify it.");
  }
  const spanning = pattern.match(/(?:^|\/)\*\*+(?=\/)/g)?.length ?? 0;
  if (spanning > LIMITS.wildcardsInGlob) {
    throw badInput(
      `${where}: the pattern "${pattern}" has more than ${LIMITS.wildcardsInGlob} ** wildcards`,
      "Simplify it.",
    );
  }
}

export function expandGlob(pattern: string, cwd: string, only: "files" | "folders"): string[] {
  checkPathPattern(pattern, "glob");
  if (pattern.split("/").some((part) => (part.match(/\*+/g)?.length ?? 0) > LIMITS.wildcardsInGlob)) {
    throw badInput(
      `the pattern "${pattern}" has more than ${LIMITS.wildcardsInGlob} wildcards in one name`,
      "Simplify it.",
    );
  }
  const [, root = "", rest = ""] = /^((?:[A-Za-z]:)?\/)?(.*)$/s.exec(pattern) ?? [];
  const parts = rest.split("/").filter((part) => part !== "" && part !== ".");
  if (parts.at(-1) === "**") parts.push("*");
  const kindAt = (path: string) => attempt(() => lstatSync(resolve(cwd, path)));
  const paths = parts.reduce((found, part) => [...new Set(found.flatMap((path) => step(cwd, path, part)))], [root]);
  return paths.filter((path) => (only === "files" ? kindAt(path)?.isFile() : kindAt(path)?.isDirectory())).sort();
}

/** The paths that one component of a glob leads to. No wildcard matches a hidden name, and `**` enters no link. */
function step(cwd: string, folder: string, part: string): string[] {
  if (!/[*?[]/.test(part)) return [posix.join(folder, part)];
  const entries = attempt(() => readdirSync(resolve(cwd, folder), { withFileTypes: true })) ?? [];
  const matches = globMatcher(part, { dot: false, nobrace: true });
  const found = entries.filter((entry) => matches(entry.name) && (part !== "**" || entry.isDirectory()));
  const paths = found.map(({ name }) => posix.join(folder, name));
  return part === "**" ? [folder, ...paths.flatMap((path) => step(cwd, path, part))] : paths;
}

function attempt<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** Matches whole paths against `*`, `**`, `?`, `[...]` and `{a,b}`. Any other character stands for itself. */
export function globMatcher(pattern: string, options: PicomatchOptions = {}): (path: string) => boolean {
  // picomatch passes these on to a regular expression, where `(a+)+` takes exponential time.
  const plain = pattern.replace(/\[[^\]/]+\]|\\.|[()|+"]/g, (match) => (match.length > 1 ? match : `\\${match}`));
  const settings = { dot: true, noextglob: true, nonegate: true, posix: true, windows: false, ...options };
  const expression = plain === "" ? undefined : picomatch().makeRe(plain, settings);
  return (path) => expression?.test(path) ?? false;
}
