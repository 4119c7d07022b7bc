import { refusal } from "../../../errors.js";
import { outlineOf } from "../../../python/outline/outline.js";
import { type Inventory, refuseIfUnreadable, takeInventory } from "../../../references/inventory.js";
import { StringFinder } from "../../../references/names/string-finder.js";
import { CodeBase } from "../../../references/values/code-base.js";
import type { Resolver } from "../../../resolve/resolver.js";
import type { MigrationOptions } from "../../migration.js";
import { groups } from "../../note.js";
import { keyOf, ModuleNames } from "../addresses.js";
import { type Exodus, movesOf } from "../exodus.js";
import { Importers } from "../importers.js";
import type { Home } from "../new-homes.js";
import { Fates, type Redirection } from "../redirect/fates.js";
import { findHelpers } from "./helpers.js";
import { whoMustLoad } from "./loading.js";
import { type Prepared, prepare } from "./prepare-sources.js";
import { Room } from "./room.js";
import { type PlacedRequest, selectDefinitions } from "./select.js";
import { amongStubs, type StubMoves } from "./stubs.js";
import { spelledAfter } from "./survey-module.js";

/** All that is settled before anything is edited. */
export interface Decided extends StubMoves {
  plans: Prepared[];
  fates: Fates;
  inventory: Inventory;
  finder: StringFinder;
}

/** Works out what goes where, and where each name is then looked up. */
export function decide(before: Resolver, requests: readonly PlacedRequest[], options: MigrationOptions): Decided {
  const exoduses = groups(requests, ({ from }) => from.file)
    .map((group) => selectDefinitions(before, group))
    .filter(({ departures }) => departures.size > 0);
  const room = new Room(before, exoduses);
  room.check();
  const sources = exoduses.map(({ from }) => from.module);
  const names = new ModuleNames(before, sources);
  const inventory = readProject(before, requests, options);
  const importers = new Importers(names, inventory.python);
  const words = wordsOfStrings(names, importers, exoduses);
  const finder = new StringFinder(new CodeBase(before, inventory.python), { words });
  const strings = inventory.python.flatMap((file) => finder.inFile(file)?.names ?? []);
  const plans = exoduses.map((exodus) => prepare(names, importers, room, exodus, strings));
  const fates = new Fates(names, importers, redirectionOf(names, importers, plans, options));
  return { ...amongStubs(before.project, exoduses), plans, fates, inventory, finder };
}

function readProject(
  before: Resolver,
  requests: readonly PlacedRequest[],
  { onProgress }: MigrationOptions,
): Inventory {
  const homes = [...new Set(requests.flatMap(({ from, to }) => [from, to]))].flatMap(({ file, missingInits }) =>
    missingInits ? [] : [file],
  );
  const inventory = takeInventory(before, homes, (done, total) => onProgress?.("Reading", done, total));
  const { python } = inventory;
  refuseIfUnreadable(before.project, python);
  const locked = homes.find((file) => !python.includes(file));
  if (locked) throw refusal(`${locked} is excluded, or lies behind a link, so it cannot be rewritten`);
  return inventory;
}

function wordsOfStrings(names: ModuleNames, importers: Importers, exoduses: readonly Exodus[]): Set<string> {
  return new Set(
    exoduses.flatMap((exodus) => {
      const { used } = findHelpers(outlineOf(names.resolver.project.sources.get(exodus.from.file)), exodus);
      return [...exodus.departures.keys(), ...spelledAfter(importers, names, exodus.from.module, used)];
    }),
  );
}

function redirectionOf(
  names: ModuleNames,
  importers: Importers,
  plans: readonly Prepared[],
  { shims }: MigrationOptions,
): Redirection {
  const loaders = new Map(plans.map(({ exodus }) => [exodus.from.module, whoMustLoad(names, importers, exodus)]));
  const arrivals = plans.flatMap(({ exodus: { from, departures } }) =>
    [...departures].map(([name, departure]) => ({ from, name, ...departure })),
  );
  const isListed = ({ from }: { from: Home }) => names.resolver.project.sources.get(from.file).publicNames?.complete;
  const starrable = groups(arrivals, ({ to }) => to.file).filter((group) =>
    group.every(
      (each) => each.to.missingInits && each.from === group[0].from && each.name === each.newName && isListed(each),
    ),
  );
  return {
    moves: plans.flatMap(({ exodus }) => movesOf(exodus)),
    patches: new Map(
      plans.flatMap(({ exodus, lookups }) =>
        [...lookups.patched].map(
          ([name, { module }]) => [keyOf({ module: exodus.from.module, name }), { module, name }] as const,
        ),
      ),
    ),
    mustLoad: (file, module) => loaders.get(module)?.(file) ?? false,
    takesStar: new Set(starrable.map(([{ to }]) => to.module)),
    keepsOffers: shims === true,
  };
}
