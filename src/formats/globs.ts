import { createRequire } from "node:module";
import { badInput } from "../errors.js";
import { LIMITS } from "../limits.js";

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
  const glob: typeof import("fast-glob") = createRequire(import.meta.url)("fast-glob");
  const options = { cwd, onlyFiles: only === "files", onlyDirectories: only === "folders", suppressErrors: true };
  // fast-glob passes these on to a regular expression, where `(a+)+` takes exponential time.
  const literal = pattern.replace(/\[[^\]/]+\]|[()|+{}]/g, (match) => (match.length > 1 ? match : `[${match}]`));
  return glob.sync(literal, { ...options, followSymbolicLinks: false, braceExpansion: false, extglob: false }).sort();
}
