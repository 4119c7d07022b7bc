import { leafName, lineage, parentName } from "../../python/names.js";
import { pathSites } from "../../references/paths/path-sites.js";
import { type Importer, NO_IMPORTER } from "../../resolve/importer.js";
import type { Module } from "../../resolve/module.js";
import { Resolver } from "../../resolve/resolver.js";
import { isWithin, pathWithin } from "../../scan/paths.js";
import type { Rule } from "./move-rule.js";
import { PlannedTree, projectWith } from "./planned-tree.js";
import type { Relocation } from "./relocation.js";

/** Maps the modules of the tree before to their names after. It is the middle step of "resolve, map, spell". */
export class ModuleMap {
  /** The tree with its files moved and none rewritten yet. */
  readonly planned: PlannedTree;
  readonly after: Resolver;
  private readonly names = new Map<Module, string>();
  private readonly byDestination: Map<string, Rule>;

  constructor(
    readonly before: Resolver,
    readonly relocation: Relocation,
  ) {
    this.planned = new PlannedTree(before.project.tree, relocation.changes(""));
    this.after = this.resolverOver(this.planned);
    this.byDestination = new Map(relocation.rules.map((rule) => [rule.to, rule]));
  }

  /** The standard library stays the one that the code was written for. */
  resolverOver(tree: PlannedTree, strategy: "explicit-relative" | "implicit-relative" = "explicit-relative"): Resolver {
    const project = projectWith(this.before.project, tree, (path) => this.relocation.newPath(path));
    const gainsSource = !project.roots.includes("src") && this.relocation.rules.some(({ root }) => root === "src");
    const roots = gainsSource ? ["src", ...project.roots] : project.roots;
    return new Resolver({ ...project, roots }, { strategy, python: { version: this.before.standard.version } });
  }

  /** The new name, counted from the same folder on the path as the old one where that is possible. */
  newName(module: Module): string {
    if (module.origin !== "project") return module.name;
    let name = this.names.get(module);
    if (name === undefined) {
      name =
        this.renamedByRule(module) ??
        (module.parent ? `${this.newName(module.parent)}.${leafName(module.name)}` : module.name);
      this.names.set(module, name);
    }
    return name;
  }

  private renamedByRule(module: Module): string | undefined {
    const move = this.relocation.pathMoves.get(this.relocation.movingPathOf(module) ?? "");
    if (!move) return undefined;
    const base = this.relocation.newPath(module.base ?? "");
    if (module.name === move.rule.from || !isWithin(move.to, base)) return move.rule.to;
    return pathWithin(move.to, base)
      .replace(/(?:\/__init__)?\.[^/]*$/, "")
      .replaceAll("/", ".");
  }

  /** Whether a module was found through a root, rather than beside a script or through a `sys.path` edit. */
  isUnderRoot(module: Module): boolean {
    return module.origin !== "project" || this.before.project.roots.includes(module.base ?? "");
  }

  /** The new name counted from the roots. */
  canonicalName(module: Module): string {
    const home = this.relocation.movingPathOf(module);
    if (this.isUnderRoot(module) || home === undefined) return this.newName(module);
    const path = this.relocation.newPath(home);
    return home === module.file ? this.after.naming.ofFile(path).name : this.after.naming.ofFolder(path).name;
  }

  /** The absolute name by which an importer reaches a module afterwards. */
  nameFor(module: Module, importer: Importer, offset: number): string {
    const name = this.newName(module);
    if (this.isUnderRoot(module) || this.staysOnEditedPath(module, importer)) return name;
    const lookup = this.after.lookUp(this.importerAfter(importer), name, offset);
    return lookup.status === "found" && this.isSame(module, lookup.module) ? name : this.canonicalName(module);
  }

  /** The importer put the module's folder on the path. That folder moves, and the path as it is written follows it. */
  private staysOnEditedPath(module: Module, { file }: Importer): boolean {
    const { base } = module;
    const move = base === undefined ? undefined : this.relocation.moveOf(base);
    if (!move || !file?.endsWith(".py") || move !== this.relocation.moveOf(this.relocation.movingPathOf(module) ?? ""))
      return false;
    return pathSites(this.before, file).some(({ target, evidence }) => target === base && evidence === "certain");
  }

  /** Whether a module of the tree after is the one that a module of the tree before has become. */
  isSame(was: Module, is: Module): boolean {
    const path = this.relocation.newPath(this.relocation.movingPathOf(was) ?? "");
    return is.file === path || is.portions.includes(path);
  }

  importerAfter({ file }: Importer): Importer {
    return file === undefined ? NO_IMPORTER : this.after.importerOf(this.relocation.newPath(file));
  }

  /** Whether `parent.child` no longer reaches a submodule, because it has left or changed its name. */
  leavesParent(child: Module): boolean {
    return (
      child.parent !== undefined && this.newName(child) !== `${this.newName(child.parent)}.${leafName(child.name)}`
    );
  }

  /** A module can keep its own name while a package that is part of that name moves away. */
  isInMovedPackage({ parent }: Module): boolean {
    return parent !== undefined && (this.newName(parent) !== parent.name || this.isInMovedPackage(parent));
  }

  /** The module that will have a name; undefined for a package that is yet to be created. */
  moduleNamed(name: string): Module | undefined {
    const module = this.byDestination.get(name)?.module ?? this.before.findModule(this.oldNameInside(name));
    return module && this.newName(module) === name ? module : undefined;
  }

  /** The old name of what is called `name` afterwards, if it stayed in its package. */
  oldNameInside(name: string): string {
    const rule = lineage(parentName(name))
      .map((ancestor) => this.byDestination.get(ancestor))
      .findLast(Boolean);
    return rule ? rule.from + name.slice(rule.to.length) : name;
  }

  /** Whether the package around a new name has an attribute of that name which is something else. */
  isHidden(name: string): boolean {
    const parent = name.includes(".") ? this.moduleNamed(parentName(name)) : undefined;
    const member = parent && this.before.members.find(parent, leafName(name));
    if (member?.kind !== "module") return member?.kind === "definition";
    const isLeavingSubmodule = member.boundIn === undefined && member.module.parent === parent;
    return this.newName(member.module) !== name && !isLeavingSubmodule;
  }
}
