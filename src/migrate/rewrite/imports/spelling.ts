import { runsAtLoad } from "../../../python/lexer/import-context.js";
import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import { isDottedName, isWithinName, leafName, parentName } from "../../../python/names.js";
import { isScript } from "../../../resolve/importer.js";
import type { Module } from "../../../resolve/module.js";
import { splitPrefix } from "../../../resolve/strategies/strategy.js";
import type { Unit } from "../unit.js";
import { type Reach, withRest } from "./reach.js";

/** What an import must reach once the migration is done, in terms of the modules before. */
export type Expectation =
  | { kind: "module" | "attribute"; reach: Reach }
  /** It found nothing, and must not start to find something else. */
  | { kind: "nothing" }
  /** A standard module or a created package that the rewrite itself needs. */
  | { kind: "new" };

/** One imported name as it will be written. */
export interface NewImport {
  /** What stands between `from` and `import`; undefined for a plain import. */
  from: string | undefined;
  name: string;
  alias: string | undefined;
  /** The name that it replaces. */
  source: ImportedName | undefined;
  expects: Expectation;
  /** A statement that follows it. */
  followedBy?: string;
  /** An earlier line has this import, so only `followedBy` is written. */
  isImportedAlready?: boolean;
}

/** A statement, with whether its targets should be spelled relative to the importer. */
export interface Site {
  unit: Unit;
  statement: ImportStatement;
  relative: boolean;
}

/** `written` is the dotted name in the statement, and `reach` where it leads. */
export function siteOf(unit: Unit, statement: ImportStatement, written: string, reach: Reach): Site {
  const { style, map } = unit.context;
  const isSibling =
    map.before.strategy.name !== "scoped-path" && withRest(reach.module.name, reach) !== splitPrefix(written).name;
  const wasRelative = (statement.from?.level ?? 0) > 0 || isSibling;
  if (style !== "relative" || wasRelative) return { unit, statement, relative: wasRelative && style !== "absolute" };
  // Relative imports do not work in a doctest, nor in a file that is run by its path.
  return { unit, statement, relative: !unit.host && !isScript(map.before.project, unit.file) };
}

export function absoluteName({ unit, statement }: Site, reach: Reach): string {
  return withRest(unit.context.map.nameFor(reach.module, unit.importer, statement.start), reach);
}

/** The dots and name that lead from the importer to a new name, if the two share a package. */
export function relativeName({ unit, statement, relative }: Site, reach: Reach, toParent: boolean): string | undefined {
  const { map } = unit.context;
  if (!relative || reach.module.origin !== "project") return undefined;
  const whole = withRest(map.canonicalName(reach.module), reach);
  const target = (toParent ? parentName(whole) : whole).split(".");
  const { packageParts } = unit.importerAfter;
  const spell = (shared: number) => ".".repeat(packageParts.length - shared + 1) + target.slice(shared).join(".");
  const differs = packageParts.findIndex((part, index) => part !== target[index]);
  const shared = differs < 0 ? packageParts.length : differs;

  const level = statement.from?.level ?? 0;
  const sharedBefore = packageParts.length - level + 1;
  const asWritten = ".".repeat(level) + (statement.from?.module ?? "");
  if (level > 0 && sharedBefore >= 1 && sharedBefore <= shared && spell(sharedBefore) === asWritten) return asWritten;
  if (shared === 0 || !isDottedName(["_", ...target.slice(shared)].join("."))) return undefined;
  // A folder with no `__init__` may really be a root, so dots climb into one only if they did before.
  const climbsIntoNamespace =
    map.after.enclosingPackage(unit.importerAfter, packageParts.length - shared).kind === "namespace";
  const startedInNamespace = () =>
    unit.importer.packageParts.length >= Math.max(level, 1) &&
    map.before.enclosingPackage(unit.importer, Math.max(level, 1) - 1).kind === "namespace";
  return climbsIntoNamespace && !startedInNamespace() ? undefined : spell(shared);
}

/** The part after `from` for names taken from a module. */
export function spellFrom(site: Site, reach: Reach): string {
  return relativeName(site, reach, false) ?? absoluteName(site, reach);
}

/** The import that binds a module to `local`. */
export function spellModule(site: Site, reach: Reach, local: string, source: ImportedName | undefined): NewImport {
  const name = absoluteName(site, reach);
  const relative = relativeName(site, reach, true);
  const leaf = leafName(name);
  // `import a as a` marks a re-export for type checkers.
  const alias = leaf !== local || (source?.alias !== undefined && source.alias === source.name) ? local : undefined;
  const expects: Expectation = { kind: "module", reach };
  if (relative === undefined && name === leaf) return { from: undefined, name, alias, source, expects };
  if (!site.statement.from && breaksInPython2Cycle(site, reach.module)) return viaImportlib(site, name, local, source);
  const isHidden = site.unit.context.map.isHidden(name) && reach.rest.length === 0;
  if (isHidden) return viaImportlib(site, name, local, source);
  return { from: relative ?? parentName(name), name: leaf, alias, source, expects };
}

/** Python 2's `from package import module` fails while that module is still loading, where `import module` did not. */
function breaksInPython2Cycle({ unit, statement }: Site, module: Module): boolean {
  const { targetsPython2, loading } = unit.context;
  if (!targetsPython2 || unit.host || module.file === undefined || !runsAtLoad(statement.context)) return false;
  const isOwnSubmodule = unit.importer.name === module.parent?.name;
  const isLoadedByOwnPackage = isWithinName(unit.importer.name, module.name) && loading.loads(module.file, unit.file);
  return !isOwnSubmodule && (isLoadedByOwnPackage || loading.inOneCycle(unit.file, module.file));
}

function viaImportlib({ unit }: Site, name: string, local: string, source: ImportedName | undefined): NewImport {
  const taken = unit.facts.topLevel.bindings
    .get("importlib")
    ?.some((binding) => binding.kind !== "import" || binding.statement.from);
  const alias = taken ? "_importlib" : undefined;
  const followedBy = `${local} = ${alias ?? "importlib"}.import_module("${name}")`;
  return { from: undefined, name: "importlib", alias, source, expects: { kind: "new" }, followedBy };
}
