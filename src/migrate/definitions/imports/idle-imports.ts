import type { Edit } from "../../../formats/edit.js";
import type { ImportedName } from "../../../python/lexer/import-statement.js";
import { type Block, isTypeChecking } from "../../../python/outline/blocks.js";
import { boundName, type Imported, type Outline } from "../../../python/outline/outline.js";
import { insertion } from "../line-edits.js";
import type { Revision } from "../revision.js";
import { importsIn, removeImports } from "./remove-imports.js";
import { UNUSED } from "./wanted.js";

export interface Idleness {
  /** Whether something other than the module's own code needs a name that it binds. */
  isNeeded(file: string, name: string, imported?: Imported): boolean;
  /** By new name, the old one. */
  formerNames: ReadonlyMap<string, string>;
}

const SILENCED = /#.*\b(?:noqa\b(?!:)|noqa:.*F401|unused-import)/i;

/** Removes the imports that the edits have left without a use. One that was unused before is the author's business. */
export function dropIdleImports(revision: Revision, idleness: Idleness): void {
  const files = revision.changedFiles.filter((file) => revision.isRecoded(file));
  // A guard that goes leaves the imports of its own test idle.
  for (let pending = files; pending.length > 0; ) {
    const edits = pending.map((file) => [file, withoutIdle(revision, file, idleness)] as const);
    revision.edit(edits);
    pending = edits.flatMap(([file, { length }]) => (length > 0 ? [file] : []));
  }
  revision.edit(files.map((file) => [file, silenceKept(revision, file, idleness)]));
}

function withoutIdle(revision: Revision, file: string, idleness: Idleness): Edit[] {
  const { isNeeded } = idleness;
  const outline = revision.outline(file);
  const isSpare = (imported: Imported) =>
    imported.statement.context.scope === "function" ||
    !(isNeeded(file, boundName(imported.name), imported) || isOffered(outline, imported));
  const idle = newlyIdle(revision, file, idleness, true).filter(isSpare);
  const names = new Set(idle.map(({ name }) => name));
  const guards = new Set(idle.map(({ name }) => outline.blockAt(name.start)).filter(isFallback));
  const spent = [...guards].filter((block) => {
    const inside = importsIn(outline).filter(({ name }) => outline.blockAt(name.start) === block);
    const isRead = (name: string) => outline.globalUsesOf(name).some((use) => use.block !== block);
    const flags = outline.namesBoundBy(block).filter((name) => outline.sitesOf(name).length > 0);
    return (
      inside.every(({ name }) => names.has(name)) &&
      !flags.some((name) => isRead(name) || isNeeded(file, name) || outline.facts.publicNames?.names.has(name))
    );
  });
  // The failure of a statement in a `try` decides what runs, so it keeps a name.
  for (const { statement } of idle) {
    if (statement.context.inTry && statement.names.every((name) => names.has(name)))
      names.delete(statement.names[0] as ImportedName);
  }
  return names.size + spent.length > 0 ? removeImports(outline, names, spent) : [];
}

function isFallback({ kind, statements }: Block): boolean {
  return kind === "guard" && !isTypeChecking(statements[0]);
}

function isOffered({ facts, source }: Outline, { statement, name }: Imported): boolean {
  const isSilenced = SILENCED.test(source.after(name.end)) || SILENCED.test(source.after(statement.start));
  return isSilenced || name.alias === name.name || (facts.publicNames?.names.has(boundName(name)) ?? false);
}

/** Tells a linter that an import stays on purpose. */
function silenceKept(revision: Revision, file: string, idleness: Idleness): Edit[] {
  const outline = revision.outline(file);
  const { source } = outline;
  const kept = newlyIdle(revision, file, idleness, false).filter((imported) => !isOffered(outline, imported));
  const ends = new Map(kept.map(({ name }) => [name.end + Buffer.byteLength(source.after(name.end)), name]));
  return [...ends].flatMap(([end, name]) => {
    const rest = source.after(name.end);
    const codes = /#\s*noqa:\s*/i.exec(rest);
    if (codes) return [insertion(name.end + Buffer.byteLength(rest.slice(0, codes.index + codes[0].length)), "F401, ")];
    return rest.endsWith("\\") ? [] : [insertion(end, UNUSED)];
  });
}

function newlyIdle(revision: Revision, file: string, { formerNames }: Idleness, countsDoctests: boolean): Imported[] {
  const idle = idleIn(revision.outline(file), countsDoctests);
  return idle.filter(({ name }) => {
    const origin = revision.original(revision.backward({ file, offset: name.start })?.file ?? file);
    // By the imported name alone, since its module and its alias may have changed.
    const old = [name.name, formerNames.get(name.name)];
    return !origin || !idleIn(origin, false).some((each) => old.includes(each.name.name));
  });
}

const idleInCode = new WeakMap<Outline, Imported[]>();

function idleIn(outline: Outline, countsDoctests: boolean): Imported[] {
  if (countsDoctests) return findIdle(outline, true);
  const idle = idleInCode.get(outline) ?? findIdle(outline, false);
  idleInCode.set(outline, idle);
  return idle;
}

function findIdle(outline: Outline, countsDoctests: boolean): Imported[] {
  const used = new Set<ImportedName>();
  for (const use of outline.uses) {
    if (countsDoctests || use.when !== "doctest") for (const { name } of outline.importsBehind(use)) used.add(name);
  }
  return importsIn(outline).filter(
    ({ statement: { from, context }, name }) =>
      !used.has(name) && name.name !== "*" && from?.module !== "__future__" && context.scope !== "class",
  );
}
