import { escapeRegex } from "../../../formats/python-regex.js";
import type { Candidate, Dialect, Rule } from "../../../references/patterns/selection.js";
import type { Journey } from "./journeys.js";

function separatorOf({ spells }: Dialect): string {
  return spells === "paths" ? "/" : ".";
}

export function keyOf({ spells }: Dialect, { path, module }: Candidate): string {
  return spells === "paths" ? path : (module ?? "");
}

/** A pattern with some part of a file's old name exchanged for the new one. The most general comes first. */
export function translations(dialect: Dialect, pattern: string, { was, is }: Journey): string[] {
  const separator = separatorOf(dialect);
  const partsOf = (file: Candidate) =>
    (dialect.spells === "paths" ? file.path.replace(/\.\w+$/, "") : keyOf(dialect, file)).split(separator);
  const [old, fresh] = [partsOf(was), partsOf(is)];
  const written = (dialect.spells === "modules" && /\\+\./.exec(pattern)?.[0]) || separator;
  const sameAtEnd = sharedLength(old.toReversed(), fresh.toReversed());
  const sameAtStart = sharedLength(old, fresh);
  const found: string[] = [];
  for (let tail = sameAtEnd; tail >= 0; tail--) {
    for (let head = 0; head <= sameAtStart; head++) {
      const [from = "", to = ""] = [old, fresh].map((parts) => parts.slice(head, parts.length - tail).join(written));
      if (to === "" || from === to) continue;
      if (from === "" && head === 0) found.push(pattern.replace(/^!?\^?\/?/, (lead) => lead + to + written));
      const word = new RegExp(`(?<![\\w-])${escapeRegex(from)}(?![\\w-])`, "g");
      for (const { index } of from === "" ? [] : pattern.matchAll(word))
        found.push(pattern.slice(0, index) + to + pattern.slice(index + from.length));
    }
  }
  return found;
}

function sharedLength(one: string[], other: string[]): number {
  const index = one.findIndex((part, at) => part !== other[at]);
  return index < 0 ? one.length : index;
}

/** Patterns for the folders around a file's new place, the outermost first. A module counts as its own package. */
export function folderPatterns(dialect: Dialect, file: Candidate): string[] {
  const separator = separatorOf(dialect);
  const parts = keyOf(dialect, file).split(separator);
  const folders = dialect.spells === "paths" ? parts.slice(0, -1) : parts;
  return folders.map((_, index) => dialect.all(parts.slice(0, index + 1).join(separator)));
}

/** Whether a pattern takes a file for where it lies, and not for its name. */
export function takesNeighbours({ matches }: Rule, { path, module }: Candidate): boolean {
  return matches({ path: path.replace(/[^/]*?(?=\.\w+$|$)/, "zq"), module: module?.replace(/[^.]*$/, "zq") });
}
