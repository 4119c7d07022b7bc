import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import { sourceFileOf } from "../../../resolve/module.js";
import type { Resolver } from "../../../resolve/resolver.js";
import { isInitFile } from "../../../scan/module-files.js";
import { groups } from "../../note.js";
import { accessedBy, importedBy, moduleOfUse } from "../accesses.js";
import type { Address } from "../addresses.js";
import { isFreeIn, isHidden } from "../free-name.js";
import { mannerOf, UNUSED, type Wanted, wantedName, withLocal } from "../imports/wanted.js";
import { insertion } from "../line-edits.js";
import type { NameMove } from "./fates.js";
import type { FileRedirect } from "./file-redirect.js";

/** Imports by name what `from util import *` will no longer bring, if the file uses it or passes it on. */
export function redirectStars(work: FileRedirect): void {
  const { facts, fates, names, file, resolver } = work;
  const done = new Set<NameMove>();
  for (const statement of facts.starImports.toReversed()) {
    const module = names.fromOf(file, statement);
    const wanted = fates.redirection.moves.flatMap((move) => {
      if (move.from.module !== module || done.has(move) || !isBrought(work, move.from)) return [];
      if (!statement.context.conditional && !statement.context.inTry) done.add(move);
      return replacementFor(work, statement, move) ?? [];
    });
    for (const group of groups(wanted, ({ from, comment }) => `${from} ${comment}`)) {
      const [first] = group;
      const takesStar = isInitFile(file) && fates.redirection.takesStar?.has(first.from ?? "");
      const comment = /^\s*#.*/.exec(facts.source.after(statement.end))?.[0];
      if (!takesStar || first.from === resolver.importerOf(file).name) work.importAfter(statement, group);
      else if (wanted.find(({ from }) => from === first.from) === first)
        work.importAfter(statement, [{ ...first, name: "*", alias: undefined, comment }]);
    }
  }
}

/** Whether a star brings a name. Of one that has left already, `__all__` can tell nothing. */
export function isStarred(resolver: Resolver, { module, name }: Address): boolean {
  const found = resolver.findModule(module);
  const file = found && sourceFileOf(found);
  const facts = file === undefined ? undefined : resolver.project.sources.get(file);
  const all = facts?.topLevel.bindings.has(name) ? facts.publicNames : undefined;
  return all?.names.has(name) || (!all?.complete && !name.startsWith("_"));
}

function isBrought({ resolver, outline, file, isEmbedded }: FileRedirect, from: Address): boolean {
  if (!isStarred(resolver, from)) return false;
  if (outline.variable(from.name)) return outline.globalUsesOf(from.name).some((use) => isAboveBindings(use));
  if (isEmbedded) return true;
  const member = resolver.members.throughStars(file, from.name);
  return (
    member.kind === "missing" || (member.kind === "definition" && resolver.importerOf(member.file).name === from.module)
  );
}

/** As in `INSTALLED_APPS += [...]` or `class Job(Job)`. */
function isAboveBindings({ head, when, variable }: FileRedirect["outline"]["uses"][number]): boolean {
  return when !== "load"
    ? !variable?.bindings.some(({ scope, branch }) => !scope.parent && !branch)
    : (variable?.bindings.every(({ offset }) => offset > head.start) ?? true);
}

function replacementFor(work: FileRedirect, statement: ImportStatement, { from, to }: NameMove): Wanted | undefined {
  const { outline, resolver, names, file } = work;
  const uses = outline.globalUsesOf(from.name);
  const isListed = outline.facts.publicNames?.names.has(from.name);
  const isOffered = isListed || (!work.isEmbedded && isPassedOn(work, from.name));
  if (uses.length === 0 && !isOffered) return undefined;
  const isRenamed =
    to.name !== from.name &&
    !isOffered &&
    !outline.variable(from.name) &&
    isFreeIn(resolver, outline, to.name) &&
    !isHidden(to.name, uses);
  if (isRenamed) work.rename(from.name, to.name, uses, true);
  const manner = mannerOf(names, file, { statement, name: statement.names[0] as ImportedName });
  const comment = uses.length === 0 && !isListed ? UNUSED : undefined;
  return { ...withLocal(wantedName(to, manner), isRenamed ? to.name : from.name), comment };
}

function isPassedOn({ fates: { importers }, resolver, names, file }: FileRedirect, name: string): boolean {
  const module = resolver.importerOf(file).name;
  if (isInitFile(file) || importers.withStarOf(module).length > 0) return true;
  // Django reads a settings module for its capitals.
  if (name === name.toUpperCase() && /settings|conf/.test(file)) return true;
  const words = new Set([name]);
  return importers
    .mentioning(words, [...importers.of(module), ...importers.spelling(module)])
    .map((other) => resolver.project.sources.get(other))
    .some(
      (facts) =>
        facts.source.bytes.includes(`${module}.${name}`) ||
        [...importedBy(names, facts, words), ...accessedBy(names, facts, words)].some(
          ([address]) => address.module === module,
        ),
    );
}

/** `__all__ = util.__all__ + ...` must go on listing what leaves `util.__all__`. */
export function extendBorrowedLists(work: FileRedirect): void {
  if (!work.facts.source.bytes.includes(".__all__")) return;
  const { outline, fates, names, resolver } = work;
  for (const use of outline.facts.publicNames?.borrowed.length ? outline.uses : []) {
    const last = use.chain.at(-1);
    if (use.chain.length < 2 || last?.name !== "__all__" || use.when !== "load") continue;
    const module = moduleOfUse(names, outline, { ...use, chain: use.chain.slice(0, -1) });
    const file = module === undefined ? undefined : resolver.findModule(module)?.file;
    const lender = file === undefined ? undefined : resolver.project.sources.get(file);
    const lost = fates.redirection.moves
      .filter(({ from }) => from.module === module && lender?.publicNames?.names.has(from.name))
      .map(({ from }) => `"${from.name}"`);
    if (!lender || lost.length === 0) continue;
    const isList = /^__all__[^=\n]*=\s*\[/m.test(lender.source.text);
    work.edits.push(insertion(last.end, isList ? ` + [${lost.join(", ")}]` : ` + (${lost.join(", ")},)`));
  }
}
