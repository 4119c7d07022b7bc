import { refuseIfUnreadable, takeInventory } from "../../references/inventory.js";
import { StringFinder } from "../../references/names/string-finder.js";
import { CodeBase } from "../../references/values/code-base.js";
import { Branches } from "../../resolve/branches.js";
import { sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isInitFile } from "../../scan/module-files.js";
import { keyOf, ModuleNames } from "../definitions/addresses.js";
import { Importers } from "../definitions/importers.js";
import { addImports } from "../definitions/imports/add-imports.js";
import { dropIdleImports } from "../definitions/imports/idle-imports.js";
import { habitOf, wantedName, withLocal } from "../definitions/imports/wanted.js";
import { proveTargets } from "../definitions/prove-names.js";
import { Fates, type NameMove, type Redirection } from "../definitions/redirect/fates.js";
import { redirectReferences } from "../definitions/redirect/redirect.js";
import type { Texts } from "../definitions/redirect/renamed-definitions.js";
import { Revision } from "../definitions/revision.js";
import { nothingMoved } from "../definitions/with-module-moves.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { groups } from "../note.js";
import { tidy } from "../tidy/tidy.js";
import { servesOtherVersion } from "./fallbacks.js";
import { ownModule } from "./past-moves.js";

/** Points the references to definitions that have moved at their new homes. */
export function followDefinitions(
  present: Resolver,
  moves: NameMove[],
  options: MigrationOptions,
  texts: Omit<Texts, "finder">,
): Migration {
  const inventory = takeInventory(present, [], (done, total) => options.onProgress?.("Reading", done, total));
  refuseIfUnreadable(present.project, inventory.python);
  const names = new ModuleNames(
    present,
    moves.map(({ from }) => from.module),
  );
  const fates = new Fates(names, new Importers(names, inventory.python), redirectionOf(present, moves));
  const finder = new StringFinder(new CodeBase(present, inventory.python), { words: fates.words });
  const revision = new Revision(present);
  const { counts, notes, targets } = redirectReferences(revision, fates, inventory, { finder, ...texts });
  importWhatLeft(revision, moves, options);
  dropIdleImports(revision, {
    formerNames: new Map(moves.map(({ from, to }) => [to.name, from.name])),
    isNeeded: (file, name, imported) =>
      isInitFile(file) && !name.startsWith("_") && imported?.statement.from !== undefined,
  });
  const migration = {
    ...nothingMoved(present),
    definitions: moves.map(({ from, to }) => ({ from: keyOf(from), to: keyOf(to) })),
    changes: revision.changes(""),
    notes,
    counts: { ...counts, provedImports: 0 },
    proved: { names: proveTargets(revision, targets) },
  };
  return tidy(present.project, migration, options);
}

function redirectionOf(present: Resolver, moves: NameMove[]): Redirection {
  const branches = new Branches(present);
  const isLookedUpThere = ({ from }: NameMove) => {
    const source = ownModule(present, from.module);
    const file = source && sourceFileOf(source);
    const facts = file === undefined ? undefined : present.project.sources.get(file);
    return facts
      ?.bindingsOf(from.name)
      .some((each) => each.kind === "import" && each.name.name !== "*" && !each.typesOnly);
  };
  return {
    moves,
    patches: new Map(moves.filter(isLookedUpThere).map(({ from }) => [keyOf(from), from])),
    stays: (facts, statement) => servesOtherVersion(branches, facts, statement),
  };
}

/** What is left of a module may still use a definition that was cut out of it, or renamed. */
function importWhatLeft(revision: Revision, moves: readonly NameMove[], { style }: MigrationOptions): void {
  const { resolver } = revision;
  const edits = groups(moves, ({ from }) => from.module).flatMap((group) => {
    const source = ownModule(resolver, group[0].from.module);
    const file = source && sourceFileOf(source);
    if (!source || file === undefined) return [];
    const outline = revision.outline(file);
    const unbound = group.filter(
      ({ from: { name } }) =>
        outline.globalUsesOf(name).length > 0 && resolver.members.find(source, name).kind === "missing",
    );
    const manner = habitOf(resolver, [file], style);
    const [renamed, gone] = [true, false].map((stays) =>
      unbound.filter(({ to }) => (to.module === source.name) === stays),
    ) as [NameMove[], NameMove[]];
    const uses = renamed.flatMap(({ from, to }) =>
      outline.globalUsesOf(from.name).map(({ head: { start, end } }) => ({ start, end, text: to.name })),
    );
    const top = gone.map(({ from, to }) => withLocal(wantedName(to, manner), from.name));
    return [[file, [...uses, ...(top.length > 0 ? addImports(resolver, outline, { top, guards: [] }) : [])]] as const];
  });
  revision.edit(edits);
}
