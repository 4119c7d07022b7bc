import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { isGlob, matchesGlob } from "../../formats/globs.js";
import { isTable, TomlFile } from "../../formats/toml-file.js";
import { LIMITS } from "../../limits.js";
import { isWithinName, joinNames, leafName, parentName } from "../../python/names.js";
import type { Resolver } from "../../resolve/resolver.js";
import { didYouMean } from "../../suggest.js";
import { isTooling, ownModulesIn } from "./gather.js";
import { checkNewName, makeRule, type Rule } from "./rule.js";

export interface Layout {
  /** Modules named in full. */
  stated: Rule[];
  /** Modules that a glob matched. A module named in full elsewhere goes there instead. */
  matched: Rule[];
}

const TABLES = ["packages", "moves"];

/** `written` is relative to the current folder or to the project. */
export function readLayout(resolver: Resolver, written: string): Layout {
  const path = written.replaceAll("\\", "/");
  const onDisk = existsSync(path) ? path : resolve(resolver.project.dir, path);
  const file = new TomlFile(written, () => readFileSync(onDisk));
  for (const [key, value] of Object.entries(file.table)) {
    const hint = didYouMean(key, TABLES) ?? "A layout has the tables [packages] and [moves].";
    if (!TABLES.includes(key)) throw file.error([key], `unknown key "${key}"`, hint);
    if (!isTable(value)) throw file.error([key], `${key} must be a table`, `Start it with the line [${key}].`);
  }

  const layout: Layout = { stated: [], matched: [] };
  const packages = flatten(file, file.table.packages, ["packages"]);
  const destinations = packages.map(([keys]) => keys.slice(1).join("."));
  for (const [keys, members] of packages) {
    const [name, where] = [keys.slice(1).join("."), file.placeOf(keys)];
    checkNewName(name, where);
    if (!Array.isArray(members) || !members.every((member) => typeof member === "string")) {
      throw file.error(keys, `${name} must be a list of module names`, `Write it as "${name}" = ["one", "two"].`);
    }
    const ruleFor = (from: string) => makeRule(resolver, { from, to: joinNames(name, leafName(from)) }, where);
    for (const member of members) {
      if (!isGlob(member)) layout.stated.push(ruleFor(member));
      else {
        const isTooDeep = member.split(".").length > LIMITS.folderDepth;
        const matches = isTooDeep ? [] : expand(resolver, member.normalize("NFKC"), destinations);
        if (matches.length === 0) throw file.error(keys, `no module matches "${member}"`);
        for (const match of matches) layout.matched.push(ruleFor(match));
      }
    }
  }
  for (const [keys, to] of flatten(file, file.table.moves, ["moves"])) {
    const from = keys.slice(1).join(".");
    if (typeof to !== "string") throw file.error(keys, `the new name of ${from} must be a string in quotes`);
    layout.stated.push(makeRule(resolver, { from, to }, file.placeOf(keys)));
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
