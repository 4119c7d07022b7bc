import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import type { Variable } from "../../../python/scopes/scopes.js";
import { groups } from "../../note.js";
import type { NewImport } from "../../rewrite/imports/spelling.js";
import { rewriteStatement } from "../../rewrite/imports/statement-text.js";
import { aliasesFor, firstFitting } from "../free-name.js";
import { mannerOf, spellModule, UNUSED, wantedModule, withLocal } from "../imports/wanted.js";
import type { FileRedirect } from "./file-redirect.js";

/** Points `from util import slug` at the new home, and renames what it binds. */
export function redirectNamedImports(work: FileRedirect): void {
  const { facts, fates, names, file } = work;
  const renamed = new Set<Variable>();
  const left = new Map<string, ImportStatement>();
  const held = new Set<string>();
  for (const statement of facts.imports) {
    if (!statement.from || !statement.names.some(({ name }) => fates.words.has(name))) continue;
    if (!work.isEmbedded && fates.redirection.stays?.(facts, statement)) continue;
    const module = names.fromOf(file, statement);
    const written = ".".repeat(statement.from.level) + statement.from.module;
    const imports = statement.names.map((source): NewImport => {
      const same = { from: written, name: source.name, alias: source.alias, source, expects: { kind: "new" as const } };
      const fate = fates.of({ module, name: source.name });
      if (fate?.module === module || !fate) held.add(module);
      if (!fate) return same;
      if (statement.context.scope === "module" && !statement.context.typeChecking) left.set(module, statement);
      const bound = source.alias ?? source.name;
      const local =
        fate.name === source.name || bound !== source.name ? bound : rename(work, statement, bound, renamed);
      const manner = mannerOf(names, file, { statement, name: source });
      const from = fate.module === module ? written : spellModule(work.resolver, file, fate.module, manner);
      return {
        ...same,
        from,
        name: fate.name,
        alias: local !== fate.name || source.alias === source.name ? local : undefined,
      };
    });
    const edits = rewriteStatement(facts.source, statement, groups(imports, ({ from }) => from ?? "").flat());
    if (edits.length > 0) work.counts.imports++;
    work.edits.push(...edits);
  }
  for (const [module, statement] of left) if (!held.has(module)) keepLoading(work, module, statement);
}

/** Gives the variable that an import binds the new name, if it can take it. Returns the name that it has then. */
function rename(work: FileRedirect, statement: ImportStatement, name: string, renamed: Set<Variable>): string {
  const { outline, fates } = work;
  const variable = outline.scopes.scopeOfImport.get(statement)?.variables.get(name);
  const newName = variable && fates.newNameOf(outline, variable);
  if (!variable || newName === undefined) return name;
  const uses = outline.usesNamed(name).filter((use) => use.variable === variable);
  if (!renamed.has(variable)) work.rename(name, newName, uses, !variable.scope.parent);
  renamed.add(variable);
  return newName;
}

/** A module may do something as it loads that its importers count on. */
function keepLoading(work: FileRedirect, module: string, statement: ImportStatement): void {
  const { fates, names, file, resolver } = work;
  if (work.isEmbedded || !fates.redirection.mustLoad?.(file, module)) return;
  const isLoaded = resolver.importsOf(file).some(({ statement: other, name, target }) => {
    const isModule = target.status === "found" && names.nameOf(target.module) === module;
    return isModule && other.context.scope === "module" && !fates.words.has(name.name) && !other.context.typeChecking;
  });
  if (isLoaded) return;
  const { outline } = work;
  const manner = mannerOf(names, file, { statement, name: statement.names[0] as ImportStatement["names"][0] });
  const isOwn = (name: string) => `${resolver.importerOf(file).name}.${name}` === module && !outline.variable(name);
  const local = firstFitting(aliasesFor(module), (name) => isOwn(name) || fates.isFree(outline, name));
  work.importAfter(statement, [{ ...withLocal(wantedModule(module, manner), local), comment: UNUSED }]);
}
