import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import { isKeyword, isWithinName, leafName, lineage, topName } from "../../../python/names.js";
import type { Name } from "../../../python/parser/syntax.js";
import { lookUp, type Scope, type Use, type Variable } from "../../../python/scopes/scopes.js";
import type { CodeScopes } from "../../../references/uses/code-scopes.js";
import { ancestryOf } from "../../../resolve/module.js";
import type { Unit } from "../unit.js";
import type { PlainImport } from "./dotted-imports.js";
import { FreeNames } from "./free-names.js";
import type { Need, Spelled } from "./need.js";
import { type Reach, reachOf } from "./reach.js";
import { absoluteName, type NewImport, relativeName, type Site, spellModule } from "./spelling.js";

/** The imports that replace each changed dotted name, and those to add after a statement. */
export type NewImports = Map<ImportedName | ImportStatement, NewImport[]>;

/** Collects what a file's uses need, then picks a spelling for each module: dotted where that is safe, else an alias. */
export class Needs {
  private readonly needs = new Map<Scope, Map<string, Need>>();

  constructor(
    private readonly unit: Unit,
    private readonly scopes: CodeScopes,
    private readonly plain: ReadonlyMap<ImportedName, PlainImport>,
  ) {}

  /** The import's own module must still be loaded, whether or not anything uses it. */
  load(entry: PlainImport, variable: Variable): void {
    this.spell(entry.site, entry.name, variable.scope, entry.reach, undefined);
  }

  /** The first component of a dotted import is used for itself, so it stays bound. */
  keepHead(entry: PlainImport, variable: Variable, reach: Reach): void {
    const need = this.needFor(entry.site, variable.scope, reach, variable.name);
    const hasSureProvider = [...need.providers.values()].some(({ statement }) => {
      const { conditional, inTry, scope } = statement.context;
      return !conditional && !inTry && scope === "module" && statement.start <= entry.site.statement.start;
    });
    if (!hasSureProvider || variable.bindings.some(({ imported }) => !imported))
      need.providers.set(entry.name, entry.site);
  }

  spell(site: Site, provider: ImportedName, scope: Scope, reach: Reach, spelled: Spelled | undefined): void {
    const need = this.needFor(site, scope, reach);
    need.providers.set(provider, site);
    need.isLoadedElsewhere = false;
    if (spelled && need.uses.at(-1)?.use !== spelled.use) need.uses.push(spelled);
  }

  /** A use reached a module that this file never imported; an import is added after `statement`. */
  borrow(statement: ImportStatement, reach: Reach, spelled: Spelled, isLoadedByThen: boolean): void {
    const site = this.siteAfter(statement);
    const need = this.needFor(site, this.scopes.scopeOfImport.get(statement) as Scope, reach);
    need.isLoadedElsewhere ??= !isLoadedByThen;
    need.providers.set(statement, site);
    need.uses.push(spelled);
  }

  /** A star import brought a name that it no longer brings. */
  bindAfter(statement: ImportStatement, reach: Reach, local: string): void {
    const site = this.siteAfter(statement);
    this.needFor(site, this.scopes.module, reach, local).providers.set(statement, site);
  }

  respell(use: Use, depth: number, text: string): void {
    const { unit } = this;
    const span = { start: (use.chain[0] as Name).start, end: (use.chain[depth - 1] as Name).end };
    const written = unit.source.slice(span.start, span.end);
    if (written.replace(/[\s\\]/g, "") === text) return;
    if (unit.context.strings === "none" && this.scopes.quoted.has(use)) {
      unit.note(span.start, "unchanged-string", `this string names ${written}`, `write ${text}`);
    } else if (/[#()]/.test(written)) {
      unit.note(span.start, "ambiguous-use", "a comment or bracket stands inside this dotted name", `write ${text}`);
    } else {
      for (const start of unit.code.startsOf(use)) {
        unit.edits.push({ start, end: start + span.end - span.start, text });
        unit.counts.uses++;
      }
    }
  }

  /** Whether `a.b.c`, read as attributes, reaches the module wherever the old spelling did. */
  canSpellDotted(reach: Reach, statement: ImportStatement): boolean {
    const { map, loading } = this.unit.context;
    const names = lineage(map.nameFor(reach.module, this.unit.importer, statement.start)).slice(1);
    const nestedBefore = ancestryOf(reach.module).slice(1);
    return names.every((name) => {
      // A package becomes an attribute of its parent only once it has finished loading.
      const module = map.moduleNamed(name);
      const isNewlyNested = module?.file !== undefined && !nestedBefore.includes(module);
      return (
        !map.isHidden(name) &&
        !(isNewlyNested && !this.unit.host && loading.loads(module.file as string, this.unit.file))
      );
    });
  }

  /** Chooses every spelling, edits the uses, and returns the imports. */
  settle(): NewImports {
    const all = [...this.needs.values()].flatMap((needs) => [...needs.values()]);
    const free = new FreeNames(this.unit, this.scopes, this.plain, all);
    const imports: NewImports = new Map();
    for (const need of all.toSorted((a, b) => depthOf(a) - depthOf(b))) {
      const name = absoluteName(need.site, need.reach);
      const isDotted =
        need.local === undefined &&
        relativeName(need.site, need.reach, true) === undefined &&
        (this.isOnlyLoaded(need, name) || this.canSpellDotted(need.reach, need.site.statement)) &&
        free.claimTop(need, topName(name));
      const local = need.local ?? (isDotted ? name : free.claimAlias(need, aliasesFor(need, name)));
      for (const { use, depth } of need.uses) this.respell(use, depth, local);
      for (const [provider, site] of need.providers) {
        const source = "names" in provider ? undefined : provider;
        const entry = isDotted ? this.dottedImport(need, name, source) : spellModule(site, need.reach, local, source);
        imports.set(provider, [...(imports.get(provider) ?? []), entry]);
        this.declareGlobal(site.statement, need, topName(local));
      }
    }
    for (const [provider, entries] of imports)
      imports.set(
        provider,
        entries.filter((entry) => !isImpliedBy(entry, entries)),
      );
    return imports;
  }

  /** A plain import loads a module even where its package binds the name to something else. */
  private isOnlyLoaded({ uses }: Need, name: string): boolean {
    return uses.length === 0 && this.unit.context.map.isHidden(name);
  }

  private dottedImport({ reach, isLoadedElsewhere }: Need, name: string, source: ImportedName | undefined): NewImport {
    if (!isLoadedElsewhere || !name.includes("."))
      return { from: undefined, name, alias: undefined, source, expects: { kind: "module", reach } };
    const top = this.unit.context.map.moduleNamed(topName(name));
    const expects = top ? { kind: "module" as const, reach: reachOf(top) } : { kind: "new" as const };
    return { from: undefined, name: topName(name), alias: undefined, source, expects };
  }

  private readonly declared = new Set<string>();

  /** An import under `global p` must bind its new name globally too. */
  private declareGlobal(statement: ImportStatement, need: Need, name: string): void {
    const scope = this.scopes.scopeOfImport.get(statement) as Scope;
    if (need.scope.parent || !scope.parent || scope.declarations.has(name)) return;
    const declaration = [...scope.declarations.values()].find(({ kind }) => kind === "global");
    if (!declaration || this.declared.has(`${declaration.start} ${name}`)) return;
    this.declared.add(`${declaration.start} ${name}`);
    const isKept = (old: string) =>
      [...(this.needs.get(need.scope)?.values() ?? [])].some(({ local }) => local === old);
    const unused = declaration.names.find((old) => {
      const bindings = lookUp(old.name, scope, old.start)?.bindings ?? [];
      const isGone =
        bindings.length > 0 &&
        bindings.every(({ imported }) => imported?.statement === statement && this.plain.get(imported.name)?.changes);
      return isGone && !isKept(old.name) && statement.names.length === 1 && !this.declared.has(`${old.start}`);
    });
    if (unused) this.declared.add(`${unused.start}`);
    this.unit.replace(unused ?? { start: declaration.end, end: declaration.end }, unused ? name : `, ${name}`);
  }

  private siteAfter(statement: ImportStatement): Site {
    const { style } = this.unit.context;
    return { unit: this.unit, statement, relative: style !== "absolute" && (statement.from?.level ?? 0) > 0 };
  }

  private needFor(site: Site, scope: Scope, reach: Reach, local?: string): Need {
    const needs = this.needs.get(scope) ?? new Map<string, Need>();
    this.needs.set(scope, needs);
    const key = [local, reach.module.name, ...reach.rest].join(" ");
    const need = needs.get(key) ?? { scope, reach, site, providers: new Map(), uses: [], ...(local && { local }) };
    needs.set(key, need);
    return need;
  }
}

/** Packages come before their modules, as they load. */
function depthOf({ reach }: Need): number {
  return ancestryOf(reach.module).length + reach.rest.length;
}

function aliasesFor({ reach }: Need, name: string): string[] {
  const oldLeaf = reach.rest.at(-1) ?? leafName(reach.module.name);
  return [leafName(name), oldLeaf, name.split(".").slice(-2).join("_"), name.replaceAll(".", "_")].filter(
    (alias) => !isKeyword(alias),
  );
}

/** `import a.b` does all that `import a` does. */
function isImpliedBy(entry: NewImport, others: readonly NewImport[]): boolean {
  const isDotted = ({ from, alias, followedBy }: NewImport) => from === undefined && alias === undefined && !followedBy;
  const implies = (other: NewImport, index: number) =>
    isDotted(other) &&
    isWithinName(other.name, entry.name) &&
    (other.name !== entry.name || index < others.indexOf(entry));
  return isDotted(entry) && others.some(implies);
}
