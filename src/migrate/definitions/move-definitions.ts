import { outlineOf } from "../../python/outline/outline.js";
import type { Resolver } from "../../resolve/resolver.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { keepFrameworksOf } from "../frameworks/frameworks.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { ModuleMap } from "../moves/module-map.js";
import { Relocation } from "../moves/relocation.js";
import { groups, type Note } from "../note.js";
import type { Upheld } from "../proof/guarantee.js";
import { keepShipped } from "../proof/shipped.js";
import { uphold } from "../proof/uphold.js";
import { keyOf } from "./addresses.js";
import { type Decided, decide } from "./decide/decide.js";
import { noLookups } from "./decide/lookups.js";
import type { PlacedRequest } from "./decide/select.js";
import { PARTIAL_STUB } from "./decide/stubs.js";
import { type Exodus, homesOf } from "./exodus.js";
import { finishImports } from "./finish.js";
import { leaveShims } from "./leave-shims.js";
import type { Home } from "./new-homes.js";
import { proveNames, proveTargets } from "./prove-names.js";
import { redirectReferences } from "./redirect/redirect.js";
import type { Texts } from "./redirect/renamed-definitions.js";
import { Revision } from "./revision.js";
import { headerLike } from "./transplant/new-module.js";
import { transplant } from "./transplant/transplant.js";

export interface MovedDefinitions {
  revision: Revision;
  changes: ChangeSet;
  definitions: Migration["definitions"];
  counts: Migration["counts"];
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
  const decided = decide(before, requests, options);
  const { plans, stubs, fates, inventory, finder } = decided;
  const exoduses = plans.map(({ exodus }) => exodus);
  const homes = new Set([...exoduses, ...stubs].flatMap(homesOf).map(({ file }) => file));
  const style = options.style ?? before.project.settings.values.style;

  const revision = new Revision(before);
  const redirected = redirectReferences(revision, fates, inventory, { finder, ...stage });
  createModules(revision, [...exoduses, ...stubs], decided.partial);
  transplant(revision, [...plans, ...stubs.map((exodus) => ({ exodus, lookups: noLookups(), omits: "" }))], style);
  const finished = finishImports(revision, decided, homes, stage.isNewPackage);
  // Before the shims, which would hide a reference that was missed.
  const files = new Set([...revision.changedFiles, ...redirected.files, ...filesConcerned(decided)]);
  const { imports, uses } = proveNames(revision, files, fates.mentions);
  const proved = { definitions: uses, names: proveTargets(revision, redirected.targets) };
  leaveShims(revision, decided, options.shims ?? false, style);
  const { changes, notes: repairs } = upholdForNewFiles(revision, exoduses, options);
  return {
    revision,
    changes,
    definitions: fates.redirection.moves.map(({ from, to }) => ({ from: keyOf(from), to: keyOf(to) })),
    counts: { ...redirected.counts, provedImports: imports },
    proved,
    notes: [...plans.flatMap(({ notes }) => notes), ...decided.notes, ...redirected.notes, ...finished, ...repairs],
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

/** Those that ask an old module for a name, and those to which a star brings the new names of a destination. */
function filesConcerned({ plans, fates }: Decided): string[] {
  const modules = new Set(fates.redirection.moves.map(({ to }) => to.module));
  return [
    ...plans.flatMap(({ files }) => files),
    ...[...modules].flatMap((module) => fates.importers.withStarsLeadingTo(module)),
  ];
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
