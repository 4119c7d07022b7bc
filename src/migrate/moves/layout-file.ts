import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { badInput } from "../../errors.js";
import { isGlob, matchesGlob } from "../../formats/globs.js";
import { isTable, TomlFile } from "../../formats/toml-file.js";
import { LIMITS } from "../../limits.js";
import { isWithinName, joinNames, leafName, parentName } from "../../python/names.js";
import type { Resolver } from "../../resolve/resolver.js";
import { didYouMean } from "../../suggest.js";
import { isTooling, ownModulesIn } from "./gather.js";
import { checkNewName, makeRule, type Rule } from "./move-rule.js";

export interface Layout {
  /** Modules named in full. */
  stated: Rule[];
  /** Modules that a glob matched. A module named in full elsewhere goes there instead. */
  matched: Rule[];
}

/** One move of a layout, as it is written. */
export interface LayoutEntry {
  table: (typeof TABLES)[number];
  /** A module or `module:name`. Under `packages` and `modules` it may be a glob. */
  from: string;
  /** Under `moves` the new name, and otherwise the package or module that takes it in. */
  to: string;
  where: string;
}

const TABLES = ["packages", "modules", "moves"] as const;

const LISTS = {
  packages: { holds: "module names", example: '["one", "two"]' },
  modules: { holds: "definitions", example: '["util:slug", "util:user_*"]' },
};

/** `written` is relative to the current folder or to the project. */
export function readLayoutEntries(projectDir: string, written: string): LayoutEntry[] {
  const path = written.replaceAll("\\", "/");
  const onDisk = existsSync(path) ? path : resolve(projectDir, path);
  return entriesOf(new TomlFile(written, () => readFileSync(onDisk)));
}

export function entriesOf(file: TomlFile): LayoutEntry[] {
  for (const [key, value] of Object.entries(file.table)) {
    const hint = didYouMean(key, TABLES) ?? "A layout has the tables [packages], [modules] and [moves].";
    if (!TABLES.some((table) => table === key)) throw file.error([key], `unknown key "${key}"`, hint);
    if (!isTable(value)) throw file.error([key], `${key} must be a table`, `Start it with the line [${key}].`);
  }
  return TABLES.flatMap((table) =>
    flatten(file, file.table[table], [table]).flatMap(([keys, value]): LayoutEntry[] => {
      const [name, where] = [keys.slice(1).join("."), file.placeOf(keys)];
      if (table === "moves") {
        if (typeof value !== "string") throw file.error(keys, `the new name of ${name} must be a string in quotes`);
        return [{ table, from: name, to: value, where }];
      }
      checkNewName(name, where);
      const fits = (member: unknown) => typeof member === "string" && namesDefinition(member) === (table === "modules");
      if (!Array.isArray(value) || !value.every(fits)) {
        const { holds, example } = LISTS[table];
        throw file.error(keys, `${name} must be a list of ${holds}`, `Write it as "${name}" = ${example}.`);
      }
      return value.map((from) => ({ table, from, to: name, where }));
    }),
  );
}

/** `util:slug` does, and `C:\\code\\util.py` does not. */
export function namesDefinition(written: string): boolean {
  return /:[^/\\]*$/.test(written);
}

/** The moves of modules. */
export function readLayout(resolver: Resolver, written: string): Layout {
  const entries = readLayoutEntries(resolver.project.dir, written).filter(({ from }) => !namesDefinition(from));
  const destinations = entries.filter(({ table }) => table === "packages").map(({ to }) => to);
  const layout: Layout = { stated: [], matched: [] };
  for (const { table, from, to, where } of entries) {
    const ruleFor = (name: string) =>
      makeRule(resolver, { from: name, to: table === "moves" ? to : joinNames(to, leafName(name)) }, where);
    if (table === "moves" || !isGlob(from)) layout.stated.push(ruleFor(from));
    else {
      const isTooDeep = from.split(".").length > LIMITS.folderDepth;
      const matches = isTooDeep ? [] : expand(resolver, from.normalize("NFKC"), destinations);
      if (matches.length === 0) throw badInput(`${where}: no module matches "${from}"`);
      for (const match of matches) layout.matched.push(ruleFor(match));
    }
  }
  return layout;
}

/** A bare dotted key makes nested tables, and means the same as a quoted one. */
function flatten(file: TomlFile, table: unknown, keys: string[]): [keys: string[], value: unknown][] {
  if (table === undefined) return [];
  if (keys.length > LIMITS.folderDepth) throw file.error(keys, `this name has more than ${LIMITS.folderDepth} parts`);
  if (!isTable(table)) {
    file.checkLetters(keys, table);
    return [[keys, table]];
  }
  return Object.entries(table).flatMap(([key, value]) => flatten(file, value, [...keys, key]));
}

/** A wildcard stays within one component, and passes over tests, tool files and the layout's own packages. */
function expand(resolver: Resolver, glob: string, destinations: readonly string[]): string[] {
  const parents = isGlob(parentName(glob)) ? expand(resolver, parentName(glob), []) : [parentName(glob)];
  return parents
    .flatMap((parent) => ownModulesIn(resolver, parent))
    .filter((module) => matchesGlob(leafName(glob), leafName(module.name)))
    .filter((module) => !(leafName(glob).startsWith("*") && isTooling(module)))
    .filter(
      ({ name, kind }) => kind === "module" || !destinations.some((destination) => isWithinName(destination, name)),
    )
    .map(({ name }) => name);
}
