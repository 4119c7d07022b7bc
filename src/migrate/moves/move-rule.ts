import { badInput } from "../../errors.js";
import { isIdentifier, isKeyword, joinNames, leafName } from "../../python/names.js";
import { NO_IMPORTER } from "../../resolve/importer.js";
import type { Module } from "../../resolve/module.js";
import { END_OF_FILE, type Resolver } from "../../resolve/resolver.js";
import { isInitFile, modulesIn } from "../../scan/module-files.js";
import { buildPackageTree, descendantsOf } from "../../scan/package-tree.js";
import { isOutside, joinPath, parentPath } from "../../scan/paths.js";
import { holdsModules } from "../../scan/roots.js";
import { didYouMean } from "../../suggest.js";
import { destinationAtPath, isPath, moduleAtPath, pathInMembers } from "./named-paths.js";

/** One module or package and its new name. What is inside a package goes along, unless a longer rule takes it. */
export interface Rule {
  from: string;
  to: string;
  module: Module;
  /** Where it was asked for, to start a message: `--move` or `layout.toml:3`. */
  where: string;
  /** The folder that `to` counts from, where a path has said so. */
  root?: string;
  /** Set when a module becomes a package's `__init__`, or the reverse. */
  becomes?: "module" | "package";
}

export function checkNewName(name: string, where: string): void {
  const hint = isPath(name) ? "Use a dotted module name here, such as app.util." : undefined;
  for (const part of name.split(".")) {
    if (hint || !isIdentifier(part)) throw badInput(`${where}: "${name}" is not a valid module name`, hint);
    if (isKeyword(part)) throw badInput(`${where}: "${name}" cannot be imported, because ${part} is a keyword`);
    if (part === "__" || part === "__init__" || part === "__pycache__") {
      throw badInput(`${where}: "${name}" cannot be used, because ${part} has a meaning of its own`);
    }
  }
}

/** Either side is a dotted name or a path. */
export function makeRule(resolver: Resolver, written: { from: string; to: string }, where: string): Rule {
  const [from, to] = [written.from.trim(), written.to.trim()];
  if (!isPath(to)) checkNewName(to.normalize("NFKC"), where);
  const module = namedModule(resolver, from, where);
  const rule = { from: module.name, to: to.normalize("NFKC"), module, where };
  if (!isPath(to)) return takesParentsPlace(resolver, rule) ? { ...rule, becomes: "package" } : rule;

  const { name, root, kind } = destinationAtPath(resolver.project, to, where, isPath(from) ? from : undefined);
  const goesInside = kind === undefined && (name === "" || (module.kind === "module" && /[/\\]$/.test(to)));
  const newName = goesInside ? joinNames(name, leafName(module.name)) : name;
  checkNewName(newName.normalize("NFKC"), where);
  if (kind === "module" && module.kind === "namespace") {
    throw badInput(`${where}: ${from} has no __init__.py that could become ${to}`, "Give the path of a folder.");
  }
  const changesKind = kind !== undefined && (kind === "module") !== (module.kind === "module");
  return { ...rule, to: newName.normalize("NFKC"), root, ...(changesKind && { becomes: kind }) };
}

/** The project's own module that a dotted name or a path stands for. */
export function namedModule(resolver: Resolver, written: string, where: string): Module {
  const name = written.normalize("NFKC");
  const mayBeName = !/[/\\]|^__\.|__init__$/.test(name);
  const lookup = mayBeName ? resolver.lookUp(NO_IMPORTER, name, END_OF_FILE) : undefined;
  const byName = lookup?.status === "found" ? lookup.module : undefined;
  const inMember = mayBeName ? pathInMembers(resolver.project, name, byName, where) : undefined;
  const path = inMember ?? (isPath(written) ? written : undefined);
  const module = byName ?? (path === undefined ? undefined : moduleAtPath(resolver, path, where));
  if (!module) throw badInput(`${where}: the project has no module named "${name}"`, hintFor(resolver, name));
  if (module.origin !== "project" || isOutside(module.file ?? module.portions[0] ?? "")) {
    const owner = module.origin === "stdlib" ? "is the standard library's module" : "lies outside the project";
    throw badInput(`${where}: ${name} ${owner}, and only the project's own modules can be moved`);
  }
  return module;
}

/** `x.core=x`, for the only module of `x`. */
function takesParentsPlace({ project }: Resolver, { module, to }: Rule): boolean {
  const { kind, parent, file = "" } = module;
  if (kind !== "module" || parent?.name !== to) return false;
  return [...modulesIn(project.tree, parentPath(file))].every(
    ([leaf, { files, folder = "" }]) =>
      ["__init__", leafName(module.name)].includes(leaf) ||
      (files.length === 0 && !holdsModules(project.tree, joinPath(parentPath(file), folder))),
  );
}

function hintFor({ project }: Resolver, from: string): string {
  const nodes = descendantsOf(buildPackageTree(project));
  const files = nodes.map(({ file }) => file);
  if (isPath(from)) return didYouMean(from.replaceAll("\\", "/"), files) ?? "There is no such file or folder.";
  const byPath = nodes.find(({ name, file }) => file === `${from}/` || from === `${name}.__init__`);
  if (byPath && byPath.name !== from) return `Use its module name: ${byPath.name}.`;
  const names = nodes.map(({ name }) => name);
  const longer = names.find((name) => name.endsWith(`.${from}`));
  return longer ? `Did you mean ${longer}?` : (didYouMean(from, names) ?? "pkgtree tree lists the modules.");
}

export function parseMove(resolver: Resolver, written: string): Rule {
  const [from, to, ...more] = written.split("=");
  if (!from || !to || more.length > 0) {
    throw badInput(`--move ${written}: this is not of the form OLD=NEW`, "For example: --move util=app.util");
  }
  return makeRule(resolver, { from, to }, `--move ${written}`);
}

/** Drops repeats and rules that change nothing, and refuses two destinations for one module. */
export function mergeRules(stated: readonly Rule[], defaults: readonly Rule[]): Rule[] {
  const rules = new Map<string | undefined, Rule>();
  for (const rule of stated) {
    const earlier = rules.get(homeOf(rule.module));
    if (earlier && earlier.to !== rule.to) {
      throw badInput(
        `${rule.where}: ${rule.from} cannot go to ${rule.to}, since ${earlier.where} sends it to ${earlier.to}`,
      );
    }
    rules.set(homeOf(rule.module), rule);
  }
  for (const rule of defaults) if (!rules.has(homeOf(rule.module))) rules.set(homeOf(rule.module), rule);
  const inheritedName = (module: Module): string => {
    const parent = module.parent && (rules.get(homeOf(module.parent))?.to ?? inheritedName(module.parent));
    return parent ? parent + module.name.slice(module.name.lastIndexOf(".")) : module.name;
  };
  return [...rules.values()].filter(
    ({ module, to, becomes, root = module.base }) => to !== inheritedName(module) || becomes || root !== module.base,
  );
}

/** The file of a module, or the folder of a package. */
export function homeOf(module: Module): string | undefined {
  return module.file !== undefined && !isInitFile(module.file) ? module.file : (module.portions[0] ?? module.file);
}
