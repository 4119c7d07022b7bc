import { badInput } from "../../errors.js";
import type { Module } from "../../resolve/module.js";
import { locatePath } from "../../resolve/query.js";
import type { Resolver } from "../../resolve/resolver.js";
import { hasInit, isInitFile, moduleFileOf } from "../../scan/module-files.js";
import { Naming, pathOfName } from "../../scan/naming.js";
import { baseName, isOutside, isWithin, joinPath, parentPath, toProjectPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { kindOf } from "../../scan/tree.js";
import { memberOf } from "../../scan/workspace.js";

/** Where a path says that a module shall go. */
export interface Destination {
  name: string;
  /** The folder that the name counts from. */
  root: string;
  /** What the path shows it to be: `x.py` a module, `x/__init__.py` a package. A folder leaves that open. */
  kind: "module" | "package" | undefined;
}

/** `a.py` may also be the module `py` of the package `a`; where there is one, the caller lets that win. */
export function isPath(written: string): boolean {
  return /[/\\]|\.(?:py|pyi|pyx)$/.test(written);
}

/** The module that a file or folder is, even one that no root leads to. Undefined if there is no such path. */
export function moduleAtPath(resolver: Resolver, written: string, where: string): Module | undefined {
  const { project, naming } = resolver;
  const path = locatePath(project, written);
  if (path === undefined) return undefined;
  if (isOutside(path)) throw badInput(`${where}: ${written} lies outside the project`);
  if (kindOf(project.tree, path) === "folder") {
    if (naming.ofFolder(path).name) return resolver.packageAt(path);
    const cause = path === "" || project.roots.includes(path) ? "is a root" : "has no name that can be imported";
    throw badInput(`${where}: the folder ${written} ${cause}, and is no package`, "Name the modules inside it.");
  }
  const stem = moduleFileOf(baseName(path))?.stem;
  if (stem === undefined) throw badInput(`${where}: ${written} is not a Python module`, "Only modules can be moved.");
  const module = resolver.moduleAt(path);
  // A stub stands for the source beside it.
  const named = resolver.findModuleNear(module.name, path);
  return named?.file !== undefined && parentPath(named.file) === parentPath(path) ? named : module;
}

/** Where the one member that has a module of this name keeps it. A name that several have means none of them. */
export function pathInMembers(project: Project, name: string, found: Module | undefined, where: string) {
  const { tree, members } = project;
  if (found && !memberOf(members, found.file ?? "")) return undefined;
  const paths = members.flatMap(({ roots }) => {
    const candidates = roots.flatMap((root) => [
      `${pathOfName(root, name)}/__init__.py`,
      `${pathOfName(root, name)}.py`,
    ]);
    return candidates.find((path) => kindOf(tree, path) === "file") ?? [];
  });
  const [path, ...others] = new Set(paths);
  if (others.length === 0) return path;
  throw badInput(
    `${where}: several members of the workspace have a module named ${name}`,
    `Name it by its path: ${[path, ...others].join(" or ")}.`,
  );
}

/** `source` is the module's own path as written, if it was named by one. A closing `/` puts a module into a folder. */
export function destinationAtPath(project: Project, written: string, where: string, source?: string): Destination {
  const path = toProjectPath(project.dir, written, folderMeant(project, source ?? written));
  if (isOutside(path)) throw badInput(`${where}: ${written} lies outside the project`);
  const isFile = moduleFileOf(baseName(path)) !== undefined;
  const naming = new Naming({ ...project, roots: [...project.roots, ...newSourceRoot(project, path)] }, false);
  const { name, base } = isFile ? naming.ofFile(path) : naming.ofFolder(path);
  return { name, root: base, kind: !isFile ? undefined : isInitFile(path) ? "package" : "module" };
}

/** Paths count from the current folder, unless the first part of this one exists only at the top of the project. */
function folderMeant({ dir, tree }: Project, written: string): string {
  const here = toProjectPath(dir, process.cwd());
  const first = written.split(/[/\\]/)[0] as string;
  const isFromTop = isOutside(here) || (kindOf(tree, first) && first !== ".." && !kindOf(tree, joinPath(here, first)));
  return isFromTop ? dir : process.cwd();
}

/** `src/` becomes a root by getting its first module. */
function newSourceRoot({ tree, rootsAreStated }: Project, path: string): string[] {
  return isWithin(path, "src") && path !== "src/__init__.py" && !rootsAreStated && !hasInit(tree, "src") ? ["src"] : [];
}
