import { refusal } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { leafName, lineage, parentName, topName } from "../../python/names.js";
import { ancestryOf, type Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { hasInit, modulesIn } from "../../scan/module-files.js";
import { pathOfName } from "../../scan/naming.js";
import { baseName, isOutside, joinPath, parentPath } from "../../scan/paths.js";
import { holdsModules } from "../../scan/roots.js";
import { isLink } from "../../scan/tree.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { homeOf, type Rule } from "./move-rule.js";
import { PlannedTree } from "./planned-tree.js";
import { initAbove, movesWhole, sharedNamespaces } from "./shared-namespaces.js";

export { homeOf };

/** A file or folder that a rule names, and where it goes. */
export interface PathMove {
  rule: Rule;
  from: string;
  to: string;
  /** The folder of each package around the destination, outermost first. */
  packageFolders: string[];
}

/** Works out where every file goes. It knows paths, and nothing of what the files say. */
export class Relocation {
  /** By old path. */
  readonly pathMoves = new Map<string, PathMove>();
  /** Every moved file and link, old path to new. */
  readonly files = new Map<string, string>();
  readonly folders = new Map<string, string>();
  /** Bytecode that would keep an old name alive, or be taken for that of a module which arrives. */
  readonly staleBytecode = new Set<string>();
  /** Empty `__init__` files that a module takes the place of, each with where that module goes. */
  readonly replacedInits = new Map<string, string>();
  readonly createdPackages: { name: string; folder: string; content: Buffer }[] = [];
  private readonly namespaces: ReadonlySet<string>;

  constructor(
    private readonly resolver: Resolver,
    readonly rules: readonly Rule[],
    /** Python 2 knows no namespace packages. */
    private readonly needsInit: boolean,
  ) {
    this.namespaces = sharedNamespaces(resolver, rules);
    const arriving = new Map<string, string>();
    const moving = new Set(rules.map(({ from }) => from));
    for (const rule of rules.toSorted((a, b) => a.to.split(".").length - b.to.split(".").length)) {
      this.placeRule(rule, arriving, moving);
    }
    for (const { rule, from } of this.pathMoves.values()) {
      if (rule.module.kind === "module" || rule.becomes || isLink(this.tree, from))
        this.files.set(from, this.newPath(from));
      else this.collectFolder(from, 0);
    }
    for (const rule of rules) this.replaceEmptyInit(rule);
    this.findMissingInits();
  }

  private get tree() {
    return this.resolver.project.tree;
  }

  /** The move that takes a path along: the longest. */
  moveOf(path: string): PathMove | undefined {
    for (let at = path; at !== "" && this.pathMoves.size > 0; at = parentPath(at)) {
      const move = this.pathMoves.get(at);
      if (move) return move;
    }
    return undefined;
  }

  newPath(path: string): string {
    const move = this.moveOf(path);
    return move ? move.to + path.slice(move.from.length) : (this.replacedInits.get(path) ?? path);
  }

  /** The path that stands for a module in the moves: its home, or its `__init__` if that goes without the folder. */
  movingPathOf(module: Module): string | undefined {
    return module.file !== undefined && this.pathMoves.has(module.file) ? module.file : homeOf(module);
  }

  /** The moves alone, with no file rewritten. */
  changes(title: string): ChangeSet {
    return {
      title,
      files: [
        ...[...this.files].map(([path, to]) => ({ kind: "move" as const, path, to })),
        ...[...this.staleBytecode, ...this.replacedInits.keys()].map((path) => ({ kind: "delete" as const, path })),
        ...this.createdPackages.map(({ folder, content }) => ({
          kind: "create" as const,
          path: `${folder}/__init__.py`,
          content,
        })),
      ],
      createdFolders: [...this.folders].map(([modeOf, path]) => ({ path, modeOf })),
      removedFolders: [],
    };
  }

  private placeRule(rule: Rule, arriving: Map<string, string>, moving: ReadonlySet<string>): void {
    const { module } = rule;
    for (const [index, home] of this.homesOf(module).entries()) {
      // The portions of a package that spans roots each stay in their own.
      const ownRoot = home.slice(0, Math.max(0, home.length - rule.from.length - 1));
      const root = index === 0 ? (rule.root ?? rootOf(module)) : ownRoot;
      const packageFolders: string[] = [];
      // Members of a workspace may each have a package of one name.
      const owner = this.resolver.findModuleNear(topName(rule.to), home)?.base;
      const arrival = (name: string) => `${owner}/${name}`;
      for (const name of lineage(parentName(rule.to))) {
        const stays = index === 0 && rule.root === undefined && !lineage(name).some((ancestor) => moving.has(ancestor));
        const isOwnPortion = this.namespaces.has(name) && movesWhole(rule);
        const existing =
          !isOwnPortion &&
          ((index === 0 && arriving.get(arrival(name))) || (stays && this.existingFolder(name, root, home)));
        packageFolders.push(existing || joinPath(packageFolders.at(-1) ?? root, leafName(name)));
        if (index === 0 && !arriving.has(arrival(name))) arriving.set(arrival(name), packageFolders.at(-1) as string);
      }
      const destination = joinPath(packageFolders.at(-1) ?? root, leafName(rule.to));
      const endsAsPackage = (rule.becomes ?? module.kind) !== "module";
      if (endsAsPackage && index === 0) arriving.set(arrival(rule.to), destination);
      if (rule.becomes === "package") {
        this.placeModuleFiles(rule, home, `${destination}/__init__`, [...packageFolders, destination]);
      } else if (endsAsPackage) this.pathMoves.set(home, { rule, from: home, to: destination, packageFolders });
      else this.placeModuleFiles(rule, home, destination, packageFolders);
    }
  }

  private homesOf(module: Module): string[] {
    if (module.kind === "module") return [parentPath(module.file as string)];
    const { roots } = this.resolver.project;
    const shared = this.resolver.finder.packagePath(module)?.folders ?? [];
    const portions = shared.filter((folder) => roots.some((root) => pathOfName(root, module.name) === folder));
    return [...new Set([...module.portions, ...portions])].filter((folder) => !isOutside(folder));
  }

  private existingFolder(name: string, root: string, home: string): string | undefined {
    const module = this.resolver.findModuleNear(name, home);
    if (module?.origin !== "project" || this.resolver.isDataFolder(module)) return undefined;
    return (
      module.portions.find((folder) => folder === pathOfName(root, name)) ??
      module.portions.find((folder) => !isOutside(folder))
    );
  }

  /** A module is all the files of its name: source, stub, Cython and compiled. */
  private placeModuleFiles(rule: Rule, folder: string, destination: string, packageFolders: string[]): void {
    const leaf = rule.becomes === "module" ? "__init__" : leafName(rule.from);
    const files = modulesIn(this.tree, folder).get(leaf)?.files ?? [];
    const hasSource = files.some(({ form }) => form === "source");
    for (const { name, form } of files) {
      const from = joinPath(folder, name);
      if (form === "bytecode" && hasSource) this.staleBytecode.add(from);
      else this.pathMoves.set(from, { rule, from, to: destination + name.slice(name.indexOf(".")), packageFolders });
    }
    this.dropCachedBytecode(rule.module.file as string);
  }

  private dropCachedBytecode(file: string): void {
    const cache = joinPath(parentPath(file), "__pycache__");
    const stem = baseName(file).split(".")[0];
    for (const name of isLink(this.tree, cache) ? [] : (this.cachedBytecode(cache).get(stem ?? "") ?? [])) {
      this.staleBytecode.add(`${cache}/${name}`);
    }
  }

  /** A module that takes a package's name replaces its `__init__.py`, if that holds nothing that would be lost. */
  private replaceEmptyInit({ module, to, becomes }: Rule): void {
    const init =
      becomes === "package" || module.parent?.name === to
        ? this.resolver.findModuleNear(to, module.file)?.file
        : undefined;
    if (module.kind !== "module" || !init?.endsWith("/__init__.py") || this.moveOf(init)) return;
    const file = module.file as string;
    const destination = this.newPath(file);
    if (destination !== init && destination !== `${parentPath(init)}.py`) return;
    const { sources } = this.resolver.project;
    const { outline, source } = sources.get(init);
    if (outline.length > 0 || !sources.get(file).source.text.includes(source.text.trim())) {
      throw refusal(`${module.name} cannot become ${to}: ${init} is not empty`, `Move what it holds into ${file}.`);
    }
    this.replacedInits.set(init, destination);
    this.dropCachedBytecode(init);
  }

  private readonly caches = new Map<string, Map<string, string[]>>();

  private cachedBytecode(cache: string): Map<string, string[]> {
    let byStem = this.caches.get(cache);
    if (!byStem) {
      byStem = new Map();
      for (const name of this.tree.list(cache)?.entries.keys() ?? []) {
        const stem = name.split(".")[0] as string;
        if (isBytecode(name)) byStem.set(stem, [...(byStem.get(stem) ?? []), name]);
      }
      this.caches.set(cache, byStem);
    }
    return byStem;
  }

  private collectFolder(folder: string, depth: number): void {
    const listing = this.tree.list(folder);
    if (!listing) throw refusal(`${folder} cannot be read, so it cannot be moved`, "Check its permissions.");
    if (depth > LIMITS.folderDepth)
      throw refusal(`folders are nested more than ${LIMITS.folderDepth} deep in a moved package`);
    if (listing.entries.has(".git")) {
      throw refusal(
        `${folder} is a git repository of its own`,
        "Move the package with git mv, and then run pkgtree migrate --follow --since HEAD.",
      );
    }
    const isCache = baseName(folder) === "__pycache__";
    if (!isCache) this.folders.set(folder, this.newPath(folder));
    for (const [name, kind] of listing.entries) {
      const path = `${folder}/${name}`;
      if (this.pathMoves.has(path) || this.staleBytecode.has(path)) continue;
      if (kind === "folder" && !listing.links?.has(name)) this.collectFolder(path, depth + 1);
      else if (isBytecode(name) && (isCache || listing.entries.has(name.slice(0, -1)))) this.staleBytecode.add(path);
      else this.files.set(path, this.newPath(path));
    }
  }

  private findMissingInits(): void {
    const planned = new PlannedTree(this.tree, this.changes(""));
    const oldFolders = new Map([...this.folders].map(([from, to]) => [to, from]));
    const seen = new Set<string>();
    for (const { rule, packageFolders } of this.pathMoves.values()) {
      const isSpread = rule.module.kind === "namespace" && rule.module.portions.length > 1;
      for (const [index, folder] of packageFolders.entries()) {
        const name = lineage(rule.to)[index] as string;
        if (seen.has(folder) || hasInit(planned, folder) || this.namespaces.has(name)) continue;
        seen.add(folder);
        const before = oldFolders.get(folder) ?? (this.moveOf(folder) ? undefined : folder);
        const wasNamespace = before !== undefined && holdsModules(this.tree, before);
        if (this.needsInit || !(wasNamespace || isSpread))
          this.createdPackages.push({ name, folder, content: initAbove(this.resolver, rule.module) });
      }
    }
  }
}

/** The members of a namespace package may lie under other roots than its first portion. */
function rootOf(module: Module): string {
  const inNamespace = ancestryOf(module).find(({ kind }) => kind !== "namespace") ?? module;
  const home = homeOf(inNamespace)?.replace(/\.[^/]*$/, "") ?? "";
  const ending = pathOfName("", inNamespace.name);
  return inNamespace.parent && `/${home}`.endsWith(`/${ending}`)
    ? home.slice(0, Math.max(0, home.length - ending.length - 1))
    : (module.base ?? "");
}

function isBytecode(name: string): boolean {
  return name.endsWith(".pyc") || name.endsWith(".pyo");
}
