import type { ImportedName, ImportStatement } from "../python/lexer/import-statement.js";
import type { Importer } from "./importer.js";
import { Members } from "./members.js";
import type { Lookup, Miss, Module } from "./module.js";
import { NameSearch } from "./name-search.js";
import type { PlacedEdit } from "./search-path.js";
import type { Trace } from "./trace.js";

export { END_OF_FILE, type ResolverOptions, usesAbsoluteImport } from "./name-search.js";

/** What one name of an import statement reaches. */
export type Target =
  | {
      status: "found";
      /** The submodule that the name is, else the module that it is taken from. */
      module: Module;
      /** The module after `from`. */
      from: Module | undefined;
      /** False for a star, and for a name that is an attribute of `module`. */
      isModule: boolean;
      lastResort: boolean;
    }
  | { status: "not-found"; miss: Miss };

export interface ResolvedImport {
  statement: ImportStatement;
  name: ImportedName;
  target: Target;
}

/** As `from __ import x` does at the top. */
const namesRoot = (miss: Miss) => "name" in miss && miss.name === "";

/** Answers what imports reach under one strategy. It reads only what each answer needs. */
export class Resolver extends NameSearch {
  readonly members = new Members(this);
  private readonly resolved = new Map<string, ResolvedImport[]>();

  /** Every imported name of a file, in order. */
  importsOf(file: string): ResolvedImport[] {
    let imports = this.resolved.get(file);
    if (!imports) {
      const found: ResolvedImport[] = [];
      this.visitImports(file, (statement, name, target) => found.push({ statement, name, target }));
      imports = found;
      this.resolved.set(file, imports);
    }
    return imports;
  }

  /** From now on a file's imports fall back on an edit of `sys.path` that one of its importers has made. */
  inherit(file: string, edit: PlacedEdit): void {
    this.lastResorts.inherit(file, edit);
    this.resolved.delete(file);
  }

  /** `importsOf` for a caller that keeps nothing. Neighbours that reach the same place share one target. */
  visitImports(file: string, visit: (statement: ImportStatement, name: ImportedName, target: Target) => void): void {
    const importer = this.importerOf(file);
    for (const statement of this.project.sources.get(file).imports) {
      const from = statement.from && this.lookUpFrom(importer, statement);
      const isUniform =
        from?.status === "found" ? from.module.kind === "module" : from !== undefined && !namesRoot(from.miss);
      let target: Target | undefined;
      for (const name of statement.names) {
        if (!target || !isUniform) target = this.targetOf(importer, statement, name, undefined, from);
        visit(statement, name, target);
      }
    }
  }

  targetOf(importer: Importer, statement: ImportStatement, name: ImportedName, trace?: Trace, known?: Lookup): Target {
    const lookup = statement.from
      ? (known ?? this.lookUpFrom(importer, statement, trace))
      : this.lookUp(importer, name.name, statement.start, trace);
    if (lookup.status === "not-found") {
      if (!statement.from || !namesRoot(lookup.miss)) return lookup;
      const top = this.fromRoots(importer, name.name, statement.start, trace);
      return top.status === "found" ? { ...top, from: undefined, isModule: true } : top;
    }
    const { module, lastResort } = lookup;
    if (!statement.from) return { status: "found", module, from: undefined, isModule: true, lastResort };
    const child = name.name === "*" || module.kind === "module" ? undefined : this.finder.findChild(module, name.name);
    const isModule = child !== undefined && this.members.isSubmodule(module, child, importer, statement);
    if (isModule && trace) this.finder.findChild(module, name.name, trace);
    return { status: "found", module: isModule ? child : module, from: module, isModule, lastResort };
  }

  /** The name, dotted or not, by which the importer reaches what it imports. */
  bindsOf(importer: Importer, statement: ImportStatement, name: ImportedName): string {
    return name.alias ?? (statement.from ? name.name : this.read(importer, name.name, statement.start).binds);
  }
}
