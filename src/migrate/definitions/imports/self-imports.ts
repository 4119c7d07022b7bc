import type { Edit } from "../../../formats/edit.js";
import type { ImportedName } from "../../../python/lexer/import-statement.js";
import type { Outline, TimedUse } from "../../../python/outline/outline.js";
import type { Name } from "../../../python/parser/syntax.js";
import { lookUp } from "../../../python/scopes/scopes.js";
import { ModuleNames } from "../addresses.js";
import type { Revision } from "../revision.js";
import { importsIn, removeImports } from "./remove-imports.js";

/** Code that now shares a module with what it imported uses that by its plain name. */
export function dissolveSelfImports(
  revision: Revision,
  files: Iterable<string>,
  isConcerned: (file: string, use: TimedUse) => boolean,
): void {
  const names = new ModuleNames(revision.resolver);
  revision.edit(
    [...files].map((file) => [file, dissolve(names, revision.outline(file), (use) => isConcerned(file, use))]),
  );
}

function dissolve(names: ModuleNames, outline: Outline, isConcerned: (use: TimedUse) => boolean): Edit[] {
  const file = outline.facts.path;
  const module = names.resolver.importerOf(file).name;
  const edits: Edit[] = [];
  const dissolved = new Set<ImportedName>();
  for (const imported of importsIn(outline)) {
    const { statement, name } = imported;
    if (!statement.from || name.name === "*" || names.fromOf(file, statement) !== module) continue;
    if (outline.sitesOf(name.name).length === 0 && names.importsModule(file, imported)) continue;
    const uses = outline.uses.filter((use) => use.variable?.bindings.some((each) => each.imported?.name === name));
    if (name.alias && name.alias !== name.name) {
      if (!uses.every((use) => isVisible(name.name, use))) continue;
      edits.push(...uses.map(({ head }) => ({ start: head.start, end: head.end, text: name.name })));
    }
    dissolved.add(name);
  }
  for (const use of outline.uses) {
    const way = use.chain.length > 1 && use.variable?.bindings[0]?.imported ? names.through(file, use) : undefined;
    const attribute = way?.module === module ? use.chain[way.depth] : undefined;
    const isStore = use.stores && attribute === use.chain.at(-1);
    if (attribute && !isStore && isConcerned(use) && isVisible(attribute.name, use))
      edits.push({ start: use.head.start, end: (attribute as Name).end, text: attribute.name });
  }
  return dissolved.size > 0 ? [...edits, ...removeImports(outline, dissolved)] : edits;
}

function isVisible(name: string, { scope, head }: TimedUse): boolean {
  return !lookUp(name, scope, head.start)?.scope.parent;
}
