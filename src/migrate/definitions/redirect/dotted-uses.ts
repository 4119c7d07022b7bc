import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import { topName } from "../../../python/names.js";
import { boundName, type Imported, type TimedUse } from "../../../python/outline/outline.js";
import { groups } from "../../note.js";
import { type Access, accessesIn, mayAccess } from "../accesses.js";
import { aliasesFor, firstFitting, isHidden } from "../free-name.js";
import { importsIn } from "../imports/remove-imports.js";
import { mannerOf, omitting, type Wanted, wantedModule, withLocal } from "../imports/wanted.js";
import type { FileRedirect } from "./file-redirect.js";

/** Turns `util.slug` into `text.slug`, and imports `text` the way that `util` was. */
export function redirectDottedUses(work: FileRedirect): void {
  if (!mayAccess(work.facts, work.fates.mentions)) return;
  const { outline, fates, names } = work;
  const changed = accessesIn(names, outline, fates.words).flatMap((access) => {
    const { address, isPatch, name } = access;
    const fate = name && (isPatch ? fates.ofPatch(address) : fates.of(address));
    if (!fate || (fate.module === address.module && fate.name === address.name)) return [];
    const stays = ({ statement }: Imported) => fates.redirection.stays?.(outline.facts, statement);
    if (!work.isEmbedded && outline.importsBehind(access.use).some(stays)) return [];
    work.replace(name, fate.name);
    work.counts.uses++;
    return fate.module === address.module ? [] : [{ ...access, destination: fate.module }];
  });
  const claimed = new Map<string, string>();
  const written = new Set<string>();
  for (const group of groups(
    changed,
    ({ use, destination }) => `${use.head.name} ${use.variable?.scope.start} ${destination}`,
  )) {
    const spelling = importedAlready(work, group) ?? importBeside(work, group, claimed, written);
    for (const { module } of group) work.replace(module, spelling);
  }
  if (work.isEmbedded) dropReplaced(work, new Set(changed.map(({ use }) => use)));
}

/** In an example, the new import takes the place of one that has lost its last use. A file's are dropped later. */
function dropReplaced({ outline, edits }: FileRedirect, changed: ReadonlySet<TimedUse>): void {
  const needed = new Set(
    outline.uses.flatMap((use) =>
      changed.has(use) ? [] : outline.importsBehind(use).map(({ statement }) => statement),
    ),
  );
  for (const { start, end, names } of outline.facts.imports.filter((statement) => !needed.has(statement))) {
    const added = names.length === 1 ? edits.find((edit) => edit.start === end && edit.end === end) : undefined;
    if (added && /^(?:\n\s*|; )/.test(added.text))
      Object.assign(added, { start, text: added.text.replace(/^[;\s]+/, "") });
  }
}

type Group = [Access & { destination: string }, ...Access[]];

function importedAlready({ outline, names, file }: FileRedirect, group: Group): string | undefined {
  const [{ destination, use: first }] = group;
  const uses = group.map(({ use }) => use);
  for (const imported of importsIn(outline)) {
    const { statement, name } = imported;
    const { context } = statement;
    if (context.scope !== "module" || context.conditional || name.name === "*") continue;
    if (statement.start > first.head.start || isHidden(boundName(name), uses)) continue;
    const whole = statement.from ? `${names.fromOf(file, statement)}.${name.name}` : names.plainOf(file, imported);
    const isSole = outline.sitesOf(boundName(name)).length === 0;
    if (whole === destination && isSole) return name.alias ?? name.name;
  }
  return undefined;
}

function importBeside(work: FileRedirect, group: Group, claimed: Map<string, string>, written: Set<string>): string {
  const { outline, names, file, resolver } = work;
  const [{ destination, use: first }] = group;
  const uses = group.map(({ use }) => use);
  const binders = bindersOf(work, uses);
  const [model] = binders as [Imported];
  const manner = mannerOf(names, file, model);
  const isOwnChild = (name: string) =>
    `${resolver.importerOf(file).name}.${name}` === destination && !outline.variable(name);
  const fits = (name: string, meaning: string) =>
    (claimed.get(name) ?? meaning) === meaning &&
    !isHidden(name, uses) &&
    (work.fates.isFree(outline, name) || isOwnChild(name));
  const dotted = omitting(destination, manner);
  const top = topName(dotted);
  // Inside a function, a second import of the package would make its name a local one.
  const isOwnTop =
    binders.every(({ statement }) => statement.context.scope === "module") &&
    !isHidden(top, uses) &&
    outline
      .variable(top)
      ?.bindings.every(({ imported }) => imported && !imported.statement.from && !imported.name.alias);
  const isPlain = !model.statement.from && !model.name.alias && (top === first.head.name || fits(top, top) || isOwnTop);
  const local = isPlain ? top : firstFitting(aliasesFor(destination), (name) => fits(name, destination));
  claimed.set(local, isPlain ? top : destination);
  const wanted: Wanted = isPlain
    ? { from: undefined, name: destination, manner }
    : withLocal(wantedModule(destination, manner), local);
  for (const { statement } of binders) {
    const key = `${local} ${destination} ${placeOf(work, statement)}`;
    if (!written.has(key)) work.importAfter(statement, [wanted]);
    written.add(key);
  }
  return isPlain ? dotted : local;
}

/** Imports that always run, in one scope, serve alike. */
function placeOf({ outline }: FileRedirect, statement: ImportStatement): string {
  const { conditional, inTry } = statement.context;
  return conditional || inTry ? `at ${statement.start}` : `in ${outline.scopes.scopeOfImport.get(statement)?.start}`;
}

/** A module that a star brings, or that a package has loaded, goes with the first import of the file. */
function bindersOf({ outline }: FileRedirect, uses: readonly TimedUse[]): Imported[] {
  const behind = [
    ...new Set(uses.flatMap((use) => outline.importsBehind(outline.asUse(use.variable?.bindings[0]?.value) ?? use))),
  ];
  if (behind.length > 0) return behind.sort((a, b) => a.statement.start - b.statement.start);
  return importsIn(outline)
    .filter(({ statement }) => statement.context.scope === "module" && statement.from?.module !== "__future__")
    .slice(0, 1);
}
