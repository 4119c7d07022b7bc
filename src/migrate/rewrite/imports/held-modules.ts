import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import type { Name } from "../../../python/parser/syntax.js";
import { chainOf } from "../../../python/parser/walk.js";
import { type Binding, lookUp, type Use, type Variable } from "../../../python/scopes/scopes.js";
import type { Module } from "../../../resolve/module.js";
import type { Unit } from "../unit.js";
import { Anchors } from "./anchors.js";
import { walkAttributes } from "./attributes.js";
import type { PlainImport } from "./dotted-imports.js";

/** The module that a variable holds, and the statement that brought it into the file. */
export interface Holding {
  module: Module;
  statement: ImportStatement;
}

/** What the first name of a use may be. */
export interface Head {
  /** The plain imports that bind it. */
  plain: PlainImport[];
  anchors: Anchors;
  /** Nothing but plain imports that change binds it. */
  isOnlyChanging: boolean;
  holdings: Holding[];
  /** Plain imports and something else both bind it. */
  isMixed: boolean;
  /** Every binding that may be in force gives the same module. */
  isSettled: boolean;
}

const LONGEST_ALIAS_CHAIN = 8;

/** Works out which module a variable holds at a use, through imports and plain aliases. */
export class Holdings {
  private readonly variables = new Map<Variable, { whole: Head; isAllPlain: boolean; isInOrder: boolean }>();

  private readonly sorted = new Map<Variable, Binding[] | undefined>();

  constructor(
    private readonly unit: Unit,
    private readonly plain: ReadonlyMap<ImportedName, PlainImport>,
  ) {}

  headOf(use: Use): Head {
    const { variable } = use;
    if (!variable) return this.headFor([]);
    let known = this.variables.get(variable);
    if (!known) {
      const { bindings } = variable;
      const isAllPlain = bindings.every((binding) => this.plainOf(binding));
      const isInOrder = bindings.length > 1 && this.inOrder(variable) !== undefined;
      known = { whole: this.headFor(bindings, variable), isAllPlain, isInOrder };
      this.variables.set(variable, known);
    }
    // Plain imports of one package add to each other, so none ends another.
    const dependsOnPlace = known.isInOrder && !known.isAllPlain && use.scope === variable.scope;
    return dependsOnPlace ? this.headFor(this.bindingsAt(variable, use), variable) : known.whole;
  }

  /** Whether only the imports above a use can have run: it stands in their scope, below the first of them. */
  isInOrder({ variable, scope, chain }: Use): boolean {
    const first = variable?.bindings[0]?.offset ?? Number.POSITIVE_INFINITY;
    const isOneScope = variable?.scope === scope && this.variables.get(variable)?.isInOrder === true;
    return isOneScope && first <= (chain[0] as Name).start;
  }

  private headFor(inForce: readonly Binding[], variable?: Variable): Head {
    // `None` only stands in for an import that failed.
    const bindings = inForce.filter(({ value }) => !(value?.kind === "name" && value.name === "None"));
    const plain = bindings.flatMap((binding) => this.plainOf(binding) ?? []);
    const all = bindings.map((binding) => this.holdingOf(binding, 0));
    const holdings = all.filter((holding) => holding !== undefined);
    const isSettled =
      plain.length === bindings.length || all.every((holding) => holding?.module === holdings[0]?.module);
    const isMixed = plain.length > 0 && plain.length < bindings.length;
    const isOnlyChanging = plain.length === variable?.bindings.length && plain.every(({ changes }) => changes);
    return { plain, anchors: new Anchors(this.unit, plain), isOnlyChanging, holdings, isMixed, isSettled };
  }

  /** The module that a whole use is, if it is one. */
  moduleOf(use: Use): Module | undefined {
    const [holding] = this.headOf(use).holdings;
    return holding && this.follow(holding, use.chain)?.module;
  }

  private plainOf({ imported }: Binding): PlainImport | undefined {
    return imported && this.plain.get(imported.name);
  }

  /** The bindings that may be in force at a use. Within one scope, a binding that must have run ends those before. */
  private bindingsAt(variable: Variable, { chain }: Use): Binding[] {
    const all = variable.bindings;
    const sorted = this.inOrder(variable) as Binding[];
    const { start } = chain[0] as Name;
    let end = 0;
    for (let high = sorted.length; end < high; ) {
      const middle = (end + high) >>> 1;
      if ((sorted[middle] as Binding).offset <= start) end = middle + 1;
      else high = middle;
    }
    if (end === 0) return all;
    const hasRun = ({ branch }: Binding) => !branch || (branch.start <= start && start < branch.end);
    let first = end - 1;
    while (first > 0 && !hasRun(sorted[first] as Binding)) first--;
    // Plain imports of one package add to each other.
    while (first > 0 && this.plainOf(sorted[first] as Binding) && this.plainOf(sorted[first - 1] as Binding)) first--;
    return sorted.slice(first, end);
  }

  /** Undefined if another scope binds it too. Kept, since generated code may bind one name thousands of times. */
  private inOrder(variable: Variable): Binding[] | undefined {
    if (!this.sorted.has(variable)) {
      const { bindings, scope } = variable;
      const isOwn = bindings.every((binding) => binding.scope === scope);
      this.sorted.set(variable, isOwn ? bindings.toSorted((a, b) => a.offset - b.offset) : undefined);
    }
    return this.sorted.get(variable);
  }

  private follow(holding: Holding, chain: readonly Name[]): Holding | undefined {
    const walk = walkAttributes(
      this.unit.context,
      holding.module,
      chain.slice(1).map(({ name }) => name),
    );
    return walk.stop ? undefined : { ...holding, module: walk.modules.at(-1) as Module };
  }

  private holdingOf(binding: Binding, hops: number): Holding | undefined {
    const { imported, value, scope } = binding;
    if (!imported) {
      const chain = value && hops < LONGEST_ALIAS_CHAIN ? chainOf(value) : undefined;
      const sources = (chain?.[0] && lookUp(chain[0].name, scope, chain[0].start)?.bindings) || [];
      const isClear = sources.length === 1 || sources.every((source) => this.plainOf(source));
      const holding = sources[0] && isClear ? this.holdingOf(sources[0], hops + 1) : undefined;
      return holding && chain && this.follow(holding, chain);
    }
    const { statement, name } = imported;
    const top = this.plainOf(binding)?.paths[0]?.reaches[0];
    if (top) return { module: top.module, statement };
    const target = this.unit.imports.get(statement)?.find((resolved) => resolved.name === name)?.target;
    if (target?.status !== "found" || target.module.origin !== "project") return undefined;
    const member = target.isModule ? target : this.unit.context.map.before.members.find(target.module, name.name);
    return "module" in member ? { module: member.module, statement } : undefined;
  }
}
