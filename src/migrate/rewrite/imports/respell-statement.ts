import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import { leafName, parentName } from "../../../python/names.js";
import type { Module } from "../../../resolve/module.js";
import type { ResolvedImport } from "../../../resolve/resolver.js";
import type { Context } from "../context.js";
import type { Unit } from "../unit.js";
import { demandBinding, isBroken } from "./attributes.js";
import { type Reach, reachOf, reachOfFrom, reachOfName } from "./reach.js";
import type { NewImports } from "./required-imports.js";
import {
  absoluteName,
  type Expectation,
  type NewImport,
  relativeName,
  siteOf,
  spellFrom,
  spellModule,
} from "./spelling.js";

const UNLOADS = /del sys\.modules|sys\.modules\.(?:pop|clear)|(?:delitem|setitem|patch\.dict)\(\s*["']?sys\.modules/;

/** Resolves, maps and spells anew each name of a statement, in the order in which they must load. */
export function respellStatement(unit: Unit, statement: ImportStatement, dotted: NewImports): NewImport[] {
  const names = unit.imports.get(statement) ?? [];
  const imports = statement.from
    ? respellFrom(unit, statement, names)
    : names.flatMap((resolved) => dotted.get(resolved.name) ?? respellPlain(unit, resolved));
  return [...imports, ...(dotted.get(statement) ?? [])];
}

function asWritten({ from }: ImportStatement, name: ImportedName, expects: Expectation): NewImport {
  return {
    from: from && ".".repeat(from.level) + from.module,
    name: name.name,
    alias: name.alias,
    source: name,
    expects,
  };
}

function respellPlain(unit: Unit, resolved: ResolvedImport): NewImport {
  const { statement, name } = resolved;
  const reach = reachOfName(resolved);
  if (!reach) return asWritten(statement, name, { kind: "nothing" });
  const site = siteOf(unit, statement, name.name, reach);
  const spelled = absoluteName(site, reach);
  const same = asWritten(statement, name, { kind: "module", reach });
  if (relativeName(site, reach, true) === undefined) {
    if (spelled === name.name) return same;
    // `import a.b as c` keeps its form. Python 2 reads it as attributes, so there it shares the limits of `from`.
    const isPlain = name.name.includes(".") ? name.alias !== undefined : mayLoadAnew(unit, statement);
    const keepsForm = isPlain && spelled.includes(".") && !unit.context.targetsPython2;
    if (keepsForm && !isHiddenAnywhere(unit, spelled))
      return { ...same, name: spelled, alias: name.alias ?? name.name };
  }
  return spellModule(site, reach, unit.context.map.before.bindsOf(unit.importer, statement, name), name);
}

/** Once a module is taken out of `sys.modules`, `import` loads it again, and `from` finds the old one in its package. */
function mayLoadAnew({ source }: Unit, { context }: ImportStatement): boolean {
  return context.scope === "function" && source.bytes.includes("sys.modules") && UNLOADS.test(source.text);
}

function isHiddenAnywhere(unit: Unit, name: string): boolean {
  return name.includes(".") && (unit.context.map.isHidden(name) || isHiddenAnywhere(unit, parentName(name)));
}

function respellFrom(unit: Unit, statement: ImportStatement, names: readonly ResolvedImport[]): NewImport[] {
  const { map } = unit.context;
  const base = reachOfFrom(unit, statement);
  if (!base) {
    // `from __ import util` may climb to the root, where each name is a top-level module.
    return names.map(({ name, target }) => {
      if (target.status !== "found") return asWritten(statement, name, { kind: "nothing" });
      return spellModule({ unit, statement, relative: false }, reachOf(target.module), name.alias ?? name.name, name);
    });
  }
  const site = siteOf(unit, statement, statement.from?.module ?? "", base);
  const from = spellFrom(site, base);
  const respelled = names.map(({ name, target }): NewImport => {
    const child = target.status === "found" && target.isModule ? target.module : undefined;
    const stays = {
      ...asWritten(
        statement,
        name,
        child ? { kind: "module", reach: reachOf(child) } : { kind: "attribute", reach: base },
      ),
      from,
    };
    if (!child) keepAttribute(unit.context, base, name.name);
    if (!child || !map.leavesParent(child)) return stays;
    if (hasFallback(unit, child)) return { ...stays, expects: { kind: "attribute", reach: base } };
    return spellModule(site, reachOf(child), name.alias ?? name.name, name);
  });
  return gatherAttributes(respelled, from);
}

/** A name taken from a module may itself be a module that only an import elsewhere put there. */
export function keepAttribute(context: Context, { module, rest }: Reach, name: string): void {
  if (rest.length > 0 || module.origin !== "project" || !(context.words.has(name) || context.droppedNames.has(name)))
    return;
  const member = context.map.before.members.find(module, name);
  if (member.kind === "module" && isBroken(context, member, name)) demandBinding(context, member.module);
}

/** After `try: from . import fast` and `except ImportError: fast = None`, the name is not simply the submodule. */
function hasFallback({ context, file }: Unit, { parent, name }: Module): boolean {
  if (parent?.file === undefined || parent.file === file || !parent.file.endsWith(".py")) return false;
  const facts = context.map.before.project.sources.get(parent.file);
  const bindings = facts.mayBind(leafName(name)) ? (facts.topLevel.bindings.get(leafName(name)) ?? []) : [];
  return bindings.some(({ kind }) => kind === "import") && bindings.some(({ kind }) => kind === "definition");
}

/**
 * Submodules keep their order, since importing one runs it. Other names load nothing more, so they join the first
 * name that stays, and spare the statement a further split.
 */
function gatherAttributes(imports: readonly NewImport[], from: string): NewImport[] {
  const first = imports.findIndex((entry) => entry.from === from && !entry.followedBy);
  const firstRunEnd = imports.findIndex((entry, index) => index > first && entry.from !== from);
  if (first < 0 || firstRunEnd < 0) return [...imports];
  const later = imports.slice(firstRunEnd);
  const isAttribute = ({ expects }: NewImport) => expects.kind === "attribute";
  return [
    ...imports.slice(0, firstRunEnd),
    ...later.filter(isAttribute),
    ...later.filter((entry) => !isAttribute(entry)),
  ];
}
