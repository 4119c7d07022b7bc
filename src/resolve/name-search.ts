import type { ImportStatement } from "../python/lexer/import-statement.js";
import { joinNames, topName } from "../python/names.js";
import { Naming } from "../scan/naming.js";
import type { Project } from "../scan/project.js";
import { holdsModules } from "../scan/roots.js";
import type { StrategyName } from "../scan/settings.js";
import { PYTHON_2, type PythonVersion, StandardLibrary } from "../scan/standard-library.js";
import { memberOf } from "../scan/workspace.js";
import { EnclosingPackages } from "./enclosing-packages.js";
import { Finder } from "./finder.js";
import { type Importer, NO_IMPORTER } from "./importer.js";
import { LastResorts } from "./last-resorts.js";
import { ancestryOf, type Lookup, locationOf, type Module } from "./module.js";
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

/** An offset after every statement of a file. */
export const END_OF_FILE = Number.MAX_SAFE_INTEGER;

/** Finds the module that a dotted name means under one strategy, by the files alone. It never looks at what they bind. */
export class NameSearch {
  /** By the package that a dotted name was sought from. A project asks for the same few, over and over. */
  private readonly descents = new Map<Module | undefined, Map<string, Lookup>>();
  readonly strategy: Strategy;
  readonly standard: StandardLibrary;
  readonly naming: Naming;
  readonly editor: PathEditor;
  readonly finder: Finder;
  readonly sysPaths: SysPaths;
  /** Questions come file by file, and files folder by folder. */
  private latest = NO_IMPORTER;
  protected readonly lastResorts: LastResorts;
  private readonly packages: EnclosingPackages;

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
    this.lastResorts = new LastResorts(this);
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

  /** What `import NAME` finds, in Python 3's reading, from the top of the project or from the end of a file. */
  findModule(name: string, importer = NO_IMPORTER): Module | undefined {
    const lookup = this.descend(undefined, name, this.sysPaths.at(importer.file, END_OF_FILE));
    return lookup.status === "found" ? lookup.module : undefined;
  }

  /** What a name means in the member of a workspace that holds a path, which may be any file or folder. */
  findModuleNear(name: string, path: string | undefined): Module | undefined {
    const lookup = this.descend(undefined, name, this.sysPaths.ofMember(memberOf(this.project.members, path ?? "")));
    return lookup.status === "found" ? lookup.module : undefined;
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
    if (this.strategy.name === "explicit-relative" && !written.startsWith("__")) {
      return this.fromRoots(importer, written, offset, trace, useLastResort);
    }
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

  protected read({ file, packageParts }: Importer, written: string, offset: number): Reading {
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

  protected fromRoots(importer: Importer, name: string, offset: number, trace?: Trace, useLastResort = true): Lookup {
    if (name === "") return absent("", undefined);
    const lookup = this.descend(undefined, name, this.sysPaths.at(importer.file, offset), trace);
    const missesTop = lookup.status === "not-found" && "parent" in lookup.miss && !lookup.miss.parent;
    if (!missesTop || !useLastResort || importer.file === undefined) return lookup;
    const second = this.descend(undefined, name, this.lastResortAt(importer, importer.file, offset), trace);
    return second.status === "found" ? { ...second, lastResort: true } : second;
  }

  private descend(start: Module | undefined, name: string, path: SearchPath | undefined, trace?: Trace): Lookup {
    if (trace) return this.descendAfresh(start, name, path, trace);
    let known = start || !path ? this.descents.get(start) : path.descents;
    if (!known) {
      known = new Map();
      this.descents.set(start, known);
    }
    let lookup = known.get(name);
    if (!lookup) {
      lookup = this.descendAfresh(start, name, path);
      known.set(name, lookup);
    }
    return lookup;
  }

  private descendAfresh(start: Module | undefined, name: string, path: SearchPath | undefined, trace?: Trace): Lookup {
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
