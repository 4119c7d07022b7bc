import { isIdentifier, isWithinName, joinNames, lineage, parentName } from "../../../python/names.js";
import { baseName, isWithin, joinPath, parentPath, pathWithin } from "../../paths.js";
import type { BuildFolder } from "../build-folder.js";
import { fnmatcher, tidyPath } from "../build-globs.js";
import { packageFolders, type SetuptoolsOptions } from "./options.js";

/** Names that automatic discovery passes over in a flat layout. */
const RESERVED_PACKAGE =
  /^(?:[._].*|ci|bin|debian|docs?|documentation|manpages|news|newsfragments|changelog|(?:unit_)?tests?|examples?|scripts|tools|utils?|python|build|dist|venv|env|requirements|tasks|fabfile|site_scons|benchmarks?|exercises?|htmlcov)$/;
const RESERVED_MODULE =
  /^(?:[._].*|setup|conftest|tests?|examples?|build|toxfile|noxfile|pavement|dodo|tasks|fabfile|[Ss][Cc]onstruct|conanfile|manage|benchmarks?|exercises?)$/;

/** The packages and modules that setuptools builds, whether listed, searched for or discovered. */
export class Packages {
  /** `package_dir`, with what a search or discovery adds to it. */
  readonly folders: Map<string, string>;
  readonly listed: Set<string>;
  readonly modules: Set<string>;
  readonly isDiscovered: boolean;
  /** Why discovery refuses to choose. */
  problem: string | undefined;
  private finds: (name: string) => boolean = () => false;
  private readonly byFolder = new Map<string, string | undefined>();

  constructor(
    private readonly folder: BuildFolder,
    options: SetuptoolsOptions,
  ) {
    const { search } = options;
    const packages = options.get("packages");
    this.folders = packageFolders(options.get("package-dir"));
    this.listed = new Set(packages.values.flatMap((name) => (name.endsWith(":") ? [] : name.replaceAll("/", "."))));
    this.modules = new Set(options.get("py-modules").values.map((name) => name.replaceAll("/", ".")));
    const namesExtensions = options.has("ext-modules") && !folder.pyproject.has("project");
    const isHidden =
      folder.file("setup.py").option("").setting?.isComputed && !options.has("packages") && !options.has("py-modules");
    this.isDiscovered = !options.has("packages") && !options.has("py-modules") && !namesExtensions && !isHidden;
    if (this.isDiscovered) this.discover();
    else if (search) this.search(search, packages.file.format !== "python");
    // Nearly every function that computes the list looks for `__init__.py`.
    if (packages.setting?.isComputed || isHidden) this.finds = (name) => this.isRegular(name);
    if (this.modules.delete("*")) for (const name of this.modulesIn(this.folderOf(""))) this.modules.add(name);
  }

  folderOf(name: string): string {
    const known = lineage(name).findLast((outer) => this.folders.has(outer)) ?? "";
    return joinPath(this.folders.get(known) ?? "", name.slice(known ? known.length + 1 : 0).replaceAll(".", "/"));
  }

  /** The package that is built from a folder. */
  packageAt(path: string): string | undefined {
    if (!this.byFolder.has(path)) {
      this.byFolder.set(
        path,
        this.namesOf(path).find((name) => this.listed.has(name) || (name !== "" && this.finds(name))),
      );
    }
    return this.byFolder.get(path);
  }

  /** The names that `package_dir` leads to a folder. */
  namesOf(path: string): string[] {
    const bases = new Map([["", ""], ...this.folders]);
    const names = [...bases].flatMap(([name, base]) =>
      isWithin(path, base) ? joinNames(name, pathWithin(path, base).replaceAll("/", ".")) : [],
    );
    return names.filter((name) => this.folderOf(name) === path);
  }

  /** The package that a Python file is built into. A listed module takes the `__init__.py` beside it along. */
  packageOfModule(file: string): string | undefined {
    const path = parentPath(file);
    const leaf = baseName(file).slice(0, -".py".length);
    const isListed = (name: string) =>
      leaf === "__init__"
        ? name !== "" && [...this.modules].some((module) => parentName(module) === name)
        : this.modules.has(joinNames(name, leaf));
    if (file === "setup.py") return undefined;
    return this.packageAt(path) ?? (this.modules.size > 0 ? this.namesOf(path).find(isListed) : undefined);
  }

  private isRegular(name: string): boolean {
    return lineage(name).every((outer) => this.folder.isPackage(this.folderOf(outer)));
  }

  private search(search: NonNullable<SetuptoolsOptions["search"]>, fillsFolders: boolean): void {
    const places = search.where.values.length > 0 ? search.where.values.map(tidyPath) : [""];
    const isIncluded = fnmatcher(
      search.include.setting && !search.include.setting.isComputed ? search.include.values : ["*"],
    );
    const isExcluded = fnmatcher(["ez_setup", "*__pycache__", ...search.exclude.values]);
    const isPruned = (name: string) =>
      search.exclude.values.some((text) => text === `${name}*` || text === `${name}.*`);
    const liesIn = (where: string, name: string) =>
      lineage(name).every((outer) => {
        const path = joinPath(where, outer.replaceAll(".", "/"));
        const isPackage = search.findsNamespaces ? this.folder.isFolder(path) : this.folder.isPackage(path);
        return isPackage && (outer === name || !isPruned(outer));
      });
    this.finds = (name) => isIncluded(name) && !isExcluded(name) && places.some((where) => liesIn(where, name));
    if (!fillsFolders) return;
    if (places.length === 1 && !this.folders.has("")) this.folders.set("", places[0] ?? "");
    for (const where of places.filter((path) => path !== "" && path !== this.folders.get("")))
      for (const name of this.folder.namesIn(where))
        if (liesIn(where, name)) this.folders.set(name, `${where}/${name}`);
  }

  private discover(): void {
    const named = [...this.folders.keys()].filter((name) => name !== "");
    const source = this.folders.get("") ?? "src";
    if (named.length > 0) this.finds = (name) => named.some((top) => isWithinName(name, top));
    else if (this.folder.isFolder(source)) {
      this.folders.set("", source);
      this.finds = (name) => !name.endsWith("__pycache__");
      for (const name of this.modulesIn(source)) this.modules.add(name);
    } else this.discoverFlat();
  }

  private discoverFlat(): void {
    const { folder } = this;
    const isCandidate = (name: string) => isIdentifier(name.replace(/-stubs$/, "")) && !RESERVED_PACKAGE.test(name);
    const tops = folder
      .namesIn("")
      .filter((name) => isCandidate(name) && folder.isFolder(name) && !folder.isIgnored(name));
    const packages = tops.filter((name) => !name.endsWith("-stubs"));
    const modules = packages.length > 0 ? [] : this.modulesIn("").filter((name) => !RESERVED_MODULE.test(name));
    const found = [...packages, ...modules];
    if (found.length > 1) this.problem = `setuptools would not choose among ${found.join(", ")}`;
    for (const name of modules) this.modules.add(name);
    this.finds = (name) =>
      name.split(".").every((part, depth) => (depth === 0 ? tops.includes(part) : isIdentifier(part)));
  }

  private modulesIn(path: string): string[] {
    const names = this.folder.namesIn(path).flatMap((name) => (name.endsWith(".py") ? name.slice(0, -3) : []));
    return names.filter(isIdentifier);
  }
}
