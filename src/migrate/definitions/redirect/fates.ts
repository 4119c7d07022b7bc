import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import { isWithinName } from "../../../python/names.js";
import { type Outline, outlineOf } from "../../../python/outline/outline.js";
import type { PythonFile } from "../../../python/python-file.js";
import type { Variable } from "../../../python/scopes/scopes.js";
import { WordSearch } from "../../../references/word-search.js";
import { sourceFileOf } from "../../../resolve/module.js";
import { mayAccess } from "../accesses.js";
import { type Address, keyOf, type ModuleNames } from "../addresses.js";
import { isFreeIn, isHidden } from "../free-name.js";
import type { Importers } from "../importers.js";

export interface NameMove {
  from: Address;
  to: Address;
}

export interface Redirection {
  moves: readonly NameMove[];
  /** By `module:name`: where a patch goes, if that is not where the name does. */
  patches?: ReadonlyMap<string, Address>;
  /** Whether a file that stops importing a name from a module must still load that module. */
  mustLoad?(file: string, module: string): boolean;
  /** New modules whose `__all__` holds just what has left the `__all__` of one module. */
  takesStar?: ReadonlySet<string>;
  /** Modules that offer a renamed definition go on offering its old name. */
  keepsOffers?: boolean;
  /** Whether an import, with the uses of what it binds, is meant for the old layout. */
  stays?(facts: PythonFile, statement: ImportStatement): boolean;
}

/** What becomes of each name: of those that move, and of those by which other modules pass a renamed one on. */
export class Fates {
  /** Each old name. */
  readonly words: Set<string>;
  readonly mentions: WordSearch;
  private readonly known: Map<string, Address | undefined>;

  constructor(
    readonly names: ModuleNames,
    readonly importers: Importers,
    readonly redirection: Redirection,
  ) {
    const { moves, patches } = redirection;
    this.known = new Map(moves.map(({ from, to }) => [keyOf(from), to]));
    this.words = new Set([...this.known.keys(), ...(patches?.keys() ?? [])].map((key) => key.split(":")[1] as string));
    this.mentions = new WordSearch(this.words);
  }

  /** Whether a file can bind a name, also once the definitions and their new modules have arrived. */
  isFree(outline: Outline, name: string): boolean {
    const { resolver } = this.names;
    const dotted = `${resolver.importerOf(outline.facts.path).name}.${name}`;
    const isComing = this.redirection.moves.some(({ to }) => isWithinName(`${to.module}.${to.name}`, dotted));
    return !isComing && isFreeIn(resolver, outline, name);
  }

  /** False if a file can be seen, without a parse, to have no import or use that changes. */
  mayConcern(file: string): boolean {
    const facts = this.names.resolver.project.sources.get(file);
    const isImported = facts.imports.some(
      (statement) =>
        statement.from &&
        statement.names.some(
          ({ name }) => this.words.has(name) && this.of({ module: this.names.fromOf(file, statement), name }),
        ),
    );
    return isImported || mayAccess(facts, this.mentions);
  }

  /** Undefined for a name that stays as it is. */
  of(address: Address): Address | undefined {
    const key = keyOf(address);
    if (
      this.known.has(key) ||
      !this.redirection.moves.some(({ from, to }) => from.name === address.name && to.name !== from.name)
    )
      return this.known.get(key);
    this.known.set(key, undefined);
    const module = this.names.resolver.findModule(address.module);
    const file = module?.origin === "project" ? sourceFileOf(module) : undefined;
    const outline = file === undefined ? undefined : outlineOf(this.names.resolver.project.sources.get(file));
    const variable = outline?.variable(address.name);
    const name = outline && variable && this.newNameOf(outline, variable);
    if (name) this.known.set(key, { ...address, name });
    return this.known.get(key);
  }

  ofPatch(address: Address): Address | undefined {
    return this.redirection.patches?.get(keyOf(address)) ?? this.of(address);
  }

  /** The name that a variable takes if it only imports a renamed definition, and nothing stands in the way. */
  newNameOf(outline: Outline, variable: Variable): string | undefined {
    const file = outline.facts.path;
    const renamed = variable.bindings.map(({ imported }) => {
      if (!imported?.statement.from || imported.name.name !== variable.name) return undefined;
      return this.of({ module: this.names.fromOf(file, imported.statement), name: variable.name })?.name;
    });
    const [name] = renamed;
    if (name === undefined || name === variable.name || renamed.some((each) => each !== name)) return undefined;
    const uses = outline.usesNamed(variable.name).filter((use) => use.variable === variable);
    if (variable.scope.parent) {
      const isTaken = outline.usesNamed(name).length > 0 || isHidden(name, uses);
      return isTaken || variable.scope.kind === "class" ? undefined : name;
    }
    const isPassedOn = this.importers.withStarOf(this.names.resolver.importerOf(file).name).length > 0;
    const isOffer =
      uses.length === 0 || file.endsWith("__init__.py") || outline.facts.publicNames?.names.has(variable.name);
    if (isPassedOn || (isOffer && this.redirection.keepsOffers) || outline.sitesOf(variable.name).length > 0)
      return undefined;
    return isFreeIn(this.names.resolver, outline, name) && !isHidden(name, uses) ? name : undefined;
  }
}
