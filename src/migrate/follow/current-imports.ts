import type { ImportedName, ImportStatement } from "../../python/lexer/import-statement.js";
import { lineage } from "../../python/names.js";
import { Branches } from "../../resolve/branches.js";
import { type Importer, NO_IMPORTER } from "../../resolve/importer.js";
import type { Lookup, Module } from "../../resolve/module.js";
import { Resolver } from "../../resolve/resolver.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";
import { servesOtherVersion } from "./fallbacks.js";
import { isShim } from "./past-moves.js";

/** Whether a file, by its old path, held this line before the moves. Only git knows. */
export type WasWritten = (file: string, line: string) => boolean;

/** Tells the imports that are up to date from those that were written for the old layout. */
export class CurrentImports {
  /** The imports that were left as they are, though they may be behind. */
  readonly doubts: Note[] = [];
  private readonly verdicts = new Map<ImportStatement | ImportedName, boolean>();
  private readonly behind = new Map<string, boolean>();
  private readonly branches: Branches;
  private readonly newNames: ReadonlySet<string>;
  private readonly oldNames: ReadonlySet<string>;
  /** The old tree with every import read as it stands. */
  private readonly literal: Resolver;

  constructor(
    private readonly map: ModuleMap,
    private readonly present: Resolver,
    private readonly standIns: ReadonlySet<string>,
    private readonly wasWritten: WasWritten | undefined,
  ) {
    this.literal = new Resolver(map.before.project, { python: map.before.standard });
    this.newNames = new Set(map.relocation.rules.map(({ to }) => to));
    this.oldNames = new Set(map.relocation.rules.map(({ from }) => from));
    this.branches = new Branches(this.literal);
  }

  /** `name` is set for a plain import. `past` is what the import finds in the old tree. */
  has(importer: Importer, statement: ImportStatement, name: ImportedName | undefined, past: Lookup): boolean {
    const reached = reachedBy(past);
    if (reached?.origin !== "project") return false;
    if (!name && past.status === "found" && this.takesWhatIsBound(importer, statement, reached)) return true;
    const isInMovedFile = this.map.relocation.moveOf(importer.file ?? "") !== undefined;
    if (!isInMovedFile && !this.isStandIn(reached) && this.map.newName(reached) === reached.name) return false;
    const key = name ?? statement;
    const verdict = this.verdicts.get(key) ?? this.judge(importer, statement, name, past, reached);
    this.verdicts.set(key, verdict);
    return verdict;
  }

  /** A name that only the new layout has. It may lie inside an old one, as `util.core` does after `util=util.core`. */
  hasName(dotted: string): boolean {
    return lineage(dotted).some((name) => this.newNames.has(name) && !this.literal.findModule(name));
  }

  /** Whether a file that has moved has a relative import that works only at its old place. */
  isBehind(file: string): boolean {
    const importer = this.literal.importerOf(file);
    const isStale = (statement: ImportStatement) =>
      (statement.from?.level ?? 0) > 0 &&
      this.fits(this.literal, importer, statement, undefined) &&
      !this.fits(this.present, this.today(importer), statement, undefined, file);
    const verdict = this.behind.get(file) ?? this.literal.project.sources.get(file).imports.some(isStale);
    this.behind.set(file, verdict);
    return verdict;
  }

  /** Undefined where git does not say. */
  isOldLine(file: string | undefined, offset: number): boolean | undefined {
    if (file === undefined) return undefined;
    const { source } = this.literal.project.sources.get(file);
    return this.wasWritten?.(file, source.before(offset) + source.after(offset));
  }

  /** `from shop import cart` still works after `cart` has left, if the package now binds that name itself. */
  private takesWhatIsBound(importer: Importer, statement: ImportStatement, from: Module): boolean {
    const leavers = statement.names.filter(({ name }) => this.oldNames.has(`${from.name}.${name}`));
    const now = leavers.length > 0 ? this.present.lookUpFrom(this.today(importer), statement) : undefined;
    if (now?.status !== "found" || !this.map.isSame(from, now.module) || importer.file === from.file) return false;
    return leavers.every(({ name }) => {
      const member = this.present.members.find(now.module, name);
      return member.kind === "module" && member.boundIn !== undefined && member.module.origin === "project";
    });
  }

  private judge(
    importer: Importer,
    statement: ImportStatement,
    name: ImportedName | undefined,
    past: Lookup,
    reached: Module,
  ): boolean {
    const today = this.today(importer);
    const now = lookUp(this.present, today, statement, name);
    const isOwn = now.status === "found" && now.module.origin === "project" && !isShim(this.present, now.module);
    const written = name ? [name.name] : statement.names.map((each) => `${statement.from?.module}.${each.name}`);
    if (!statement.from?.level && written.every((dotted) => this.hasName(dotted))) return true;
    if (this.isStandIn(reached)) return isOwn || this.isForOtherVersion(importer, statement);
    if (
      now.status !== "found" ||
      (now.lastResort && past.status === "found" && !past.lastResort) ||
      (now.module.origin === "project" && !isOwn)
    )
      return false;
    if (past.status === "found" && this.map.isSame(past.module, now.module)) return false;
    const fitsNow = this.fits(this.present, today, statement, name, importer.file);
    if (fitsNow !== this.fits(this.literal, importer, statement, name)) return fitsNow;
    const isOld = this.isOldLine(importer.file, statement.start);
    if (isOld !== undefined) return !isOld;
    const { file } = importer;
    if (!isOwn || (statement.from?.level && file !== undefined && this.isBehind(file))) return false;
    if (file !== undefined && this.literal.project.sources.get(file).imports.includes(statement)) {
      const message = `this import works as it is, but once meant what is now ${this.map.newName(reached)}`;
      const advice = "if it was written before the move, add --since REV, which can tell";
      this.doubts.push({ kind: "unfollowed", file, line: statement.line, message, advice });
    }
    return true;
  }

  /** Whether an import finds its module, and that has every name which the file takes from it. */
  private fits(
    resolver: Resolver,
    importer: Importer,
    statement: ImportStatement,
    name: ImportedName | undefined,
    file = importer.file,
  ): boolean {
    const lookup = lookUp(resolver, importer, statement, name);
    if (lookup.status !== "found") return false;
    const text = name && file !== undefined ? this.literal.project.sources.get(file).source.text : "";
    const uses = name && new RegExp(`(?<![\\w.])${(name.alias ?? name.name).replaceAll(".", "\\.")}\\.(\\w+)`, "g");
    const taken = uses
      ? [...text.matchAll(uses)].map((match) => match[1] as string)
      : statement.names.map((each) => each.name);
    return taken.every(
      (each) => each === "*" || resolver.members.findImportable(lookup.module, each).kind !== "missing",
    );
  }

  private isForOtherVersion({ file }: Importer, statement: ImportStatement): boolean {
    const facts = file === undefined ? undefined : this.literal.project.sources.get(file);
    return facts !== undefined && servesOtherVersion(this.branches, facts, statement);
  }

  private today({ file }: Importer): Importer {
    return file === undefined ? NO_IMPORTER : this.present.importerOf(this.map.relocation.newPath(file));
  }

  private isStandIn({ file }: Module): boolean {
    return file !== undefined && this.standIns.has(file);
  }
}

function reachedBy(lookup: Lookup): Module | undefined {
  return lookup.status === "found" ? lookup.module : "parent" in lookup.miss ? lookup.miss.parent : undefined;
}

function lookUp(
  resolver: Resolver,
  importer: Importer,
  statement: ImportStatement,
  name: ImportedName | undefined,
): Lookup {
  return name ? resolver.lookUp(importer, name.name, statement.start) : resolver.lookUpFrom(importer, statement);
}
