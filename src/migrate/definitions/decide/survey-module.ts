import { leafName } from "../../../python/names.js";
import { outlineOf } from "../../../python/outline/outline.js";
import type { StringName } from "../../../references/names/string-name.js";
import { WordSearch } from "../../../references/word-search.js";
import { accessedBy, importedBy, type Way } from "../accesses.js";
import type { Address, ModuleNames } from "../addresses.js";
import type { Importers } from "../importers.js";
import type { Home } from "../new-homes.js";
import type { Fates } from "../redirect/fates.js";
import { isPatch, namesSomething } from "../redirect/redirect-strings.js";
import { isStarred } from "../redirect/star-imports.js";

/** What the rest of a project asks of a module. */
export interface Survey {
  /** By name. */
  ways: Map<string, Set<Way>>;
  files: string[];
}

export function surveyModule(
  names: ModuleNames,
  importers: Importers,
  { module }: Pick<Home, "module">,
  words: { moved: ReadonlySet<string>; all: ReadonlySet<string> },
  strings: readonly StringName[],
): Survey {
  const { resolver } = names;
  const ways = new Map<string, Set<Way>>();
  const starred = importers.withStarsLeadingTo(module);
  const passers = new Set(starred.map((file) => resolver.importerOf(file).name));
  const add = ({ module: asked, name }: Address, way: Way) => {
    const isPassedOn = passers.has(asked) && isStarred(resolver, { module, name });
    if (asked === module || isPassedOn)
      ways.set(name, (ways.get(name) ?? new Set<Way>()).add(isPassedOn ? "copy" : way));
  };
  const near = new Set([...[module, ...passers].flatMap((each) => importers.of(each)), ...importers.spelling(module)]);
  const leaves = new WordSearch([module, ...passers].map(leafName));
  const files = new Set(starred);
  for (const file of new Set([...importers.mentioning(words.moved), ...importers.mentioning(words.all, [...near])])) {
    const facts = resolver.project.sources.get(file);
    const holdsModule =
      facts.imports.some((each) => each.names.some(({ name }) => leaves.test(name))) || leaves.outsideImports(facts);
    // A module may go by any name, but a search for every word is worth it only where its own occurs.
    const asked = [
      ...importedBy(names, facts, words.all),
      ...accessedBy(names, facts, holdsModule ? words.all : words.moved),
    ];
    for (const [address, way] of asked) add(address, way);
    if (asked.some(([address]) => address.module === module || passers.has(address.module))) files.add(file);
  }
  for (const file of starred) {
    const outline = outlineOf(resolver.project.sources.get(file));
    const isTaken = (name: string) =>
      outline.globalUsesOf(name).length > 0 || outline.facts.publicNames?.names.has(name);
    for (const name of words.all)
      if (!outline.variable(name) && isTaken(name)) add({ module: resolver.importerOf(file).name, name }, "copy");
  }
  for (const string of strings.filter((each) => namesSomething(each) && each.role !== "prose")) {
    const named = names.addressOf([names.nameOf(string.module), ...string.attributes].join("."));
    if (named) add(named.address, named.rest.length > 0 ? "path" : isPatch(string) ? "patch" : "read");
  }
  return { ways, files: [...files] };
}

/** Whether other code reaches a name through the module in a file, as in `views.util` or `patch("views.util.go")`. */
export function isAskedFor({ names, importers }: Fates, file: string, name: string): boolean {
  const module = names.resolver.importerOf(file).name;
  const all = new Set([name]);
  const isInCode = surveyModule(names, importers, { module }, { moved: new Set(), all }, []).ways.has(name);
  return isInCode || spelledAfter(importers, names, module, all).length > 0;
}

/** Those of some names that a string may ask a module for, as `"billing.send"` and `f"{MODULE}.send"` do. */
export function spelledAfter(
  importers: Importers,
  names: ModuleNames,
  module: string,
  among: ReadonlySet<string>,
): string[] {
  const leaf = leafName(module);
  const pattern = new RegExp(`(?:["'][\\w.]*\\b${leaf.replace(/\W/g, ".")}|[}"'])[.:](\\w+)[\\w.]*["']`, "g");
  return importers.mentioning([leaf]).flatMap((file) => {
    const { text } = names.resolver.project.sources.get(file).source;
    return [...text.matchAll(pattern)].flatMap(([, name = ""]) => (among.has(name) ? [name] : []));
  });
}
