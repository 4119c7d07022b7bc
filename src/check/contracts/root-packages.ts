import { isIdentifier, lineage } from "../../python/names.js";
import type { Resolver } from "../../resolve/resolver.js";
import { toModuleName } from "../../scan/module-files.js";
import { joinPath, parentPath } from "../../scan/paths.js";
import type { FileTree } from "../../scan/tree.js";

/** The file of each module by its name. A namespace package has none. */
export type ModuleFiles = Map<string, string | undefined>;

/** Every module of the project. Of two with one name, that which a root leads to wins. */
export function allModules(resolver: Resolver, files: readonly string[]): ModuleFiles {
  const modules: ModuleFiles = new Map();
  for (const file of files.filter((each) => each.endsWith(".py"))) {
    const { name, base } = resolver.importerOf(file);
    for (const outer of lineage(name)) if (!modules.has(outer)) modules.set(outer, undefined);
    const known = modules.get(name);
    const isUnderRoot = (folder: string) => resolver.project.roots.includes(folder);
    if (!known || (isUnderRoot(base) && !isUnderRoot(resolver.importerOf(known).base))) modules.set(name, file);
  }
  return modules;
}

/** The modules that import-linter finds in a root package; none if the package is nowhere. */
export function modulesOfRoot(resolver: Resolver, files: readonly string[], root: string): ModuleFiles {
  const modules: ModuleFiles = new Map();
  const found = resolver.findModule(root);
  const own = found?.origin === "project" && !resolver.isDataFolder(found) ? found : undefined;
  const offPath = own ? [] : foldersNamed(files, root);
  const folders = offPath.length === 1 ? offPath : (found?.portions ?? []);
  for (const folder of folders) collect(resolver.project.tree, folder, root, false, modules);
  if (folders.length === 0 && found?.file?.endsWith(".py")) modules.set(root, found.file);
  return modules;
}

/** import-linter is often run with a PYTHONPATH, or from an install, that the project's files do not show. */
function foldersNamed(files: readonly string[], root: string): string[] {
  const init = `/${root.replaceAll(".", "/")}/__init__.py`;
  return files.filter((file) => file.endsWith(init)).map(parentPath);
}

/** Inside a regular package, a folder with no `__init__.py` does not count. Returns whether it found a module. */
function collect(
  tree: FileTree,
  folder: string,
  name: string,
  inPackage: boolean,
  into: ModuleFiles,
  links = 0,
): boolean {
  const listing = tree.list(folder);
  const isPackage = listing?.entries.get("__init__.py") === "file";
  // Links may form loops.
  if (!listing || (inPackage && !isPackage) || links > 1) return false;
  let holdsModules = isPackage;
  for (const [entry, kind] of listing.entries) {
    const [path, leaf] = [joinPath(folder, entry), toModuleName(entry.replace(/\.py$/, ""))];
    if (kind === "folder" && isIdentifier(leaf) && !entry.endsWith(".py")) {
      const deeper = links + Number(listing.links?.has(entry) ?? false);
      if (collect(tree, path, `${name}.${leaf}`, isPackage, into, deeper)) holdsModules = true;
    } else if (kind === "file" && /^[^.]+\.py$/.test(entry) && leaf !== "__init__") {
      into.set(`${name}.${leaf}`, path);
      holdsModules = true;
    }
  }
  if (holdsModules) into.set(name, isPackage ? joinPath(folder, "__init__.py") : into.get(name));
  return holdsModules;
}
