import type { ImportedName } from "../../../python/lexer/import-statement.js";
import { leafName } from "../../../python/names.js";
import type { Name } from "../../../python/parser/syntax.js";
import { lookUp, type Scope, type Use, type Variable } from "../../../python/scopes/scopes.js";
import type { CodeScopes } from "../../../references/uses/code-scopes.js";
import type { Unit } from "../unit.js";
import { evaluatesRepr, type PlainImport } from "./dotted-imports.js";
import { type Head, Holdings } from "./held-modules.js";
import type { Reach } from "./reach.js";
import { Needs } from "./required-imports.js";
import { BorrowedUses, reportUse } from "./unimported-uses.js";

/** Finds what the uses of modules in a file need, so that each goes on reaching the module that it reached. */
export function collectNeeds(unit: Unit, plain: ReadonlyMap<ImportedName, PlainImport>): Needs {
  return new UseReader(unit, plain, unit.code.scopes).read();
}

class UseReader {
  private readonly needs: Needs;
  private readonly holdings: Holdings;
  private readonly borrowed: BorrowedUses;
  /** Variables that must stay bound as they were, because not all of their uses are ours to change. */
  private readonly pinned = new Set<Variable>();
  private readonly unchanged = new Map<readonly PlainImport[], PlainImport[]>();

  constructor(
    private readonly unit: Unit,
    private readonly plain: ReadonlyMap<ImportedName, PlainImport>,
    private readonly scopes: CodeScopes,
  ) {
    this.needs = new Needs(unit, scopes, plain);
    this.holdings = new Holdings(unit, plain);
    this.borrowed = new BorrowedUses(unit, scopes, this.needs);
  }

  read(): Needs {
    const { words, droppedNames } = this.unit.context;
    const changing = [...this.plain.values()].filter(({ changes }) => changes);
    const names = new Set(changing.flatMap(({ paths }) => paths.map((path) => path.names[0])));
    const lost = new Set(this.borrowed.lost.map(({ name }) => leafName(name)));
    const isAffected = (name: string) => words.has(name) || droppedNames.has(name) || lost.has(name);
    const isOfInterest = ({ chain, variable }: Use) =>
      names.has(chain[0]?.name) || chain.some(({ name }, index) => (index > 0 || !variable) && isAffected(name));
    const uses = this.scopes.uses.filter(isOfInterest).map((use) => ({ use, head: this.holdings.headOf(use) }));

    for (const { use, head } of uses) if (use.variable && head.isMixed) this.pinned.add(use.variable);
    const isEvaluated = changing.length > 0 && !this.unit.host && evaluatesRepr(this.unit);
    for (const entry of changing) this.keepImport(entry, isEvaluated);
    for (const { use, head } of uses) {
      if (use.variable) this.boundUse(use, use.variable, head);
      else this.borrowed.unbound(use);
    }
    const untraced = uses.filter(({ use, head }) => use.variable && head.holdings.length === 0);
    this.borrowed.throughValues(
      untraced.map(({ use }) => use),
      this.holdings,
    );
    return this.needs;
  }

  private keepImport(entry: PlainImport, isEvaluated: boolean): void {
    const { unit } = this;
    const { statement } = entry.site;
    const scope = this.scopes.scopeOfImport.get(statement) as Scope;
    const [{ names, reaches }] = entry.paths as [PlainImport["paths"][number]];
    const head = names[0] as string;
    const variable = lookUp(head, scope, statement.end) as Variable;
    const isGlobal = !variable.scope.parent && !unit.host;
    const isReachedFromOutside =
      scope.kind === "class" ||
      isEvaluated ||
      (isGlobal &&
        (unit.facts.publicNames?.names.has(head) || unit.context.demands.keptNames.get(unit.file)?.has(head)));
    if (isReachedFromOutside || scope.declarations.get(head)?.kind === "nonlocal") this.pinned.add(variable);
    if (this.pinned.has(variable) && reaches[0]) this.needs.keepHead(entry, variable, reaches[0]);
    this.needs.load(entry, variable);
  }

  /** A use leans on the import that spells most of it: its anchor. The rest of it is attributes. */
  private boundUse(use: Use, variable: Variable, head: Head): void {
    const anchor = head.anchors.of(use, this.holdings.isInOrder(use));
    if (!anchor) {
      for (const holding of head.holdings.slice(0, head.isSettled ? 1 : undefined))
        this.borrowed.throughModule(use, holding, 1, head);
      return;
    }
    const { reach, depth, entries } = anchor;
    const entry = entries[0] as PlainImport;
    const holding = { module: reach.module, statement: entry.site.statement };
    if (reach.rest.length === 0 && this.borrowed.throughModule(use, holding, depth, head)) return;

    const isByString = this.scopes.byString.has(use);
    const spellsLeaver = this.spellsLeaver(entry, depth);
    const keepsSpelling = this.pinned.has(variable) && variable.name !== "__" && !spellsLeaver;
    const cannotChange = isByString ? spellsLeaver && depth === use.chain.length : !keepsSpelling && !head.isSettled;
    if (cannotChange) reportUse(this.unit, use, depth, reach.module);
    // The object of `getattr(p.q, "name")` is also a use of its own.
    if (isByString) return;
    const spelled = keepsSpelling || cannotChange ? undefined : { use, depth };
    for (const provider of this.providersAmong(entries, use)) {
      if (!provider.changes) continue;
      if (depth === 1 && this.keepsHead(use, variable, head, provider, reach))
        this.needs.keepHead(provider, variable, reach);
      else this.needs.spell(provider.site, provider.name, variable.scope, reach, spelled);
    }
  }

  /** With `import lib.db` gone to `app.lib.db`, `lib.VERSION` follows as `app.lib.VERSION`; other uses of `lib` keep it bound. */
  private keepsHead(use: Use, variable: Variable, head: Head, entry: PlainImport, reach: Reach): boolean {
    if (variable.name === "__") return false;
    const movesWhole =
      this.unit.context.map.newName(reach.module) !== variable.name &&
      !this.spellsLeaver(entry, Number.POSITIVE_INFINITY);
    return !(
      use.chain.length > 1 &&
      head.isOnlyChanging &&
      movesWhole &&
      !entry.site.relative &&
      !this.pinned.has(variable)
    );
  }

  private spellsLeaver({ paths }: PlainImport, depth: number): boolean {
    const { map } = this.unit.context;
    const inner = paths[0]?.reaches.slice(1, depth) ?? [];
    return inner.some((reach) => reach?.rest.length === 0 && map.leavesParent(reach.module));
  }

  /** One import that has surely run is enough, and best is one that stays as it is. Otherwise each must provide. */
  private providersAmong(entries: readonly PlainImport[], use: Use): readonly PlainImport[] {
    const { chain, scope } = use;
    const isAbove = ({ site }: PlainImport) => site.statement.start < (chain[0] as Name).start;
    const isSure = (entry: PlainImport) => {
      const { statement } = entry.site;
      const home = this.scopes.scopeOfImport.get(statement) as Scope;
      const isAround = home.start <= scope.start && scope.end <= home.end;
      const runsFirst = isAbove(entry) || (scope.deferred && !home.deferred);
      return !statement.context.conditional && !statement.context.inTry && isAround && runsFirst;
    };
    const unchanged = this.unchanged.get(entries) ?? entries.filter(({ changes }) => !changes);
    this.unchanged.set(entries, unchanged);
    const best = unchanged.find((entry) => isAbove(entry) && isSure(entry)) ?? entries.find(isSure);
    if (best) return [best];
    return this.holdings.isInOrder(use) ? entries.filter(isAbove) : entries;
  }
}
