import type { Block } from "../../python/outline/blocks.js";
import { isGlobal, type Outline } from "../../python/outline/outline.js";
import { type Definition, definitionsIn } from "../../python/outline/top-definitions.js";
import type { Home } from "./new-homes.js";
import type { NameMove } from "./redirect/fates.js";
import { registrationIn } from "./registrations.js";

export interface Departure {
  to: Home;
  newName: string;
}

/** All that leaves one module, or is renamed in it, by old name. */
export interface Exodus {
  from: Home;
  departures: Map<string, Departure>;
}

export function movesOf({ from, departures }: Exodus): NameMove[] {
  return [...departures].map(([name, { to, newName }]) => ({
    from: { module: from.module, name },
    to: { module: to.module, name: newName },
  }));
}

/** The module itself, and each destination once. */
export function homesOf({ from, departures }: Exodus): Home[] {
  return [...new Set([from, ...[...departures.values()].map(({ to }) => to)])];
}

const definitions = new WeakMap<Outline, Map<string, Definition>>();

export function definitionsByName(outline: Outline): Map<string, Definition> {
  const known =
    definitions.get(outline) ??
    new Map(
      definitionsIn(outline).flatMap((definition) => definition.names.map((name) => [name, definition] as const)),
    );
  definitions.set(outline, known);
  return known;
}

/** Where each block that leaves goes, in source order. */
export function leavingBlocks(outline: Outline, { from, departures }: Exodus): Map<Block, Home> {
  const byName = definitionsByName(outline);
  const leaving = [...departures].flatMap(([name, { to }]) =>
    to.file === from.file ? [] : (byName.get(name)?.blocks ?? []).map((block) => [block, to] as const),
  );
  const homes = new Map(leaving);
  const stays = (name: string) => byName.has(name) && (departures.get(name)?.to ?? from) === from;
  const leansOnModule = (name: string) =>
    byName
      .get(name)
      ?.blocks.some((block) =>
        outline.usesIn(block).some((use) => use.when === "load" && isGlobal(use) && stays(use.head.name)),
      );
  for (const block of outline.blocks) {
    const { table, entered = [] } = (!homes.has(block) && registrationIn(outline, block)) || {};
    const [to, ...others] = new Set(entered.map((name) => departures.get(name)?.to ?? from));
    // A table of the module's own is best filled there, unless the module cannot import what is entered.
    if (
      table !== undefined &&
      to &&
      to !== from &&
      others.length === 0 &&
      (!stays(table) || entered.some(leansOnModule))
    )
      homes.set(block, to);
  }
  return new Map([...homes].sort(([a], [b]) => a.start - b.start));
}
