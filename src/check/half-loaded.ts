import type { ImportStatement } from "../python/lexer/import-statement.js";
import { topName } from "../python/names.js";
import { mayBindDynamically } from "../python/scopes/top-level.js";
import { ancestryOf, type Module, sourceFileOf } from "../resolve/module.js";
import type { Resolver } from "../resolve/resolver.js";
import { earlyUsesOf, isRebound } from "./early-uses.js";
import { plainBindingOf } from "./plain-definitions.js";

/** For a module that is still loading, the offset of the import at which it waits. */
export type Progress = (module: Module) => number | undefined;

/** A name that is asked of a module before the module has bound it. */
export interface TooEarly {
  module: Module;
  name: string;
  line: number;
}

/** Whether an import, or a use of what it binds while the importer loads, needs more than has been loaded so far. */
export function findTooEarly(
  resolver: Resolver,
  file: string,
  statement: ImportStatement,
  progress: Progress,
): TooEarly | undefined {
  for (const each of resolver.importsOf(file)) {
    const { name, target } = each;
    if (each.statement !== statement || target.status !== "found" || name.name === "*") continue;
    const { from, module, isModule } = target;
    // From 3.5, `from p import q` falls back on sys.modules for a submodule that is still loading.
    const needsBinding = !isModule || (resolver.standard.isPython2 && progress(module) !== undefined);
    if (from && needsBinding && lacks(resolver, from, name.name, progress, isModule)) {
      return { module: isModule ? module : from, name: name.name, line: statement.line };
    }
    const bound =
      statement.from || name.alias ? module : (ancestryOf(module).at(-name.name.split(".").length) ?? module);
    const onTheWay = ancestryOf(module).slice(ancestryOf(bound).length - 1);
    if (!isModule || !onTheWay.some((on) => progress(on) !== undefined)) continue;
    const found = findEarlyUse(resolver, file, name.alias ?? topName(name.name), bound, statement.end, progress);
    if (found) return found;
  }
  return undefined;
}

/** Whether a module is certain not to have a name yet. */
function lacks(resolver: Resolver, module: Module, name: string, progress: Progress, isLoadingChild: boolean): boolean {
  const file = sourceFileOf(module);
  const until = progress(module) ?? (isLoadingChild ? Number.POSITIVE_INFINITY : undefined);
  if (until === undefined || !file?.endsWith(".py") || (/^__\w+__$/.test(name) && !/^__(?:version|all)__$/.test(name)))
    return false;
  if ((plainBindingOf(resolver.project.sources, file, name) ?? until) < until) return false;
  if (!isLoadingChild && module.kind !== "module" && resolver.finder.findChild(module, name)) return false;
  const { topLevel, source } = resolver.project.sources.get(file);
  const before = (key: string) =>
    topLevel.bindings.get(key)?.filter(({ offset, typesOnly }) => offset < until && !typesOnly) ?? [];
  if (before(name).length > 0 || before("__getattr__").length > 0) return false;
  const mayComeByStar = before("*").some((binding) => {
    const from =
      binding.kind === "import" ? resolver.lookUpFrom(resolver.importerOf(file), binding.statement) : undefined;
    return from?.status !== "found" || resolver.members.findImportable(from.module, name).kind !== "missing";
  });
  // A name that is never bound is another rule's finding.
  const isBoundLater = isLoadingChild || resolver.members.find(module, name).kind !== "missing";
  return !mayComeByStar && isBoundLater && !mayBindDynamically(source, name);
}

function findEarlyUse(
  resolver: Resolver,
  file: string,
  local: string,
  bound: Module,
  after: number,
  progress: Progress,
): TooEarly | undefined {
  const facts = resolver.project.sources.get(file);
  for (const [head, ...attributes] of earlyUsesOf(facts, local, after)) {
    let module: Module | undefined = bound;
    for (const { name } of attributes) {
      if (!module) break;
      const child: Module | undefined = module.kind === "module" ? undefined : resolver.finder.findChild(module, name);
      const isLoadingChild = child !== undefined && progress(child) !== undefined;
      if (lacks(resolver, module, name, progress, isLoadingChild)) {
        if (isRebound(facts, local, after)) return undefined;
        return { module: isLoadingChild ? child : module, name, line: facts.source.lineOf(head.start) };
      }
      module = child;
    }
  }
  return undefined;
}
