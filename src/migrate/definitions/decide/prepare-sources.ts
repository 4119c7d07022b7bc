import { isWithinName } from "../../../python/names.js";
import { type Outline, outlineOf, type TimedUse } from "../../../python/outline/outline.js";
import type { StringName } from "../../../references/names/string-name.js";
import type { Note } from "../../note.js";
import { groups } from "../../note.js";
import type { Way } from "../accesses.js";
import type { ModuleNames } from "../addresses.js";
import type { Exodus } from "../exodus.js";
import type { Importers } from "../importers.js";
import { mannerOf } from "../imports/wanted.js";
import type { Spot } from "../revision.js";
import type { Plan } from "../transplant/parting.js";
import { findHelpers, takeHelpersAlong } from "./helpers.js";
import { settleLookups } from "./lookups.js";
import type { Room } from "./room.js";
import { checkScript, isOnlyRun } from "./run-only-modules.js";
import { surveyModule } from "./survey-module.js";
import { findSelfSearch, findUnseenLookups } from "./unseen.js";

export interface Prepared extends Plan {
  /** The files that ask the module for a name which the move concerns. */
  files: string[];
  /** The names that went along unasked. */
  helpers: Set<string>;
  /** The new names of the definitions that something patches in their own module. */
  patchedNames: Set<string>;
  notes: Note[];
}

/** Decides, from what the project asks of a module, which helpers go along and where each name is looked up. */
export function prepare(
  names: ModuleNames,
  importers: Importers,
  room: Room,
  exodus: Exodus,
  strings: readonly StringName[],
): Prepared {
  const { from, departures } = exodus;
  const { sources } = names.resolver.project;
  const outline = outlineOf(sources.get(from.file));
  const moved = new Set(departures.keys());
  const { helpers, used } = findHelpers(outline, exodus, isOnlyRun(importers, outline, exodus));
  const { ways, files } = surveyModule(names, importers, from, { moved, all: new Set([...moved, ...used]) }, strings);
  const unseen = findUnseenLookups(names, importers, exodus);
  const hasRoom = (name: string, to: Exodus["from"]) => room.obstacleTo(name, to, from) === undefined;
  const searchesItself = findSelfSearch(outline) !== undefined;
  takeHelpersAlong(outline, exodus, helpers, (name, to) => !searchesItself && !ways.has(name) && hasRoom(name, to));
  const lookups = settleLookups(
    outline,
    exodus,
    (name) => ways.get(name) ?? new Set<Way>(),
    (name, to) => room.isUnused(name, to, from),
  );
  for (const name of [...unseen.keys(), ...(searchesItself ? used : [])]) lookups.kept.add(name);
  for (const name of unseen.keys()) lookups.listed.add(name);
  const patchedNames = [...departures].filter(([name]) => ways.get(name)?.has("patch") && !lookups.patched.has(name));
  const notes = [
    ...unseenNotes(names, exodus, unseen),
    ...lookups.scattered.map((name) => scatteredNote(outline, exodus, name)),
    ...patchedNames.flatMap(([name, { to }]) => {
      const line = to.missingInits || to === from ? undefined : lineOfCopy(names, to.file, name);
      return line ? [patchWidens(to.file, line, name)] : [];
    }),
    ...checkScript(names, importers, outline, exodus),
  ];
  const unasked = new Set([...departures.keys()].filter((name) => !moved.has(name)));
  return {
    exodus,
    lookups,
    omits: omittedPackage(names, importers, exodus),
    files,
    helpers: unasked,
    patchedNames: new Set(patchedNames.map(([, { newName }]) => newName)),
    notes,
  };
}

function unseenNotes({ resolver }: ModuleNames, { from }: Exodus, unseen: ReadonlyMap<string, Spot>): Note[] {
  return groups([...unseen], ([, { file, offset }]) => `${file} ${offset}`).map((group) => {
    const [[name, { file, offset }]] = group;
    const what = group.length > 1 ? `${name} and ${group.length - 1} more` : name;
    return {
      kind: "ambiguous-use",
      file,
      line: resolver.project.sources.get(file).source.lineOf(offset),
      message: `this may look up ${what} in ${from.module} by name, so ${from.file} still offers what has left`,
      advice: `if it does not, delete the imports in ${from.file} that nothing else needs`,
    };
  });
}

function scatteredNote(outline: Outline, { from }: Exodus, name: string): Note {
  return {
    kind: "ambiguous-use",
    file: from.file,
    line: outline.source.lineOf(outline.globalUsesOf(name)[0]?.head.start ?? 0),
    message: `${from.module}.${name} is patched, and the built-in ${name} is now looked up in several modules`,
    advice: "patch it in the module that the test exercises",
  };
}

/** Where a module takes a name once and for all, so that no patch of the original reached its code. */
function lineOfCopy({ resolver }: ModuleNames, file: string, name: string): number | undefined {
  const outline = outlineOf(resolver.project.sources.get(file));
  const isCopy = ({ chain, variable, when }: TimedUse) =>
    when === "call" &&
    !variable?.scope.parent &&
    (variable?.bindings[0]?.imported?.name.name ?? chain[0]?.name) === name;
  const use = outline.uses.find(isCopy);
  return use && outline.source.lineOf(use.head.start);
}

export function patchWidens(file: string, line: number, name: string): Note {
  const message = `a patch of ${name} now reaches this code too, which had its own import of it`;
  return { kind: "ambiguous-use", file, line, message, advice: "run the tests that patch it" };
}

/** In a folder of scripts, modules know each other by their bare names. */
function omittedPackage(names: ModuleNames, importers: Importers, { from }: Exodus): string {
  const { resolver } = names;
  const module = resolver.moduleAt(from.file);
  if (module.parent?.kind !== "namespace") return "";
  const manners = [from.file, ...importers.of(from.module)].flatMap((file) =>
    resolver
      .importsOf(file)
      .filter(
        ({ target }) =>
          target.status === "found" && isWithinName(names.nameOf(target.module), module.parent?.name ?? ""),
      )
      .map((imported) => mannerOf(names, file, imported)),
  );
  const isScript = manners.length === 0 && resolver.project.sources.get(from.file).hasMainGuard;
  return isScript ? module.parent.name : (manners.find(({ omits }) => omits)?.omits ?? "");
}
