import type { ImportedName } from "../../../python/lexer/import-statement.js";
import { topName } from "../../../python/names.js";
import type { Outline, TimedUse } from "../../../python/outline/outline.js";
import type { ModuleNames } from "../addresses.js";
import { aliasesFor, firstFitting, isFreeIn, isHidden } from "../free-name.js";
import type { Additions } from "../imports/add-imports.js";
import { omitting, targetOf, type Wanted, wantedLike, withLocal } from "../imports/wanted.js";
import type { Home } from "../new-homes.js";

/** The names of a module whose code is changing, and the imports that it must gain for that. */
export class Namespace {
  readonly additions: Additions = { top: [], guards: [] };
  /** Imports for type checkers that an import for Python takes over from. */
  readonly superseded = new Set<ImportedName>();
  /** What each new name stands for. */
  private readonly claims = new Map<string, string>();

  constructor(
    private readonly names: ModuleNames,
    readonly home: Home,
    readonly outline: Outline,
    arriving: readonly string[],
    private readonly leaving: ReadonlySet<string>,
  ) {
    for (const name of arriving) this.claims.set(name, `${home.module}.${name}`);
  }

  /** Provides an import, under its own name if that is free. Returns the name that it binds. */
  bind(wanted: Wanted, uses: readonly TimedUse[], typesTest?: () => string): string {
    const own = wanted.alias ?? topName(wanted.from === undefined ? omitting(wanted.name, wanted.manner) : wanted.name);
    const isOwnName =
      wanted.from === this.home.module &&
      (this.claims.has(wanted.name) || this.outline.sitesOf(wanted.name).length > 0);
    if (isOwnName && !isHidden(wanted.name, uses)) return wanted.name;
    const fits = (local: string) => {
      const isWritten = uses.every(({ head }) => head.name === local);
      return (
        (isWritten || !isHidden(local, uses)) && this.mayMean(local, local === own ? wanted : withLocal(wanted, local))
      );
    };
    const whole = wanted.from === undefined ? wanted.name : `${wanted.from}.${wanted.name}`;
    const local = firstFitting(
      [own, ...aliasesFor(whole).slice(1)].filter((each, index, all) => index === 0 || each !== `${all[0]}_${all[0]}`),
      fits,
    );
    const final = local === own ? wanted : { ...wanted, alias: local };
    this.claims.set(local, targetOf(final));
    this.add(final, local, typesTest);
    return local;
  }

  /** Reserves the names that a guard binds. False if one of them means something else here. */
  claim(names: readonly string[], meaning: string): boolean {
    if (!names.every((name) => (this.claims.get(name) ?? meaning) === meaning && this.isVacant(name))) return false;
    for (const name of names) this.claims.set(name, meaning);
    return true;
  }

  /** Whether a built-in is out of reach here by its plain name. If not, it stays in reach. */
  hides(name: string): boolean {
    const isBound = this.outline.variable(name) !== undefined && !this.leaving.has(name);
    if (isBound || (this.claims.get(name) ?? "built-in") !== "built-in") return true;
    this.claims.set(name, "built-in");
    return false;
  }

  private add(wanted: Wanted, local: string, typesTest: (() => string) | undefined): void {
    const same = this.importsOf(local).filter(
      ({ like }) => wanted.from !== undefined || wanted.alias || like.name === wanted.name,
    );
    if (same.some(({ isTyped }) => typesTest || !isTyped)) return;
    for (const { name } of same) this.superseded.add(name);
    const { additions } = this;
    const isSame = (other: Wanted) =>
      other.from === wanted.from && other.name === wanted.name && other.alias === wanted.alias;
    if (additions.top.some(isSame)) return;
    if (typesTest) {
      const test = additions.types?.test ?? typesTest();
      additions.types = { test, imports: [...(additions.types?.imports ?? []), wanted] };
    } else {
      additions.top.push(wanted);
      if (additions.types) additions.types.imports = additions.types.imports.filter((other) => !isSame(other));
    }
  }

  private mayMean(local: string, wanted: Wanted): boolean {
    const claim = this.claims.get(local);
    if (claim !== undefined) return claim === targetOf(wanted);
    const present = this.importsOf(local);
    const isOnlyImported = present.length > 0 && this.outline.sitesOf(local).length === 0;
    if (isOnlyImported && present.every(({ like }) => targetOf(like) === targetOf(wanted))) return true;
    return this.isVacant(local) || this.reachesAlready(local, wanted);
  }

  private isVacant(name: string): boolean {
    return this.leaving.has(name) || isFreeIn(this.names.resolver, this.outline, name);
  }

  /** By another way, such as a star or a package that passes it on. */
  private reachesAlready(local: string, { from, name, alias }: Wanted): boolean {
    const { resolver } = this.names;
    const module = resolver.findModule(from ?? (alias ? name : topName(name)));
    if (!module || this.outline.sitesOf(local).length > 0) return false;
    const [present, wanted] = [
      resolver.members.find(resolver.moduleAt(this.home.file), local),
      from === undefined ? { kind: "module" as const, module } : resolver.members.find(module, name),
    ];
    if (present.kind === "module") return wanted.kind === "module" && wanted.module.name === present.module.name;
    return (
      present.kind === "definition" &&
      wanted.kind === "definition" &&
      present.file === wanted.file &&
      present.offset === wanted.offset
    );
  }

  private importsOf(local: string) {
    const bindings = this.leaving.has(local) ? [] : (this.outline.variable(local)?.bindings ?? []);
    return bindings.flatMap(({ imported }) => {
      if (!imported || imported.statement.context.mainOnly) return [];
      const like = wantedLike(this.names, this.home.file, imported);
      return [{ like, name: imported.name, isTyped: imported.statement.context.typeChecking }];
    });
  }
}
