import { refusal } from "../../errors.js";
import { outlineOf } from "../../python/outline/outline.js";
import { type Inventory, refuseIfUnreadable, takeInventory } from "../../references/inventory.js";
import { StringFinder } from "../../references/names/string-finder.js";
import { CodeBase } from "../../references/values/code-base.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isInitFile } from "../../scan/module-files.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { keepFrameworksOf } from "../frameworks/frameworks.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { ModuleMap } from "../moves/module-map.js";
import { Relocation } from "../moves/relocation.js";
import { groups, type Note } from "../note.js";
import type { Upheld } from "../proof/guarantee.js";
import { keepShipped } from "../proof/shipped.js";
import { uphold } from "../proof/uphold.js";
import { untangle } from "./cycles/untangle.js";
import type { Home } from "./destinations.js";
import { type Exodus, movesOf } from "./exodus.js";
import { findHelpers } from "./helpers.js";
import { Importers } from "./importers.js";
import { headOf, spaceAfterImports } from "./imports/add-imports.js";
import { dropIdleImports } from "./imports/idle-imports.js";
import { dissolveSelfImports } from "./imports/self-imports.js";
import { leaveShims } from "./leave-shims.js";
import { blankLines, gapAround } from "./lines.js";
import { whoMustLoad } from "./loading.js";
import { noLookups } from "./lookups.js";
import { type Prepared, patchWidens, prepare } from "./prepare.js";
import { proveNames, proveTargets } from "./prove-names.js";
import { keyOf, ModuleNames } from "./reach.js";
import { Fates, type Redirection } from "./redirect/fates.js";
import { redirectReferences } from "./redirect/redirect.js";
import type { Texts } from "./redirect/renames.js";
import { Revision } from "./revision.js";
import { Room } from "./room.js";
import { type PlacedRequest, selectDefinitions } from "./select.js";
import { amongStubs, PARTIAL_STUB } from "./stubs.js";
import { spelledAfter } from "./survey.js";
import { headerLike } from "./transplant/new-module.js";
import { transplant } from "./transplant/transplant.js";

export interface MovedDefinitions {
  revision: Revision;
  changes: ChangeSet;
  definitions: Migration["definitions"];
  counts: Omit<Migration["counts"], "provedImports">;
  proved: { definitions: number; names: number };
  notes: Note[];
}

/** What the moves of modules, which come first, pass on. */
export interface Stage extends Omit<Texts, "finder"> {
  /** Whether an `__init__` was a plain module until now. */
  isNewPackage(file: string): boolean;
}

/** Plans and proves the moves of definitions, stage by stage. */
export function moveDefinitions(
  before: Resolver,
  requests: readonly PlacedRequest[],
  options: MigrationOptions,
  stage: Stage,
): MovedDefinitions {
  const exoduses = groups(requests, ({ from }) => from.file)
    .map((group) => selectDefinitions(before, group))
    .filter(({ departures }) => departures.size > 0);
  const room = new Room(before, exoduses);
  room.check();
  const names = new ModuleNames(
    before,
    exoduses.map(({ from }) => from.module),
  );
  const inventory = readProject(before, requests, options);
  const importers = new Importers(names, inventory.python);
  const finder = new StringFinder(new CodeBase(before, inventory.python), {
    words: wordsOfStrings(names, importers, exoduses),
  });
  const strings = inventory.python.flatMap((file) => finder.inFile(file)?.names ?? []);
  const plans = exoduses.map((exodus) => prepare(names, importers, room, exodus, strings));
  const { stubs, partial, notes } = amongStubs(before.project, exoduses);
  const style = options.style ?? before.project.settings.values.style;
  const redirection = redirectionOf(names, importers, plans, options);

  const revision = new Revision(before);
  const redirected = redirectReferences(revision, new Fates(names, importers, redirection), inventory, {
    finder,
    ...stage,
  });
  createModules(revision, [...exoduses, ...stubs], partial);
  transplant(revision, [...plans, ...stubs.map((exodus) => ({ exodus, lookups: noLookups(), omits: "" }))], style);
  const homes = new Set(
    [...exoduses, ...stubs].flatMap(({ from, departures }) => [
      from.file,
      ...[...departures.values()].map(({ to }) => to.file),
    ]),
  );
  const arrived = new Set(redirection.moves.map(({ to }) => to.name));
  dissolveSelfImports(
    revision,
    (file, use) =>
      use.chain.some(({ name }) => arrived.has(name)) ||
      revision.backward({ file, offset: use.head.start })?.file !== file,
    homes,
  );
  const isPinned = pinsOf(plans);
  dropIdleImports(revision, {
    formerNames: new Map(redirection.moves.map(({ from, to }) => [to.name, from.name])),
    isNeeded: (file, name, imported) => {
      const target =
        imported && revision.resolver.targetOf(revision.resolver.importerOf(file), imported.statement, imported.name);
      if (isPinned(file, name) || target?.status !== "found" || target.module.origin !== "project")
        return isPinned(file, name);
      const isOffer =
        isInitFile(file) &&
        !revision.isNew(file) &&
        !stage.isNewPackage(file) &&
        !name.startsWith("_") &&
        imported?.statement.from !== undefined;
      return (
        (isOffer && !imported?.statement.context.typeChecking && !revision.outline(file).facts.publicNames) ||
        (target.isModule && (redirection.mustLoad?.(file, target.module.name) ?? false))
      );
    },
  });
  const widened = untangle(revision, isPinned).filter(({ name }) =>
    plans.some(({ patchedNames }) => patchedNames.has(name)),
  );
  revision.edit([...homes].map((file) => [file, respace(revision, file)]));
  const provedUses = proveNames(
    revision,
    new Set([
      ...revision.changedFiles,
      ...redirected.files,
      ...plans.flatMap(({ files }) => files),
      ...starImportersOfHomes(importers, exoduses),
    ]),
  );
  const shimmed = plans.map(({ exodus, helpers }) => ({
    ...exodus,
    departures: new Map([...exodus.departures].filter(([name]) => !helpers.has(name))),
  }));
  leaveShims(
    revision,
    [...homes, ...exoduses.flatMap(({ from }) => importers.of(from.module))],
    redirection.moves,
    options.shims ? shimmed : [],
    style,
  );
  const { changes, notes: repairs } = upholdForNewFiles(revision, exoduses, options);
  return {
    revision,
    changes,
    definitions: redirection.moves.map(({ from, to }) => ({ from: keyOf(from), to: keyOf(to) })),
    counts: redirected.counts,
    proved: { definitions: provedUses, names: proveTargets(revision, redirected.targets) },
    notes: [
      ...plans.flatMap((plan) => plan.notes),
      ...redirected.notes,
      ...notes,
      ...widened.map(({ file, line, name }) => patchWidens(file, line, name)),
      ...repairs,
    ],
  };
}

/** A new module is shipped, tracked and selected exactly if the one that it was split from is. */
function upholdForNewFiles(
  revision: Revision,
  exoduses: readonly Exodus[],
  options: MigrationOptions,
): Omit<Upheld, "proved"> {
  const { before } = revision;
  const map = new ModuleMap(before, new Relocation(before, [], before.standard.isPython2));
  const moved = exoduses.flatMap(({ from, departures }) =>
    groups([...departures], ([, { to }]) => to.file).map((group) => ({
      module: before.moduleAt(from.file),
      file: from.file,
      path: group[0][1].to.file,
      newName: group[0][1].to.module,
      only: new Map(group.map(([name, { newName }]) => [newName, name])),
    })),
  );
  const kept = keepFrameworksOf(map, revision.changes(""), moved);
  // Where no file is new, only the version's source and what a wheel imports can change.
  const guarantee = kept.changes.files.every(({ kind }) => kind === "edit") ? keepShipped : uphold;
  const { changes, notes } = guarantee(map, kept.changes, { ...options, shims: false });
  return { changes, notes: [...kept.notes, ...notes] };
}

function starImportersOfHomes(importers: Importers, exoduses: readonly Exodus[]): string[] {
  return exoduses.flatMap(({ departures }) =>
    [...departures.values()].flatMap(({ to }) => importers.withStarsLeadingTo(to.module)),
  );
}

function wordsOfStrings(names: ModuleNames, importers: Importers, exoduses: readonly Exodus[]): Set<string> {
  return new Set(
    exoduses.flatMap((exodus) => {
      const { used } = findHelpers(outlineOf(names.resolver.project.sources.get(exodus.from.file)), exodus);
      return [...exodus.departures.keys(), ...spelledAfter(importers, names, exodus.from.module, used)];
    }),
  );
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

function createModules(revision: Revision, exoduses: readonly Exodus[], partial: ReadonlySet<Home>): void {
  const files = new Map<string, { path: string; content: Buffer; model: string }>();
  for (const { from, departures } of exoduses) {
    for (const { to } of departures.values()) {
      if (!to.missingInits || files.get(to.file)?.content.length) continue;
      const header = partial.has(to)
        ? Buffer.from(PARTIAL_STUB)
        : headerLike(outlineOf(revision.before.project.sources.get(from.file)), from.module);
      for (const path of to.missingInits)
        if (!files.has(path)) files.set(path, { path, content: Buffer.alloc(0), model: from.file });
      files.set(to.file, { path: to.file, content: header, model: from.file });
    }
  }
  revision.create([...files.values()]);
}

/** The names that a module must bind at its top level, whether or not its own code needs that. */
function pinsOf(plans: readonly Prepared[]): (file: string, name: string) => boolean {
  return (file, name) =>
    plans.some(
      ({ exodus, lookups }) =>
        (exodus.from.file === file && lookups.kept.has(name)) || lookups.patched.get(name)?.file === file,
    );
}

/** Unless the module that it was kept the same distance from any code. */
function respace(revision: Revision, file: string) {
  const model = outlineOf(revision.before.project.sources.get(revision.modelOf(file)));
  const last = headOf(model).at(-1);
  const next = last && model.blocks[model.blocks.indexOf(last) + 1];
  const isPlain = next?.statements.every(({ kind }) => kind !== "def" && kind !== "class");
  const usual = last && isPlain ? Math.max(1, blankLines(model.source, gapAround(model.source, last.end))) : 1;
  return spaceAfterImports(revision.outline(file), usual);
}
