import { badInput } from "../../errors.js";
import { isGlob, matchesGlob } from "../../formats/globs.js";
import { isWithinName, joinNames, leafName, lineage, parentName } from "../../python/names.js";
import type { Resolver } from "../../resolve/resolver.js";
import { modulesIn } from "../../scan/module-files.js";
import { scanProject } from "../../scan/scan.js";
import type { MigrationOptions } from "../migration.js";
import { type LayoutEntry, namesDefinition, readLayoutEntries } from "../moves/layout-file.js";
import { isShim, type StatedMove } from "./past-moves.js";

/** The moves of modules that `--move`, `--layout` and `--into` state. A glob is matched against what has arrived. */
export function statedMoves(present: Resolver, { moves = [], layout, into }: MigrationOptions): StatedMove[] {
  const entries = layout === undefined ? [] : readLayoutEntries(present.project.dir, layout);
  if (into !== undefined) entries.push({ table: "packages", from: "*", to: into, where: `--into ${into}` });
  const ofModules = entries.filter(({ from }) => !namesDefinition(from));
  const isPattern = ({ table, from }: LayoutEntry) => table === "packages" && isGlob(from);
  const named = [
    ...moves.map(readMove).filter(({ from }) => !namesDefinition(from)),
    ...ofModules.filter((entry) => !isPattern(entry)).map((entry) => moveOf(entry, entry.from)),
  ];
  const destinations = [...named, ...ofModules].map(({ to }) => to);
  const matched = ofModules.filter(isPattern).flatMap((entry) => {
    const names = arrivals(present, entry);
    if (names.length === 0) throw badInput(`${entry.where}: ${entry.to} holds no module that "${entry.from}" matches`);
    return names.map((name) => moveOf(entry, name));
  });
  const isSpokenFor = ({ from, to }: StatedMove) =>
    named.some((move) => move.from === from) || destinations.some((destination) => isWithinName(destination, to));
  return [...named, ...matched.filter((move) => !isSpokenFor(move) && isVacant(present, move.from))];
}

function readMove(move: NonNullable<MigrationOptions["moves"]>[number]): StatedMove {
  if (typeof move !== "string") return { ...move, where: `${move.from}=${move.to}` };
  const [from, to, ...more] = move.split("=").map((side) => side.trim());
  if (from && to && more.length === 0) return { from, to, where: `--move ${move}` };
  throw badInput(`--move ${move}: this is not of the form OLD=NEW`, "For example: --move util=app.util");
}

function moveOf({ table, to, where }: LayoutEntry, from: string): StatedMove {
  return { from, to: table === "moves" ? to : joinNames(to, leafName(from)), where };
}

/** The old names that a glob stood for: by what its package holds, or by what is imported if that cannot be read. */
function arrivals(present: Resolver, { from: glob, to }: LayoutEntry): string[] {
  const portions = present.findModule(to)?.portions ?? [];
  const leaves = portions.flatMap((folder) => [...modulesIn(present.project.tree, folder).keys()]);
  const isExact = portions.length > 0 && !isGlob(parentName(glob));
  const names = isExact ? leaves.map((leaf) => joinNames(parentName(glob), leaf)) : importedNames(present);
  const patterns = glob.split(".");
  return [...new Set(names)].filter((name) => {
    const parts = name.split(".");
    const isThere = portions.length === 0 || leaves.includes(leafName(name));
    if (!isThere || leafName(name).startsWith("__") || parts.length !== patterns.length) return false;
    return parts.every((part, index) => matchesGlob(patterns[index] as string, part));
  });
}

/** Every absolute name that an import of the project may mean as a module. */
export function importedNames({ project }: Resolver): string[] {
  return scanProject(project).sources.flatMap((file) =>
    project.sources.get(file).imports.flatMap(({ from, names }) => {
      return from?.level ? [] : names.flatMap(({ name }) => lineage(from ? `${from.module}.${name}` : name));
    }),
  );
}

/** A package may have held a module before the migration, and then a glob's old name is something else's. */
function isVacant(present: Resolver, name: string): boolean {
  const module = present.findModule(name);
  return !module || (module.origin === "project" && (present.isDataFolder(module) || isShim(present, module)));
}
