import { runsAtLoad } from "../python/import-context.js";
import type { ImportedName, ImportStatement } from "../python/import-statement.js";
import { joinNames, leafName, topName } from "../python/names.js";
import { Naming } from "../scan/naming.js";
import { parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { holdsModules } from "../scan/roots.js";
import type { StrategyName } from "../scan/settings.js";
import { PYTHON_2, type PythonVersion, StandardLibrary } from "../scan/standard-library.js";
import { Finder } from "./finder.js";
import { type Importer, NO_IMPORTER } from "./importer.js";
import { Members } from "./members.js";
import { ancestryOf, type Lookup, locationOf, type Miss, type Module, sourceFileOf } from "./module.js";
import { PathEditor } from "./path-editor.js";
import type { SearchPath } from "./search-path.js";
import { STRATEGIES } from "./strategies/index.js";
import type { Reading, Start, Strategy } from "./strategies/strategy.js";
import { SysPaths } from "./sys-path.js";
import type { Trace } from "./trace.js";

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

/** Answers what imports reach under one strategy. It reads only what each answer needs. */
export class Resolver {
  readonly strategy: Strategy;
  readonly standard: StandardLibrary;
  readonly naming: Naming;
  readonly editor: PathEditor;
  readonly finder: Finder;
  readonly sysPaths: SysPaths;
  readonly members = new Members(this);
  private readonly importers = new Map<string, Importer>();
  private readonly packages = new Map<string, Module>();
  private readonly lastResorts = new Map<string, { until: number; path: SearchPath }[]>();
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
    this.sysPaths = new SysPaths(project, this.editor, this.naming, this.finder.defaultPath, options.via ?? []);
  }

  importerOf(file: string): Importer {
    let importer = this.importers.get(file);
    if (!importer) {
      const { name, packageName, base } = this.naming.ofFile(file);
      importer = { file, name, packageName, base, packageParts: packageName ? packageName.split(".") : [] };
      this.importers.set(file, importer);
    }
    return importer;
  }

  /** Every imported name of a file, in order. */
  importsOf(file: string): ResolvedImport[] {
    let imports = this.resolved.get(file);
    if (!imports) {
      imports = [];
      const importer = this.importerOf(file);
      for (const statement of this.project.sources.get(file).imports) {
        const from = statement.from && this.lookUpFrom(importer, statement);
        for (const name of statement.names) {
          imports.push({ statement, name, target: this.targetOf(importer, statement, name, undefined, from) });
        }
      }
      this.resolved.set(file, imports);
    }
    return imports;
  }

  /** What `import NAME` finds, in Python 3's reading, from the top of the project or from the end of a file. */
  findModule(name: string, importer = NO_IMPORTER): Module | undefined {
    const lookup = this.descend(undefined, name, this.sysPaths.at(importer.file, END_OF_FILE));
    return lookup.status === "found" ? lookup.module : undefined;
  }

  targetOf(importer: Importer, statement: ImportStatement, name: ImportedName, trace?: Trace, known?: Lookup): Target {
    const lookup = statement.from
      ? (known ?? this.lookUpFrom(importer, statement, trace))
      : this.lookUp(importer, name.name, statement.start, trace);
    if (lookup.status === "not-found") {
      const namesRoot = statement.from && "name" in lookup.miss && lookup.miss.name === "";
      if (!namesRoot) return lookup;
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

  /** The module after `from`. */
  lookUpFrom(importer: Importer, statement: ImportStatement, trace?: Trace, useLastResort = true): Lookup {
    const { level, module } = statement.from ?? { level: 0, module: "" };
    if (level === 0) return this.lookUp(importer, module, statement.start, trace, useLastResort);
    if (level <= importer.packageParts.length) {
      return this.descend(this.enclosingPackage(importer, level - 1), module, undefined, trace);
    }
    return { status: "not-found", miss: { reason: importer.packageName ? "beyond-top" : "no-parent-package" } };
  }

  /** A dotted name with no leading dots, as the strategy reads it at an offset of the importer. */
  lookUp(importer: Importer, written: string, offset: number, trace?: Trace, useLastResort = true): Lookup {
    const { name, starts } = this.read(importer, written, offset);
    let result: Lookup = { status: "not-found", miss: { reason: "beyond-top" } };
    let emptyNamespace: Lookup | undefined;
    for (const [index, start] of starts.entries()) {
      result = this.fromStart(importer, start, name, offset, trace, useLastResort && !emptyNamespace);
      if (index === starts.length - 1) break;
      if (result.status === "not-found") {
        const hasFirstComponent = "parent" in result.miss && result.miss.parent !== this.packageOf(importer, start);
        if (hasFirstComponent && this.strategy.settledBy === "first-component") return result;
      } else if (this.isDataFolder(result.module)) emptyNamespace ??= result;
      else {
        for (const later of trace ? starts.slice(index + 1) : []) {
          const hidden = this.fromStart(importer, later, name, offset, undefined, false);
          if (hidden.status === "found") trace?.shadows.add(locationOf(hidden.module) ?? `<standard library>/${name}`);
        }
        return result;
      }
    }
    return result.status === "found" ? result : (emptyNamespace ?? result);
  }

  /** A folder with no module anywhere in it, which Python nevertheless imports as a namespace package. */
  isDataFolder(module: Module): boolean {
    return module.kind === "namespace" && !module.portions.some((folder) => holdsModules(this.project.tree, folder));
  }

  /** The importer's package, or the one `up` levels around it. */
  enclosingPackage(importer: Importer, up: number): Module {
    let folder = parentPath(importer.file ?? "");
    const name = importer.packageParts.slice(0, importer.packageParts.length - up).join(".");
    while (folder && this.naming.ofFolder(parentPath(folder)).name.length >= name.length) folder = parentPath(folder);
    return this.packageAt(folder);
  }

  /** The package that a folder belongs to. Its name usually leads there, and then finds its other portions too. */
  packageAt(folder: string): Module {
    let module = this.packages.get(folder);
    if (!module) {
      const { name } = this.naming.ofFolder(folder);
      const parent = name.includes(".") ? this.packageAt(parentPath(folder)) : undefined;
      const named = parent
        ? this.finder.findChild(parent, leafName(name))
        : this.finder.findTop(name, this.finder.defaultPath);
      const leadsHere = named && named.kind !== "module" && this.finder.packagePath(named)?.folders.includes(folder);
      module = leadsHere ? named : this.finder.packageAt(folder, name, parent);
      this.packages.set(folder, module);
    }
    return module;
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

  private read({ file, packageParts }: Importer, written: string, offset: number): Reading {
    return this.strategy.read(written, {
      packageParts,
      usesAbsoluteImport: () => file !== undefined && usesAbsoluteImport(this.project.sources.get(file).imports),
      addedPackages: () => this.addedPackages(file, offset),
    });
  }

  private packageOf(importer: Importer, start: Start): Module | undefined {
    if (start.kind === "roots") return undefined;
    return start.kind === "package" ? this.findModule(start.name, importer) : this.enclosingPackage(importer, start.up);
  }

  private fromStart(
    importer: Importer,
    start: Start,
    name: string,
    offset: number,
    trace: Trace | undefined,
    useLastResort: boolean,
  ): Lookup {
    if (start.kind === "roots") return this.fromRoots(importer, name, offset, trace, useLastResort);
    const container = this.packageOf(importer, start);
    return container ? this.descend(container, name, undefined, trace) : absent(name, undefined);
  }

  private fromRoots(importer: Importer, name: string, offset: number, trace?: Trace, useLastResort = true): Lookup {
    if (name === "") return absent("", undefined);
    const lookup = this.descend(undefined, name, this.sysPaths.at(importer.file, offset), trace);
    const missesTop = lookup.status === "not-found" && "parent" in lookup.miss && !lookup.miss.parent;
    if (!missesTop || !useLastResort || importer.file === undefined) return lookup;
    const second = this.descend(undefined, name, this.lastResortAt(importer, importer.file, offset), trace);
    return second.status === "found" ? { ...second, lastResort: true } : second;
  }

  /** The last-resort path changes only after an import of a module that edits `sys.path`. */
  lastResortAt(importer: Importer, file: string, offset: number): SearchPath {
    let stages = this.lastResorts.get(file);
    if (!stages) {
      stages = [];
      const editors: string[] = [];
      for (const statement of this.project.sources.get(file).imports) {
        const fresh = runsAtLoad(statement.context) ? this.pathEditorsLoadedBy(importer, statement) : [];
        if (fresh.every((editor) => editors.includes(editor) || editor === file)) continue;
        stages.push({ until: statement.end, path: this.sysPaths.lastResort(file, [...editors]) });
        editors.push(...fresh.filter((editor) => !editors.includes(editor) && editor !== file));
      }
      stages.push({ until: Number.POSITIVE_INFINITY, path: this.sysPaths.lastResort(file, editors) });
      this.lastResorts.set(file, stages);
    }
    return (stages.find(({ until }) => offset < until) as (typeof stages)[number]).path;
  }

  private pathEditorsLoadedBy(importer: Importer, statement: ImportStatement): string[] {
    return this.modulesLoadedBy(importer, statement, false).flatMap((module) => {
      const file = module.origin === "project" ? sourceFileOf(module) : undefined;
      return file && this.editor.lastingSysPathEditsOf(file).length > 0 ? [file] : [];
    });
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

  private descend(start: Module | undefined, name: string, path: SearchPath | undefined, trace?: Trace): Lookup {
    let module = start;
    for (const part of name ? name.split(".") : []) {
      const next = module ? this.finder.findChild(module, part, trace) : path && this.finder.findTop(part, path, trace);
      if (!next) {
        const reason = module && !this.finder.packagePath(module) ? "not-a-package" : "absent";
        return { status: "not-found", miss: { reason, name: joinNames(module?.name ?? "", part), parent: module } };
      }
      module = next;
    }
    return module ? { status: "found", module, lastResort: false } : absent(topName(name), undefined);
  }
}

function absent(name: string, parent: Module | undefined): Lookup {
  return { status: "not-found", miss: { reason: "absent", name, parent } };
}

export function usesAbsoluteImport(imports: readonly ImportStatement[]): boolean {
  for (const { from, names } of imports) {
    if (from?.module !== "__future__") return false;
    if (names.some(({ name }) => name === "absolute_import")) return true;
  }
  return false;
}
