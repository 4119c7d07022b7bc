import type { ImportedName, ImportStatement } from "../python/lexer/import-statement.js";
import { Naming } from "../scan/naming.js";
import type { Project } from "../scan/project.js";
import { holdsModules } from "../scan/roots.js";
import type { StrategyName } from "../scan/settings.js";
import { PYTHON_2, type PythonVersion, StandardLibrary } from "../scan/standard-library.js";
import { EnclosingPackages } from "./enclosing-packages.js";
import { Finder } from "./finder.js";
import { type Importer, NO_IMPORTER } from "./importer.js";
import { LastResorts } from "./last-resorts.js";
import { Members } from "./members.js";
import { ancestryOf, type Lookup, type Miss, type Module } from "./module.js";
import { NameSearch } from "./name-search.js";
import { PathEditor } from "./path-editor.js";
import type { SearchPath } from "./search-path.js";
import { STRATEGIES } from "./strategies/index.js";
import type { Strategy } from "./strategies/strategy.js";
import { SysPaths } from "./sys-path.js";
import type { Trace } from "./trace.js";

export { usesAbsoluteImport } from "./name-search.js";

export interface ResolverOptions {
  strategy?: StrategyName;
  /** Overrides the version that the project and the strategy imply. */
  python?: { version: PythonVersion };
  /** The files through which the importer was reached, outermost first. */
  via?: readonly string[];
  /** For `scoped-path`: the packages that each file inherits from its importers. */
  inherited?: (file: string) => readonly string[];
}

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

/** An offset after every statement of a file. */
export const END_OF_FILE = Number.MAX_SAFE_INTEGER;

/** As `from __ import x` does at the top. */
const namesRoot = (miss: Miss) => "name" in miss && miss.name === "";

/** Answers what imports reach under one strategy. It reads only what each answer needs. */
export class Resolver {
  readonly strategy: Strategy;
  readonly standard: StandardLibrary;
  readonly naming: Naming;
  readonly editor: PathEditor;
  readonly finder: Finder;
  readonly sysPaths: SysPaths;
  readonly members = new Members(this);
  /** Questions come file by file, and files folder by folder. */
  private latest = NO_IMPORTER;
  private readonly search = new NameSearch(this);
  private readonly lastResorts = new LastResorts(this);
  private readonly packages: EnclosingPackages;
  private readonly resolved = new Map<string, ResolvedImport[]>();

  constructor(
    readonly project: Project,
    private readonly options: ResolverOptions = {},
  ) {
    this.strategy = STRATEGIES[options.strategy ?? project.strategy];
    const implied = this.strategy.name === "implicit-relative" ? PYTHON_2 : project.pythonVersion;
    const version = options.python ? options.python.version : implied;
    const { environment } = project;
    this.standard = new StandardLibrary(
      version,
      environment?.version === version ? environment?.builtInNames : undefined,
    );
    this.naming = new Naming(project, this.strategy.needsInit);
    this.editor = new PathEditor(project);
    this.finder = new Finder(project, this.standard, this.editor, this.strategy.needsInit);
    this.packages = new EnclosingPackages(this.naming, this.finder);
    this.sysPaths = new SysPaths(project, this.editor, this.naming, this.finder.defaultPath, options.via ?? []);
  }

  importerOf(file: string): Importer {
    const { latest } = this;
    if (file === latest.file) return latest;
    const { name, packageName, base } = this.naming.ofFile(file);
    const packageParts =
      packageName === latest.packageName ? latest.packageParts : packageName ? packageName.split(".") : [];
    this.latest = { file, name, packageName, base, packageParts };
    return this.latest;
  }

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

  /** The same, for a caller that keeps nothing. Neighbours that reach the same place share one target. */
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

  /** What `import NAME` finds, in Python 3's reading, from the top of the project or from the end of a file. */
  findModule(name: string, importer = NO_IMPORTER): Module | undefined {
    const lookup = this.search.descend(undefined, name, this.sysPaths.at(importer.file, END_OF_FILE));
    return lookup.status === "found" ? lookup.module : undefined;
  }

  targetOf(importer: Importer, statement: ImportStatement, name: ImportedName, trace?: Trace, known?: Lookup): Target {
    const lookup = statement.from
      ? (known ?? this.lookUpFrom(importer, statement, trace))
      : this.lookUp(importer, name.name, statement.start, trace);
    if (lookup.status === "not-found") {
      if (!statement.from || !namesRoot(lookup.miss)) return lookup;
      const top = this.search.fromRoots(importer, name.name, statement.start, trace);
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
    return name.alias ?? (statement.from ? name.name : this.search.read(importer, name.name, statement.start).binds);
  }

  /** The module after `from`. */
  lookUpFrom(importer: Importer, statement: ImportStatement, trace?: Trace, useLastResort = true): Lookup {
    return this.search.lookUpFrom(importer, statement, trace, useLastResort);
  }

  /** A dotted name with no leading dots, as the strategy reads it at an offset of the importer. */
  lookUp(importer: Importer, written: string, offset: number, trace?: Trace, useLastResort = true): Lookup {
    return this.search.lookUp(importer, written, offset, trace, useLastResort);
  }

  /** The importer's package, or the one `up` levels around it. */
  enclosingPackage(importer: Importer, up: number): Module {
    return this.packages.around(importer, up);
  }

  packageAt(folder: string): Module {
    return this.packages.at(folder);
  }

  /** The module that a file is, whether or not its name leads there. */
  moduleAt(file: string): Module {
    return this.packages.moduleAt(file);
  }

  lastResortAt(importer: Importer, file: string, offset: number): SearchPath {
    return this.lastResorts.at(importer, file, offset);
  }

  /** A folder with no module anywhere in it, which Python nevertheless imports as a namespace package. */
  isDataFolder(module: Module): boolean {
    return module.kind === "namespace" && !module.portions.some((folder) => holdsModules(this.project.tree, folder));
  }

  /** The packages that `addpack` has put first at an offset of a file, latest first. */
  addedPackages(file: string | undefined, offset: number): string[] {
    const addedIn = (path: string, before: number) =>
      this.editor
        .packagePathEditsOf(path)
        .flatMap(({ change, holds }) =>
          change.kind === "addpack" && holds.start <= before ? [change.packageName] : [],
        );
    const fromVia = (this.options.via ?? []).flatMap((path) => addedIn(path, END_OF_FILE));
    const own = file === undefined ? [] : addedIn(file, offset);
    const inherited = (file !== undefined && this.options.inherited?.(file)) || [];
    return [...new Set([...own.reverse(), ...inherited, ...fromVia.reverse()])];
  }

  /** The modules that a statement names and the packages around them, judged by the files alone. */
  modulesLoadedBy(importer: Importer, statement: ImportStatement, useLastResort = true): Module[] {
    const found = (lookup: Lookup) => (lookup.status === "found" ? ancestryOf(lookup.module) : []);
    if (!statement.from) {
      return statement.names.flatMap(({ name }) =>
        found(this.lookUp(importer, name, statement.start, undefined, useLastResort)),
      );
    }
    const modules = found(this.lookUpFrom(importer, statement, undefined, useLastResort));
    const from = modules.at(-1);
    if (!from || from.kind === "module") return modules;
    return [...modules, ...statement.names.flatMap(({ name }) => this.finder.findChild(from, name) ?? [])];
  }
}
