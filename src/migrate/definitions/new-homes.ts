import { badInput, refusal } from "../../errors.js";
import { leafName, lineage, parentName, topName } from "../../python/names.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { hasInit, moduleFileOf } from "../../scan/module-files.js";
import { isOutside, joinPath, parentPath } from "../../scan/paths.js";
import { holdsModules } from "../../scan/roots.js";
import { namesIn } from "../../scan/tree.js";
import { checkNewName } from "../moves/move-rule.js";
import { destinationAtPath, isPath } from "../moves/named-paths.js";
import type { Request } from "./requests.js";

/** A module that gives or takes definitions. */
export interface Home {
  module: string;
  file: string;
  /** For one that is yet to be made: the `__init__` files that must be made with it. */
  missingInits?: string[];
}

export function destinationName(resolver: Resolver, { destination, where }: Request): string {
  const isName = !isPath(destination) || (!/[/\\]/.test(destination) && resolver.findModule(destination));
  const name = (isName ? destination : destinationAtPath(resolver.project, destination, where).name).normalize("NFKC");
  checkNewName(name, where);
  return name;
}

/** Finds a destination, or works out where it is to be made: under the root of `beside`, unless its package exists. */
export function homeNamed(
  resolver: Resolver,
  name: string,
  beside: Module,
  request: Request,
  hasMembers: boolean,
): Home {
  const { where, destination } = request;
  const { tree } = resolver.project;
  const found = resolver.findModule(name);
  const existing = found?.origin === "project" && !resolver.isDataFolder(found) ? found : undefined;
  if (existing?.kind === "namespace")
    return { module: name, file: `${existing.portions[0]}/__init__.py`, missingInits: [] };
  if (existing) {
    const file = sourceFileOf(existing);
    if (!file?.endsWith(".py") || isOutside(file))
      throw badInput(`${where}: ${name} has no Python source in the project that could take a definition`);
    return { module: name, file };
  }
  checkTopName(resolver, name, where);
  const written = isPath(destination) ? destinationAtPath(resolver.project, destination, where) : undefined;
  const isPackage = hasMembers || written?.kind === "package";
  const missingInits: string[] = [];
  let folder = written?.root ?? beside.base ?? "";
  for (const around of lineage(isPackage ? name : parentName(name))) {
    const outer = resolver.findModule(around);
    folder = (outer?.origin === "project" && outer.portions[0]) || joinPath(folder, leafName(around));
    const isNamespace = !resolver.standard.isPython2 && holdsModules(tree, folder);
    if (!hasInit(tree, folder) && !isNamespace && around !== name) missingInits.push(`${folder}/__init__.py`);
  }
  const file = isPackage ? `${folder}/__init__.py` : joinPath(folder, `${leafName(name)}.py`);
  checkCase(resolver, file, name);
  return { module: name, file, missingInits };
}

function checkTopName(resolver: Resolver, name: string, where: string): void {
  const top = resolver.findModule(topName(name));
  if (!top || top.origin === "project") return;
  const owner = top.origin === "stdlib" ? "the standard library's" : "an installed";
  throw refusal(`${where}: a new module ${name} would hide ${owner} module ${top.name}`, "Choose another name.");
}

function checkCase({ project }: Resolver, file: string, name: string): void {
  const stem = leafName(name);
  const rival = namesIn(project.tree, parentPath(file)).find((entry) => {
    const other = moduleFileOf(entry)?.stem;
    return other !== undefined && other !== stem && other.toLowerCase() === stem.toLowerCase();
  });
  if (rival)
    throw refusal(
      `${file} and ${rival} differ only in case, and would be one file on macOS and Windows`,
      "Choose another name.",
    );
}
