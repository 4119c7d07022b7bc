import { joinNames } from "../../python/names.js";
import { stringValue } from "../../python/parser/literal.js";
import type { StringLiteral } from "../../python/parser/syntax.js";
import { dottedNameOf, forEachExpression, forEachStatement } from "../../python/parser/walk.js";
import type { PythonFile } from "../../python/python-file.js";
import type { Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { Amendments } from "../moves/amendments.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";
import type { Guarantee } from "./guarantee.js";

const LIST = "__lazy_modules__";

/** An import, with the name that must stand in the list for it to be lazy: what follows `from`, or else `import`. */
interface Keyed {
  key: string;
  module: Module;
}

/** From Python 3.15 on, `__lazy_modules__` makes the imports that it names lazy. They stay so in their new spelling. */
export const keepLazyModules: Guarantee = (map, changes) => {
  const amendments = new Amendments(map, changes);
  const notes = changes.files.flatMap((change) => {
    const content = change.kind === "edit" ? change.before : change.kind === "move" && change.rewrite?.before;
    const isConcerned = content ? content.includes(LIST) : change.kind === "move" && hasList(map, change.path);
    return isConcerned && change.path.endsWith(".py") ? renewList(map, amendments, change.path) : [];
  });
  return { changes: amendments.amended(), notes, proved: {} };
};

function hasList({ before }: ModuleMap, file: string): boolean {
  return file.endsWith(".py") && before.project.sources.get(file).source.bytes.includes(LIST);
}

function renewList(map: ModuleMap, amendments: Amendments, file: string): Note[] {
  const path = map.relocation.newPath(file);
  const [was, is] = [map.before.project.sources.get(file), amendments.after.project.sources.get(path)];
  const [oldImports, newImports] = [keyedImports(map.before, file), keyedImports(amendments.after, path)];
  const oldEntries = entriesOf(was).map((entry) => stringValue(was.source, entry));
  const entries = entriesOf(is);
  const becomes = (old: Keyed, now: Keyed) =>
    old.module.origin === "project" ? map.isSame(old.module, now.module) : old.module.name === now.module.name;
  const listed = new Set<string>();
  for (const [index, entry] of entries.length === oldEntries.length ? entries.entries() : []) {
    const lazy = oldImports.filter(({ key }) => key === oldEntries[index]);
    const keys = new Set(newImports.filter((now) => lazy.some((old) => becomes(old, now))).map(({ key }) => key));
    const fresh = [...keys].filter((key) => !listed.has(key));
    const quote = entry.parts[0]?.quote;
    const text = (fresh.length > 0 ? fresh : [...keys]).map((key) => `${quote}${key}${quote}`).join(", ");
    if (text) amendments.edit(path, { start: entry.start, end: entry.end, text });
    for (const key of keys) listed.add(key);
  }
  const wasEager = (now: Keyed) => oldImports.every((old) => !becomes(old, now) || !oldEntries.includes(old.key));
  return newImports
    .filter((now) => listed.has(now.key) && wasEager(now))
    .map(({ key, module }) => ({
      kind: "eager-load",
      file,
      line: was.source.lineOf(was.source.bytes.indexOf(LIST)),
      message: `"${key}" in ${LIST} makes the import of ${module.name} lazy too`,
      advice: "if that import must run at once, use its name right after it",
    }));
}

function entriesOf({ outline }: PythonFile): StringLiteral[] {
  const entries: StringLiteral[] = [];
  forEachStatement(outline, (statement) => {
    if (statement.kind !== "assign" || !statement.value || !statement.targets.some((to) => dottedNameOf(to) === LIST))
      return;
    forEachExpression([statement.value], (node) => {
      if (node.kind === "string" && node.fields.length === 0) entries.push(node);
    });
  });
  return entries;
}

function keyedImports(resolver: Resolver, file: string): Keyed[] {
  const { packageParts } = resolver.importerOf(file);
  return resolver.importsOf(file).flatMap(({ statement: { from, context }, name, target }) => {
    if (target.status !== "found" || context.scope !== "module" || context.inTry) return [];
    const start = from?.level ? packageParts.slice(0, packageParts.length - from.level + 1).join(".") : "";
    return [{ key: from ? joinNames(start, from.module) : name.name, module: target.module }];
  });
}
