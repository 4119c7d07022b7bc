import type { Outline } from "../../python/outline/outline.js";
import { lookUp, type Use } from "../../python/scopes/scopes.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isSourcePath } from "../../scan/module-files.js";

/** Whether a local variable would hide a name of the module from one of some uses. */
export function isHidden(name: string, uses: readonly Use[]): boolean {
  return uses.some(({ scope }) => lookUp(name, scope, Number.POSITIVE_INFINITY)?.scope.parent);
}

/** Whether a module can bind a name without changing what any other name in it means. */
export function isFreeIn(resolver: Resolver, outline: Outline, name: string): boolean {
  if (outline.variable(name) || outline.globalUsesOf(name).some(({ when }) => when !== "doctest")) return false;
  const { path } = outline.facts;
  return !isSourcePath(path) || resolver.members.find(resolver.moduleAt(path), name).kind === "missing";
}

/** The first candidate that fits, or else the last with underscores added. */
export function firstFitting(candidates: readonly string[], fits: (name: string) => boolean): string {
  let name = candidates.find(fits);
  for (let longer = `${candidates.at(-1)}_`; name === undefined; longer += "_") if (fits(longer)) name = longer;
  return name;
}

/** Names for a module, or for something in it, where its own is taken. */
export function aliasesFor(dotted: string): string[] {
  const parts = dotted.split(".");
  return [parts.slice(-1), parts.slice(-2)].map((each) => each.join("_"));
}
