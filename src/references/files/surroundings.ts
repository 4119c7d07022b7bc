import type { Setting } from "../../formats/setting.js";
import type { Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isInitFile } from "../../scan/module-files.js";
import { baseName, parentPath } from "../../scan/paths.js";
import { scanProject } from "../../scan/scan.js";
import { kindOf } from "../../scan/tree.js";
import { defines } from "../names/dotted-name.js";

/** How far a dotted name leads. */
export interface Reach {
  /** The longest leading part that is a module. */
  module: string;
  /** What follows that module: nothing, a name that it defines, or anything else, as in `util.txt`. */
  rest: "nothing" | "member" | "unknown";
  /** The module's file or the package's folder. */
  path?: string | undefined;
}

/** What the finder asks of a project. A caller that cares for only some modules may deny all others. */
export interface Surroundings {
  /** `near` is the file in which it is written. */
  name(dotted: string, near?: string): Reach | undefined;
  /** Whether a file or folder exists. The project's own folder is `.`. */
  exists(path: string): boolean;
  /** The files of modules and folders of packages whose path ends in this name. */
  pathsNamed(name: string): readonly string[];
  /** False for a text whose words show that it refers to nothing which the caller cares for. */
  mayRefer?: ((text: string) => boolean) | undefined;
  /** Whether the project's code takes this setting's value for a name, and imports it. */
  isLoaded?: ((file: string, setting: Setting) => boolean) | undefined;
}

/** Every module that the resolver can find, installed and standard ones too. */
export function surroundingsOf(resolver: Resolver, isLoaded?: Surroundings["isLoaded"]): Surroundings {
  const { project } = resolver;
  let byName: Map<string, string[]> | undefined;
  return {
    name: (dotted, near) => reachOf(resolver, dotted.split("."), near),
    exists: (path) => path === "." || kindOf(project.tree, path) !== undefined,
    pathsNamed(name) {
      byName ??= byBaseName(scanProject(project).sources.map((file) => (isInitFile(file) ? parentPath(file) : file)));
      return byName.get(name) ?? [];
    },
    isLoaded,
  };
}

export function byBaseName(paths: readonly string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const path of paths) {
    const namesakes = index.get(baseName(path));
    if (namesakes) namesakes.push(path);
    else index.set(baseName(path), [path]);
  }
  return index;
}

function reachOf(resolver: Resolver, [top = "", ...parts]: string[], near: string | undefined): Reach | undefined {
  let module = resolver.findModuleNear(top, near);
  if (!module || resolver.isDataFolder(module)) return undefined;
  for (const part of parts) {
    const child: Module | undefined = resolver.finder.findChild(module, part);
    if (!child) return reached(module, defines(resolver, module, part) ? "member" : "unknown");
    module = child;
  }
  return reached(module, "nothing");
}

function reached(module: Module, rest: Reach["rest"]): Reach {
  return { module: module.name, rest, path: module.portions[0] ?? module.file };
}
