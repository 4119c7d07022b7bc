import type { Edit } from "../../formats/edit.js";
import { type Imported, outlineOf } from "../../python/outline/outline.js";
import { isInitFile } from "../../scan/module-files.js";
import type { Note } from "../note.js";
import { untangle } from "./cycles/untangle.js";
import type { Decided } from "./decide/decide.js";
import { type Prepared, patchWidens } from "./decide/prepare-sources.js";
import { isAskedFor } from "./decide/survey-module.js";
import { headOf, spaceAfterImports } from "./imports/add-imports.js";
import { dropIdleImports } from "./imports/idle-imports.js";
import { dissolveSelfImports } from "./imports/self-imports.js";
import { blankLines, gapAround } from "./line-edits.js";
import type { Revision } from "./revision.js";

/** Puts the imports right once the code has moved: none of a module itself, none idle, and none in a failing cycle. */
export function finishImports(
  revision: Revision,
  { plans, fates }: Decided,
  homes: ReadonlySet<string>,
  isNewPackage: (file: string) => boolean,
): Note[] {
  const { moves, mustLoad } = fates.redirection;
  const arrived = new Set(moves.map(({ to }) => to.name));
  dissolveSelfImports(
    revision,
    homes,
    (file, { chain, head }) =>
      chain.some(({ name }) => arrived.has(name)) || revision.backward({ file, offset: head.start })?.file !== file,
  );
  const isPinned = pinsOf(plans);
  const isWanted = (file: string, name: string, { statement, name: item }: Imported) => {
    const target = revision.resolver.targetOf(revision.resolver.importerOf(file), statement, item);
    if (target.status !== "found" || target.module.origin !== "project" || statement.context.typeChecking) return false;
    // With no `__all__`, what a package takes from its project is what it offers.
    const isFront =
      isInitFile(file) && !revision.isNew(file) && !isNewPackage(file) && !revision.outline(file).facts.publicNames;
    if (isFront && statement.from && !name.startsWith("_")) return true;
    if (!target.isModule) return false;
    if (mustLoad?.(file, target.module.name)) return true;
    const isBystander = !homes.has(file) && target.module.parent?.file !== file;
    return isBystander && isAskedFor(fates, file, name);
  };
  dropIdleImports(revision, {
    formerNames: new Map(moves.map(({ from, to }) => [to.name, from.name])),
    isNeeded: (file, name, imported) =>
      isPinned(file, name) || (imported !== undefined && isWanted(file, name, imported)),
  });
  const deferred = untangle(revision, homes, isPinned);
  revision.edit([...homes].map((file) => [file, respace(revision, file)]));
  return deferred
    .filter(({ name }) => plans.some(({ patchedNames }) => patchedNames.has(name)))
    .map(({ file, line, name }) => patchWidens(file, line, name));
}

/** The names that a module must bind at its top level, whether or not its own code needs that. */
function pinsOf(plans: readonly Prepared[]): (file: string, name: string) => boolean {
  return (file, name) =>
    plans.some(
      ({ exodus, lookups }) =>
        (exodus.from.file === file && lookups.kept.has(name)) || lookups.patched.get(name)?.file === file,
    );
}

/** Plain statements keep the distance from the imports that the module's author gave them. */
function respace(revision: Revision, file: string): Edit[] {
  const model = outlineOf(revision.before.project.sources.get(revision.modelOf(file)));
  const last = headOf(model).at(-1);
  const next = last && model.blocks[model.blocks.indexOf(last) + 1];
  const isPlain = next?.statements.every(({ kind }) => kind !== "def" && kind !== "class");
  const usual = last && isPlain ? Math.max(1, blankLines(model.source, gapAround(model.source, last.end))) : 1;
  return spaceAfterImports(revision.outline(file), usual);
}
