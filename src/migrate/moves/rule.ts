import { badInput } from "../../errors.js";
import { isIdentifier, isKeyword } from "../../python/names.js";
import { NO_IMPORTER } from "../../resolve/importer.js";
import type { Module } from "../../resolve/module.js";
import { END_OF_FILE, type Resolver } from "../../resolve/resolver.js";
import { buildPackageTree, descendantsOf } from "../../scan/package-tree.js";
import { isOutside } from "../../scan/paths.js";
import { didYouMean } from "../../suggest.js";

/** One module or package and its new name. What is inside a package goes along, unless a longer rule takes it. */
export interface Rule {
  from: string;
  to: string;
  module: Module;
  /** Where it was asked for, to start a message: `--move` or `layout.toml:3`. */
  where: string;
}

export function checkNewName(name: string, where: string): void {
  const hint = /[/\\]|\.py$/.test(name) ? "Use a dotted module name, such as app.util, not a path." : undefined;
  for (const part of name.split(".")) {
    if (hint || !isIdentifier(part)) throw badInput(`${where}: "${name}" is not a valid module name`, hint);
    if (isKeyword(part)) throw badInput(`${where}: "${name}" cannot be imported, because ${part} is a keyword`);
    if (part === "__" || part === "__init__" || part === "__pycache__") {
      throw badInput(`${where}: "${name}" cannot be used, because ${part} has a meaning of its own`);
    }
  }
}

export function makeRule(resolver: Resolver, written: { from: string; to: string }, where: string): Rule {
  const [from, to] = [written.from.trim().normalize("NFKC"), written.to.trim().normalize("NFKC")];
  checkNewName(to, where);
  const lookup =
    /[/\\]/.test(from) || from.startsWith("__.") ? undefined : resolver.lookUp(NO_IMPORTER, from, END_OF_FILE);
  const module = lookup?.status === "found" && !from.endsWith("__init__") ? lookup.module : undefined;
  if (!module) throw badInput(`${where}: the project has no module named "${from}"`, hintFor(resolver, from));
  if (module.origin !== "project" || isOutside(module.file ?? module.portions[0] ?? "")) {
    const owner = module.origin === "stdlib" ? "is the standard library's module" : "lies outside the project";
    throw badInput(`${where}: ${from} ${owner}, and only the project's own modules can be moved`);
  }
  return { from, to, module, where };
}

function hintFor({ project }: Resolver, from: string): string {
  const nodes = descendantsOf(buildPackageTree(project));
  const path = from.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "");
  const byPath = nodes.find(({ file }) => [path, `${path}/`, `${path}/__init__.py`].includes(file));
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
  const rules = new Map<string, Rule>();
  for (const rule of stated) {
    const earlier = rules.get(rule.from);
    if (earlier && earlier.to !== rule.to) {
      throw badInput(
        `${rule.where}: ${rule.from} cannot go to ${rule.to}, since ${earlier.where} sends it to ${earlier.to}`,
      );
    }
    rules.set(rule.from, rule);
  }
  for (const rule of defaults) if (!rules.has(rule.from)) rules.set(rule.from, rule);
  const inheritedName = (module: Module): string => {
    const parent = module.parent && (rules.get(module.parent.name)?.to ?? inheritedName(module.parent));
    return parent ? parent + module.name.slice(module.name.lastIndexOf(".")) : module.name;
  };
  return [...rules.values()].filter(({ module, to }) => to !== inheritedName(module));
}
