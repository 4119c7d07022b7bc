import type { Block } from "../../../python/outline/blocks.js";
import { isGlobal, type Outline } from "../../../python/outline/outline.js";
import type { Definition } from "../../../python/outline/top-definitions.js";
import { definitionsByName, type Exodus, leavingBlocks } from "../exodus.js";
import type { Home } from "../new-homes.js";
import { isAlsoImported, isDunder } from "./select.js";

/** The names of the module that some blocks use. */
function namesUsedBy(outline: Outline, blocks: Iterable<Block>): string[] {
  return [...blocks].flatMap((block) => outline.usesIn(block).flatMap((use) => (isGlobal(use) ? [use.head.name] : [])));
}

/** The private definitions that the leaving code needs, however indirectly, and all the names that they use together. */
export function findHelpers(
  outline: Outline,
  exodus: Exodus,
  isOnlyRun = false,
): { helpers: Set<Definition>; used: Set<string> } {
  const helpers = new Set<Definition>();
  const used = new Set(namesUsedBy(outline, leavingBlocks(outline, exodus).keys()));
  for (const name of used) {
    const definition = definitionsByName(outline).get(name);
    if (!definition?.names.every((each) => isPrivate(outline, each, isOnlyRun) && !exodus.departures.has(each)))
      continue;
    const needs = namesUsedBy(outline, definition.blocks);
    // These mean the module in which they stand.
    if (
      definition.blocks.some(({ kind }) => kind === "guard") ||
      needs.some((each) => isDunder(each) || each === "globals")
    )
      continue;
    helpers.add(definition);
    for (const each of [...needs, ...definition.names]) used.add(each);
  }
  return { helpers, used };
}

/** In a script that nothing imports, every name is. */
function isPrivate(outline: Outline, name: string, isOnlyRun: boolean): boolean {
  return (
    (isOnlyRun || name.startsWith("_")) &&
    !isDunder(name) &&
    !isAlsoImported(outline, name) &&
    !outline.facts.publicNames?.names.has(name)
  );
}

/** Sends each helper with the code that uses it, if all of that goes to one place. Helpers may use each other. */
export function takeHelpersAlong(
  outline: Outline,
  exodus: Exodus,
  helpers: Iterable<Definition>,
  mayGo: (name: string, to: Home) => boolean,
): void {
  const homes = leavingBlocks(outline, exodus);
  const open = new Set([...helpers].flatMap(({ blocks }) => blocks));
  const usersOf = ({ names }: Definition) =>
    names.flatMap((name) => [...outline.globalUsesOf(name), ...outline.sitesOf(name)].map(({ block }) => block));
  // A helper's home only ever goes from none to a destination, and from there to the module itself.
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const helper of helpers) {
      const outside = usersOf(helper).filter((block) => !helper.blocks.includes(block));
      const [only, ...others] = new Set(
        outside.flatMap((block) => homes.get(block) ?? (open.has(block) ? [] : exodus.from)),
      );
      const home = only && (others.length > 0 || !helper.names.every((name) => mayGo(name, only)) ? exodus.from : only);
      if (!home || homes.get(helper.blocks[0] as Block) === home) continue;
      for (const block of helper.blocks) homes.set(block, home);
      hasChanged = true;
    }
  }
  for (const { names, blocks } of helpers) {
    const to = homes.get(blocks[0] as Block);
    if (to && to !== exodus.from) for (const name of names) exodus.departures.set(name, { to, newName: name });
  }
}
