import type { Block } from "../../../python/outline/blocks.js";
import { isGlobal, type Outline } from "../../../python/outline/outline.js";
import type { Way } from "../accesses.js";
import { definitionsByName, type Exodus, leavingBlocks } from "../exodus.js";
import type { Home } from "../new-homes.js";

/** Where the names of one module are looked up once its code has parted. */
export interface Lookups {
  /** Names whose value can change, so that other modules must ask the owner each time: `counter.count`. */
  shared: Set<string>;
  /** Names that the module must go on binding. */
  kept: Set<string>;
  /** Those of them that may be found through its `__all__`, and so stay there. */
  listed: Set<string>;
  /** Names whose patches go to the one module that looks them up. */
  patched: Map<string, Home>;
  /** Built-in names that are patched, and now looked up in several modules. */
  scattered: string[];
}

export function noLookups(): Lookups {
  return { shared: new Set(), kept: new Set(), listed: new Set(), patched: new Map(), scattered: [] };
}

export function settleLookups(
  outline: Outline,
  exodus: Exodus,
  waysTo: (name: string) => ReadonlySet<Way>,
  hasRoom: (name: string, home: Home) => boolean,
): Lookups {
  const { from, departures } = exodus;
  const leaving = leavingBlocks(outline, exodus);
  const homeOf = ({ block }: { block: Block }) => leaving.get(block) ?? from;
  const used = new Set(
    [...leaving.keys()].flatMap((block) =>
      outline
        .usesIn(block)
        .filter(isGlobal)
        .map(({ head }) => head.name),
    ),
  );
  const declared = [...outline.scopes.module.variables.keys()].filter((name) =>
    outline.sitesOf(name).some(({ block }) => leaving.has(block)),
  );
  const needsSource = [...used].some((name) => definitionsByName(outline).has(name) && !departures.has(name));
  const lookups = noLookups();
  for (const name of new Set([...departures.keys(), ...used, ...declared])) {
    const ways = waysTo(name);
    const departure = departures.get(name);
    const owner = departure?.to ?? from;
    const uses = outline.globalUsesOf(name);
    const places = new Set([
      ...uses.filter(({ when }) => when === "call").map(homeOf),
      ...(ways.has("read") ? [owner] : []),
    ]);
    const [place = owner] = places;
    const mayFollow = (home: Home) =>
      home === from ? !needsSource && departure?.newName === name : hasRoom(name, home);
    const isBuiltIn = !outline.variable(name) && outline.facts.starImports.length === 0;
    const isPatched = ways.has("patch");
    const follows =
      isPatched &&
      places.size === 1 &&
      place !== owner &&
      mayFollow(place) &&
      (!departure || departure.newName === name);
    const isSpread = isPatched && !follows && [...places].some((home) => home !== owner);
    if (isBuiltIn && isSpread) lookups.scattered.push(name);
    else if (isSpread || ways.has("store") || ways.has("inflexible") || isUnsteady(outline, name)) {
      if (!isBuiltIn) lookups.shared.add(name);
    } else if (follows) lookups.patched.set(name, place);
    const stays = uses.some((use) => homeOf(use) === from);
    const [taker] = uses.map(homeOf).filter((home) => home !== from && hasRoom(name, home));
    const isImported = !departure && outline.sitesOf(name).length === 0 && outline.variable(name) !== undefined;
    if (isImported && ways.size === 1 && ways.has("path") && !stays && taker) lookups.patched.set(name, taker);
    const isAsked = [...ways].some((way) => !lookups.patched.has(name) || way === "copy" || way === "read");
    if (departure ? ways.has("inflexible") || lookups.patched.get(name) === from : isAsked || lookups.shared.has(name))
      lookups.kept.add(name);
  }
  return lookups;
}

/** Whether a name is bound again by a function, or may not be bound at all. An import of it would go stale, or fail. */
function isUnsteady(outline: Outline, name: string): boolean {
  if (outline.variable(name)?.bindings.some(({ scope }) => scope.parent)) return true;
  const blocks = definitionsByName(outline)
    .get(name)
    ?.blocks.filter((block) => outline.namesBoundBy(block).includes(name));
  const bindings = outline.facts.topLevel.bindings.get(name) ?? [];
  if (!blocks || blocks.some(({ kind }) => kind === "guard") || bindings.every(({ typesOnly }) => typesOnly))
    return false;
  const hasFallback = ({ statements }: Block) =>
    statements.some((each) => each.kind === "compound" && /^(?:else|except)$/.test(each.keyword));
  return bindings.every(({ conditional }) => conditional) && !(bindings.length > 1 && blocks.some(hasFallback));
}
