import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import { boundName, outlineOf } from "../../../python/outline/outline.js";
import { ancestryOf, type Module, sourceFileOf } from "../../../resolve/module.js";
import type { ResolvedImport, Resolver } from "../../../resolve/resolver.js";
import { firstRunBy } from "../effects.js";
import { isStarred } from "../redirect/star-imports.js";

/*
 * `check` reports a cycle only if it is certain to fail. A proof leans the other way: whatever may be asked of a
 * module before that has bound it is a fault, unless it was one before.
 */

/** For each module that is still loading, the offset of the import at which it waits. */
export type Progress = ReadonlyMap<Module, number>;

export interface EarlyName {
  module: Module;
  name: string;
}

/** What a statement, or a use of what it binds while the importer loads, needs too early. */
export function earlyNames(
  resolver: Resolver,
  file: string,
  statement: ImportStatement,
  progress: Progress,
): EarlyName[] {
  return resolver
    .importsOf(file)
    .filter((each) => each.statement === statement)
    .flatMap((imported) => {
      const { name, target } = imported;
      if (target.status !== "found") return [];
      const { from, module, isModule } = target;
      if (name.name === "*") return missedByStar(resolver, file, module, progress);
      if (!isModule) return lacks(resolver, module, name.name, progress) ? [{ module, name: name.name }] : [];
      // From 3.5, `from p import q` falls back on sys.modules for a submodule that is still loading.
      if (from && resolver.standard.isPython2 && progress.has(module)) return [{ module, name: name.name }];
      return earlyUses(resolver, file, imported, module, progress);
    });
}

function lacks(resolver: Resolver, module: Module, name: string, progress: Progress): boolean {
  const [until, file] = [progress.get(module), sourceFileOf(module)];
  if (until === undefined || file === undefined) return false;
  const bindings = resolver.project.sources.get(file).bindingsOf(name);
  const isBound = bindings.some((binding) => {
    if (binding.offset >= until || binding.typesOnly) return false;
    if (binding.kind !== "import" || binding.name.name !== "*") return true;
    const from = resolver.lookUpFrom(resolver.importerOf(file), binding.statement);
    return (
      from.status !== "found" ||
      (resolver.members.find(from.module, name).kind !== "missing" &&
        isStarred(resolver, { module: from.module.name, name }))
    );
  });
  return !isBound && resolver.members.find(module, name).kind !== "missing";
}

/** A star takes what there is so far, and fails only over what `__all__` lists. */
function missedByStar(resolver: Resolver, file: string, module: Module, progress: Progress): EarlyName[] {
  const source = progress.has(module) ? sourceFileOf(module) : undefined;
  if (source === undefined || source === file) return [];
  const { topLevel } = resolver.project.sources.get(source);
  return [...topLevel.bindings.keys()]
    .filter(
      (name) =>
        name !== "*" && isStarred(resolver, { module: module.name, name }) && lacks(resolver, module, name, progress),
    )

    .map((name) => ({ module, name }));
}

function earlyUses(
  resolver: Resolver,
  file: string,
  { statement, name }: ResolvedImport,
  imported: Module,
  progress: Progress,
): EarlyName[] {
  const bound =
    statement.from || name.alias ? imported : (ancestryOf(imported).at(-name.name.split(".").length) ?? imported);
  if (![...progress.keys()].some((module) => ancestryOf(module).includes(bound))) return [];
  const outline = outlineOf(resolver.project.sources.get(file));
  return outline.globalUsesOf(boundName(name)).flatMap((use) => {
    const run = use.chain.length > 1 ? firstRunBy(outline, use) : undefined;
    let module: Module | undefined = run && run.end > statement.start ? bound : undefined;
    for (const { name: attribute } of use.chain.slice(1, use.stores ? -1 : undefined)) {
      if (!module) break;
      const child: Module | undefined =
        module.kind === "module" ? undefined : resolver.finder.findChild(module, attribute);
      // A package gets its submodule as an attribute only once that has loaded.
      if (child ? progress.has(child) : lacks(resolver, module, attribute, progress))
        return [{ module: child ?? module, name: attribute }];
      module = child;
    }
    return [];
  });
}
