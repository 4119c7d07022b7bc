import { wordOffsets } from "../../../python/bytes.js";
import { TOP_LEVEL } from "../../../python/lexer/import-context.js";
import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import { leafName } from "../../../python/names.js";
import type { Name } from "../../../python/parser/syntax.js";
import type { Module } from "../../../resolve/module.js";
import type { Context } from "../context.js";
import type { Unit } from "../unit.js";
import { demandBinding, isLoadedByParent } from "./attributes.js";
import { reachOf } from "./reach.js";
import { type NewImport, spellModule } from "./spelling.js";

/** `from p import *` imports the submodules that `__all__` lists, so `p` must bind those that leave. */
export function demandListedSubmodules(context: Context): void {
  const { before, relocation } = context.map;
  for (const { module } of relocation.rules) {
    const file = module.parent?.file;
    const leaf = leafName(module.name);
    if (!module.parent || !file?.endsWith(".py") || !before.project.sources.get(file).mayBind(leaf)) continue;
    const member = before.project.sources.get(file).topLevel.all?.names.has(leaf)
      ? before.members.find(module.parent, leaf)
      : undefined;
    if (member?.kind === "module" && member.boundIn === undefined && !context.servedLazily.has(module))
      demandBinding(context, module);
  }
}

/** Code that lists a package's attributes, or looks them up by a variable, finds the submodules that it has loaded. */
export function demandReflectedSubmodules(context: Context): void {
  const { codeBase } = context;
  for (const { module } of context.map.relocation.rules) {
    if (!module.parent || !context.map.leavesParent(module)) continue;
    const [leaf, owner] = [leafName(module.name), `[\\w.]*\\b${leafName(module.parent.name)}`];
    const reflects = new RegExp(
      `\\b(?:vars|dir|getmembers)\\(${owner}\\)|\\b(?:get|has)attr\\(${owner}, *\\w+[,)]|${owner}\\.__dict__`,
    );
    const asksForIt = (file: string) =>
      codeBase.quotes(file, leaf) && reflects.test(codeBase.bytesOf(file).toString("latin1"));
    const isAttribute =
      isLoadedByParent(context, module) && context.map.before.members.find(module.parent, leaf).kind === "module";
    if (isAttribute && codeBase.filesWith(leaf).some(asksForIt)) demandBinding(context, module);
  }
}

/** An import that an `__init__` gains: before one of its import statements, or on a line of its own at an offset. */
export type AddedBinding = { entry: NewImport } & ({ before: ImportStatement } | { offset: number });

const NO_STATEMENT: Omit<ImportStatement, "context"> = {
  start: 0,
  end: 0,
  line: 0,
  keyword: "import",
  from: undefined,
  names: [],
  openParen: undefined,
};

/** Importing `p.q` bound `q` in `p`. Where code relies on that and `q` leaves, `p` now imports it by name. */
export function addedBindings(unit: Unit): AddedBinding[] {
  const { map, demands, style } = unit.context;
  const children = unit.host ? [] : [...(demands.submodules.get(unit.file) ?? [])];
  children.sort((a, b) => (a.name < b.name ? -1 : 1));
  noteEagerLoads(unit, children);
  return children.map((child) => {
    const loader = map.before.members.firstLoadOf(child.parent as Module, child) ?? lazyLoadOf(unit, child);
    const relative = style === "relative" || (style === "preserve" && (loader?.from?.level ?? 1) > 0);
    const statement = loader ?? { ...NO_STATEMENT, context: TOP_LEVEL };
    const entry = spellModule({ unit, statement, relative }, reachOf(child), leafName(child.name), undefined);
    return loader ? { entry, before: loader } : { entry, offset: latestPlaceFor(unit, leafName(child.name)) };
  });
}

/** An import that is added before a lazy one is lazy too. */
function lazyLoadOf({ facts, importer, context }: Unit, child: Module): ImportStatement | undefined {
  return facts.imports.find(
    (statement) => statement.context.lazy && context.map.before.modulesLoadedBy(importer, statement).includes(child),
  );
}

/** A submodule that loaded only on demand may be slow, or need a library that is not installed. */
function noteEagerLoads(unit: Unit, children: readonly Module[]): void {
  const { map, loading } = unit.context;
  for (const child of children) {
    if (child.file === undefined || loading.loads(unit.file, child.file) || lazyLoadOf(unit, child)) continue;
    const leaf = leafName(child.name);
    const { bytes } = unit.source;
    const quoted = Math.max(bytes.indexOf(`"${leaf}"`), bytes.indexOf(`'${leaf}'`));
    unit.note(
      quoted >= 0 ? quoted : (wordOffsets(bytes, leaf)[0] ?? 0),
      "eager-load",
      `this package now imports ${map.newName(child)} as it loads`,
      "that keeps the old name in the package and in its import *; if nothing needs it, delete the import and any entry in __all__",
    );
  }
}

/** As late as can be, since the submodule may need what the package defines: just before its first use. */
function latestPlaceFor(unit: Unit, name: string): number {
  const use = unit.code.scopes.uses.find(
    ({ chain, scope, variable }) => chain[0]?.name === name && !variable && !scope.deferred,
  );
  const { syntax } = unit.facts;
  let index = use ? syntax.findIndex(({ end }) => end > (use.chain[0] as Name).start) : -1;
  const continues = (at: number) => {
    const [previous, statement] = [syntax[at - 1], syntax[at]];
    if (previous?.kind === "expression" && previous.keyword === "@") return true;
    if (statement?.kind === "compound" && ["elif", "else", "except", "finally"].includes(statement.keyword))
      return true;
    return statement !== undefined && unit.source.before(statement.start) !== "";
  };
  while (index > 0 && continues(index)) index--;
  return syntax[index]?.start ?? unit.source.bytes.length;
}
