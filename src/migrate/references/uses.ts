import type { ImportedName, ImportStatement } from "../../python/import-statement.js";
import { topName } from "../../python/names.js";
import { type Binding, lookUp, type Scope, type Use, type Variable } from "../../python/scopes.js";
import type { Name } from "../../python/syntax.js";
import { chainOf } from "../../python/walk.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";
import { isInitFile } from "../../scan/module-files.js";
import { demandBinding, isBroken, isLoadedByParent, type Walk, walkAttributes } from "./attributes.js";
import { anchorOf, type PlainImport } from "./dotted-imports.js";
import { Needs } from "./needs.js";
import { reachOf } from "./reach.js";
import type { Unit } from "./unit.js";
import { scopesOf, type UnitScopes } from "./unit-scopes.js";

/** The module that a variable holds, and the statement that brought it into the file. */
interface Holding {
  module: Module;
  statement: ImportStatement;
}

const LONGEST_ALIAS_CHAIN = 8;

/** Finds what the uses of modules in a file need, so that each goes on reaching the module that it reached. */
export function collectNeeds(unit: Unit, plain: ReadonlyMap<ImportedName, PlainImport>): Needs {
  return new UseReader(unit, plain, scopesOf(unit)).read();
}

class UseReader {
  private readonly needs: Needs;
  /** Variables that must stay bound as they were, because not all of their uses are ours to change. */
  private readonly pinned = new Set<Variable>();

  constructor(
    private readonly unit: Unit,
    private readonly plain: ReadonlyMap<ImportedName, PlainImport>,
    private readonly scopes: UnitScopes,
  ) {
    this.needs = new Needs(unit, scopes, plain);
  }

  read(): Needs {
    const { words, droppedNames } = this.unit.context;
    const changing = [...this.plain.values()].filter(({ changes }) => changes);
    const heads = new Set(changing.flatMap(({ paths }) => paths.map(({ names }) => names[0])));
    const uses = this.scopes.uses.filter(
      ({ chain, variable }) =>
        heads.has(chain[0]?.name) ||
        chain.some(({ name }, index) => (index > 0 || !variable) && (words.has(name) || droppedNames.has(name))),
    );
    for (const use of uses) {
      const isMixed =
        this.plainImportsFor(use).length > 0 && this.bindingsFor(use).some((binding) => this.isForeign(binding));
      if (use.variable && isMixed) this.pinned.add(use.variable);
    }
    for (const entry of changing) this.keepImport(entry);
    for (const use of uses) {
      if (use.variable) this.boundUse(use, use.variable);
      else this.unboundUse(use);
    }
    return this.needs;
  }

  private keepImport(entry: PlainImport): void {
    const { unit } = this;
    const { statement } = entry.site;
    const scope = this.scopes.scopeOfImport.get(statement) as Scope;
    const [{ names, reaches }] = entry.paths as [PlainImport["paths"][number]];
    const head = names[0] as string;
    const variable = lookUp(head, scope, statement.end) as Variable;
    const isExported = !scope.parent && !unit.host && unit.facts.topLevel.all?.names.has(head);
    const isDemanded = !variable.scope.parent && !unit.host && unit.context.demands.keptNames.get(unit.file)?.has(head);
    if (isExported || isDemanded || scope.kind === "class" || scope.declarations.get(head)?.kind === "nonlocal")
      this.pinned.add(variable);
    if (this.pinned.has(variable) && reaches[0]) this.needs.keepHead(entry, variable, reaches[0]);
    this.needs.load(entry, variable);
  }

  /** The bindings that may be in force at a use. Within one scope, a binding that must have run ends those before. */
  private bindingsFor({ variable, scope, chain }: Use): Binding[] {
    const all = variable?.bindings ?? [];
    if (all.length < 2 || scope !== variable?.scope || all.some((binding) => binding.scope !== scope)) return all;
    const { start } = chain[0] as Name;
    const earlier = all.filter(({ offset }) => offset <= start);
    const last = earlier.findLastIndex(({ branch }) => !branch || (branch.start <= start && start < branch.end));
    if (last < 0) return earlier.length > 0 ? earlier : all;
    // Plain imports of one package add to each other.
    const isPlain = (binding: Binding) => binding.imported !== undefined && this.plain.has(binding.imported.name);
    const first = isPlain(earlier[last] as Binding)
      ? earlier.findLastIndex((binding, index) => index < last && !isPlain(binding)) + 1
      : last;
    return earlier.slice(first);
  }

  private plainImportsFor(use: Use): PlainImport[] {
    return this.bindingsFor(use).flatMap(({ imported }) => (imported && this.plain.get(imported.name)) ?? []);
  }

  /** Anything but a plain import, or the `None` that stands in for one that failed. */
  private isForeign({ imported, value }: Binding): boolean {
    return imported ? !this.plain.has(imported.name) : !(value?.kind === "name" && value.name === "None");
  }

  private boundUse(use: Use, variable: Variable): void {
    const bindings = this.bindingsFor(use);
    const entries = this.plainImportsFor(use);
    const holdings = bindings.map((binding) => this.holdingOf(binding, 0));
    const known = holdings.filter((holding) => holding !== undefined);
    const isSettled = bindings.every(
      (binding, index) =>
        (entries.length > 0 && !this.isForeign(binding)) ||
        holdings[index]?.module === known[0]?.module ||
        (!binding.imported && !this.isForeign(binding)),
    );
    const anchors = entries.flatMap((entry) => {
      const anchor = anchorOf(this.unit, entry, use);
      return anchor ? [{ entry, ...anchor }] : [];
    });
    const depth = Math.max(0, ...anchors.map((anchor) => anchor.depth));
    const deepest = anchors.filter((anchor) => anchor.depth === depth);
    const [anchor] = deepest;

    if (!anchor) {
      for (const holding of isSettled ? known.slice(0, 1) : known) this.reachThroughParent(use, holding, 1, isSettled);
      return;
    }
    const holding = { module: anchor.reach.module, statement: anchor.entry.site.statement };
    if (anchor.reach.rest.length === 0 && this.reachThroughParent(use, holding, depth, isSettled)) return;
    if (this.scopes.byString.has(use) && depth === use.chain.length) {
      if (this.spellsLeaver(anchor.entry, depth)) this.reportUse(use, depth, holding.module);
      return;
    }
    const providers = this.providersAmong(
      deepest.map(({ entry }) => entry),
      use,
    );
    const keepsSpelling =
      this.pinned.has(variable) && use.chain[0]?.name !== "__" && !this.spellsLeaver(anchor.entry, depth);
    if (!keepsSpelling && !isSettled) this.reportUse(use, depth, holding.module);
    const isRespelled = !keepsSpelling && isSettled && !this.scopes.byString.has(use);
    for (const entry of providers.filter(({ changes }) => changes)) {
      if (depth === 1 && use.chain[0]?.name !== "__") this.needs.keepHead(entry, variable, anchor.reach);
      else
        this.needs.spell(
          entry.site,
          entry.name,
          variable.scope,
          anchor.reach,
          isRespelled ? { use, depth } : undefined,
        );
    }
  }

  private spellsLeaver({ paths }: PlainImport, depth: number): boolean {
    const { map } = this.unit.context;
    return (paths[0]?.reaches.slice(1, depth) ?? []).some(
      (reach) => reach?.rest.length === 0 && map.leavesParent(reach.module),
    );
  }

  /** One import that has surely run is enough, and best is one that stays as it is. Otherwise each must provide. */
  private providersAmong(entries: PlainImport[], { chain, scope }: Use): PlainImport[] {
    const sure = entries.filter(({ site: { statement } }) => {
      const { conditional, inTry } = statement.context;
      const home = this.scopes.scopeOfImport.get(statement) as Scope;
      const isAround = home.start <= scope.start && scope.end <= home.end;
      return (
        !conditional &&
        !inTry &&
        isAround &&
        (statement.start < (chain[0] as Name).start || (scope.deferred && !home.deferred))
      );
    });
    const best = sure.find(({ changes }) => !changes) ?? sure[0];
    return best ? [best] : entries;
  }

  private holdingOf({ imported, value, scope }: Binding, hops: number): Holding | undefined {
    const { context } = this.unit;
    if (!imported) {
      const [head, ...attributes] = (value && hops < LONGEST_ALIAS_CHAIN && chainOf(value)) || [];
      const sources = (head && lookUp(head.name, scope, head.start)?.bindings) || [];
      const holding =
        sources.length > 0 && sources.every((binding) => binding.imported || sources.length === 1)
          ? this.holdingOf(sources[0] as Binding, hops + 1)
          : undefined;
      const walk =
        holding &&
        walkAttributes(
          context,
          holding.module,
          attributes.map(({ name }) => name),
        );
      return walk && !walk.stop ? { ...holding, module: walk.modules.at(-1) as Module } : undefined;
    }
    const { statement, name } = imported;
    const top = this.plain.get(name)?.paths[0]?.reaches[0];
    if (top) return { module: top.module, statement };
    const target = this.unit.imports.get(statement)?.find((resolved) => resolved.name === name)?.target;
    if (target?.status !== "found" || target.module.origin !== "project") return undefined;
    const member = target.isModule ? target : context.map.before.members.find(target.module, name.name);
    return "module" in member ? { module: member.module, statement } : undefined;
  }

  /**
   * Handles a use that goes on from a module into a submodule which leaves it, relying on someone else's import of
   * that submodule. `depth` components spell the starting module. True if the use is now respelled.
   */
  private reachThroughParent(use: Use, holding: Holding, depth: number, isSettled: boolean): boolean {
    const { context } = this.unit;
    const walk = walkAttributes(
      context,
      holding.module,
      use.chain.slice(depth).map(({ name }) => name),
    );
    if (walk.broken === 0) return false;
    const child = walk.modules[walk.broken] as Module;
    const end = depth + walk.broken;
    const isRead = end < use.chain.length || !(use.stores || this.scopes.byString.has(use));
    const canRespell = isSettled && isRead && !this.scopes.byString.has(use);
    if (canRespell && this.keepsTop(use, holding, child)) {
      this.needs.respell(use, end, context.map.newName(child));
      return true;
    }
    if (!use.stores || isRead) {
      const isOnlyBreak = walk.modules.slice(1, walk.broken).every((module) => !context.map.leavesParent(module));
      if (isOnlyBreak && isLoadedByParent(context, child) && demandBinding(context, child)) return false;
    }
    if (!canRespell) {
      this.reportUse(use, end, child);
      return false;
    }
    this.needs.borrow(holding.statement, reachOf(child), { use, depth: end }, this.isLoadedBy(walk, child));
    return true;
  }

  /** `import p` serves `p.new.place` as well as it served `p.old`. */
  private keepsTop(use: Use, { statement }: Holding, child: Module): boolean {
    const { map } = this.unit.context;
    const head = (use.chain[0] as Name).name;
    const staysBound = this.plainImportsFor(use).some(({ changes, paths }) => {
      const top = paths[0]?.reaches[0];
      return !changes && top && map.newName(top.module) === head;
    });
    return staysBound && topName(map.newName(child)) === head && this.needs.canSpellDotted(reachOf(child), statement);
  }

  private isLoadedBy({ modules, broken }: Walk, child: Module): boolean {
    const { loading } = this.unit.context;
    return modules
      .slice(0, broken)
      .some(({ file }) => file !== undefined && child.file !== undefined && loading.loads(file, child.file));
  }

  private reportUse(use: Use, depth: number, module: Module): void {
    const spelled = use.chain
      .slice(0, depth)
      .map(({ name }) => name)
      .join(".");
    const name = this.unit.context.map.newName(module);
    const message = `${spelled} may be the module that becomes ${name}, and was left as it is`;
    this.unit.note((use.chain[0] as Name).start, "ambiguous-use", message, `if it is, import ${name} and use that`);
  }

  private unboundUse(use: Use): void {
    const { unit } = this;
    const { map } = unit.context;
    const { name } = use.chain[0] as Name;
    if (unit.host) {
      if (!unit.host.binds(name)) this.unimportedUse(use);
      return;
    }
    const own =
      isInitFile(unit.file) && unit.importer.packageName ? map.before.enclosingPackage(unit.importer, 0) : undefined;
    const member =
      own && sourceFileOf(own) === unit.file
        ? map.before.members.find(own, name)
        : map.before.members.throughStars(unit.file, name);
    if (member.kind !== "module") return;
    const star = unit.facts.imports.findLast(({ names }) => names[0]?.name === "*");
    if (isBroken(unit.context, member, name)) {
      const isOwn = member.module.parent === own;
      const isKept =
        (isOwn || isLoadedByParent(unit.context, member.module) || !star) && demandBinding(unit.context, member.module);
      if (!isKept && star) this.needs.bindAfter(star, reachOf(member.module), name);
    }
    const statement = star ?? unit.facts.imports[0];
    if (statement) this.reachThroughParent(use, { module: member.module, statement }, 1, true);
  }

  /** Documentation often spells a module in full without importing it. */
  private unimportedUse(use: Use): void {
    const { map } = this.unit.context;
    const [head, ...attributes] = use.chain.map(({ name }) => name);
    const top = map.before.findModule(head as string);
    if (top?.origin !== "project") return;
    const walk = walkAttributes(this.unit.context, top, attributes);
    const child = walk.modules[walk.broken] as Module;
    if (walk.broken === 0) return;
    if (topName(map.newName(child)) === head) this.needs.respell(use, walk.broken + 1, map.newName(child));
    else this.reportUse(use, walk.broken + 1, child);
  }
}
