import type { ImportedName } from "../../../python/lexer/import-statement.js";
import type { Name } from "../../../python/parser/syntax.js";
import { type Binding, lookUp, type Scope, type Use } from "../../../python/scopes/scopes.js";
import type { CodeScopes } from "../../../references/uses/code-scopes.js";
import { sourceFileOf } from "../../../resolve/module.js";
import { isInitFile } from "../../../scan/module-files.js";
import type { Unit } from "../unit.js";
import type { PlainImport } from "./dotted-imports.js";
import type { Need } from "./need.js";
import { absoluteName } from "./spelling.js";

/** Decides whether a new import may bind a name without changing what any other name in the file means. */
export class FreeNames {
  private readonly usesByName = new Map<string, Use[]>();
  /** For each name that a new import binds: the new name of its module, and the needs that rely on it. */
  private readonly claims = new Map<string, { meaning: string; needs: Need[] }>();

  constructor(
    private readonly unit: Unit,
    scopes: CodeScopes,
    private readonly plain: ReadonlyMap<ImportedName, PlainImport>,
    needs: readonly Need[],
  ) {
    for (const use of scopes.uses) {
      const { name } = use.chain[0] as Name;
      const uses = this.usesByName.get(name);
      if (uses) uses.push(use);
      else this.usesByName.set(name, [use]);
    }
    for (const need of needs) if (need.local) this.record(need, need.local, absoluteName(need.site, need.reach));
  }

  /** For `import top.module`. */
  claimTop(need: Need, top: string): boolean {
    const isBoundAlready = [...need.providers.keys()].every((provider) => {
      const entry = "names" in provider ? undefined : this.plain.get(provider);
      const head = entry?.paths[0]?.reaches[0];
      return entry?.name.name.startsWith(`${top}.`) && head && absoluteName(entry.site, head) === top;
    });
    return (isBoundAlready || this.isFree(need, top, top)) && this.record(need, top, top);
  }

  claimAlias(need: Need, candidates: readonly string[]): string {
    const meaning = absoluteName(need.site, need.reach);
    let alias = candidates.find((candidate) => this.isFree(need, candidate, meaning));
    for (let longer = `${candidates.at(-1)}_`; alias === undefined; longer += "_") {
      if (this.isFree(need, longer, meaning)) alias = longer;
    }
    this.record(need, alias, meaning);
    return alias;
  }

  private record(need: Need, name: string, meaning: string): true {
    const claim = this.claims.get(name) ?? { meaning, needs: [] };
    this.claims.set(name, claim);
    claim.needs.push(need);
    return true;
  }

  private isFree(need: Need, name: string, meaning: string): boolean {
    const claim = this.claims.get(name);
    if (claim && claim.meaning !== meaning) return false;
    const scopes = new Set([need.scope, ...need.uses.map(({ use }) => use.scope)]);
    for (const variable of new Set([...scopes].map((scope) => lookUp(name, scope, Number.POSITIVE_INFINITY)))) {
      if (variable && !variable.bindings.every((binding) => this.agrees(binding, meaning))) return false;
    }
    const uses = this.usesByName.get(name) ?? [];
    if (uses.some((use) => !use.variable && isInside(use.scope, need.scope))) return false;
    if (!need.scope.parent) return this.unit.host ? !this.unit.host.binds(name) : this.isFreeInModule(name, meaning);

    // An import in a function makes its name local there, also on the lines above it.
    const sites = [...need.providers.values()];
    const sureFrom = Math.min(
      ...sites.map(({ statement }) =>
        statement.context.conditional || statement.context.inTry ? Infinity : statement.end,
      ),
    );
    const isCutOff = (use: Use) => isInside(use.scope, need.scope) && (use.chain[0] as Name).start < sureFrom;
    const reliesOnOuter = (other: Need) => other.scope !== need.scope && other.uses.some(({ use }) => isCutOff(use));
    return (
      !uses.some((use) => use.variable?.scope !== need.scope && isCutOff(use)) && !claim?.needs.some(reliesOnOuter)
    );
  }

  /** Whether a binding that exists gives the name the same meaning, or goes away with its import. */
  private agrees({ imported }: Binding, meaning: string): boolean {
    if (!imported) return false;
    const entry = this.plain.get(imported.name);
    if (entry) {
      const head = entry.paths[0]?.reaches[0];
      return entry.changes || (head !== undefined && absoluteName(entry.site, head) === meaning);
    }
    const target = this.unit.imports.get(imported.statement)?.find(({ name }) => name === imported.name)?.target;
    return target?.status === "found" && target.isModule && this.unit.context.map.newName(target.module) === meaning;
  }

  /** A module's names are also its attributes, and pass into and out of it through star imports. */
  private isFreeInModule(name: string, meaning: string): boolean {
    const { file, importerAfter, context } = this.unit;
    const { before, after } = context.map;
    const ownName = `${importerAfter.name}.${name}`;
    if (
      isInitFile(file) &&
      ownName !== meaning &&
      (after.findModule(ownName) || before.findModule(`${this.unit.importer.name}.${name}`))
    )
      return false;
    const starred = before.members.throughStars(file, name);
    if (starred.kind !== "missing" && !(starred.kind === "module" && context.map.newName(starred.module) === meaning))
      return false;
    const isExported = !name.startsWith("_") && !this.unit.facts.publicNames;
    return !isExported || !context.starImportersOf(file).some((importer) => this.bindsOtherwise(importer, name));
  }

  private bindsOtherwise(file: string, name: string): boolean {
    const { before } = this.unit.context.map;
    const facts = before.project.sources.get(file);
    const bindings = facts.mayBind(name) ? (facts.topLevel.bindings.get(name) ?? []) : [];
    const own = isInitFile(file) ? before.findModule(`${before.importerOf(file).name}.${name}`) : undefined;
    return (
      (own && sourceFileOf(own) !== undefined) ||
      bindings.some((binding) => binding.kind !== "import" || binding.statement.from || binding.name.alias)
    );
  }
}

function isInside(inner: Scope, outer: Scope): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
