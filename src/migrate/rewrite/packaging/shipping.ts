import { posix } from "node:path";
import type { Draft } from "../files/embedded/draft.js";
import type { MovedModule, Renames } from "../files/renames.js";

export function parentName(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf(".")));
}

/** The package that holds a module's code, and those above it, parents first. */
export function packagesHolding(name: string, isPackage: boolean): string[] {
  const parts = name.split(".").slice(0, isPackage ? undefined : -1);
  return parts.map((_, index) => parts.slice(0, index + 1).join("."));
}

/** The moved modules that this packaging file could ship. Another project's file, such as an example's, has none. */
export function ownModules(draft: Draft): MovedModule[] {
  const folder = posix.dirname(draft.file);
  return draft.renames.modules.filter(({ fromPath }) => folder === "." || fromPath.startsWith(`${folder}/`));
}

/** The shim of a package serves all that was inside it, so only the outermost old name keeps a file. */
export function hasShim(renames: Renames, name: string): boolean {
  const parent = parentName(name);
  return renames.keepsOldNames && (parent === "" || renames.name(parent) === undefined);
}

/** `fnmatch` with `*` alone, as setuptools applies it to package names. */
export function matchesPattern(name: string, pattern: string): boolean {
  const [first = "", ...others] = pattern.split("*");
  const last = others.pop();
  if (last === undefined) return name === pattern;
  if (!name.startsWith(first)) return false;
  let at = first.length;
  for (const piece of others) {
    at = name.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return name.length - last.length >= at && name.endsWith(last);
}
