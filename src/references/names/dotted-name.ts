import { parentName } from "../../python/names.js";
import type { Importer } from "../../resolve/importer.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";
import { END_OF_FILE, type Resolver } from "../../resolve/resolver.js";
import { kindOf } from "../../scan/tree.js";
import { isAssetSpec } from "./asset-specs.js";

/** How far a dotted name leads through modules, and the attributes that are left. */
export interface Reached {
  module: Module;
  attributes: string[];
}

/** A name in a string is absolute under every strategy. */
export function topModule(resolver: Resolver, importer: Importer, name: string): Module | undefined {
  const found = resolver.findModule(name, importer);
  if (found || importer.file === undefined) return found;
  return resolver.finder.findTop(name, resolver.lastResortAt(importer, importer.file, END_OF_FILE));
}

export function reachName(resolver: Resolver, importer: Importer, dotted: string): Reached | undefined {
  const [top = "", ...attributes] = dotted.split(".");
  let module = top === "" ? undefined : topModule(resolver, importer, top);
  while (module && attributes.length > 0) {
    const child: Module | undefined = resolver.finder.findChild(module, attributes[0] as string);
    if (!child) break;
    module = child;
    attributes.shift();
  }
  return module && { module, attributes };
}

export function defines({ members, project }: Resolver, module: Module, name: string): boolean {
  const { kind } = members.find(module, name);
  const file = sourceFileOf(module);
  if (kind !== "unknown") return kind !== "missing";
  return file !== undefined && project.sources.get(file).topLevel.bindings.has(name);
}

/** `after` is what follows the name in its text. */
export function ownsAsset({ project }: Resolver, { module, attributes }: Reached, after: string): boolean {
  const holds = (path: string) => module.portions.some((folder) => kindOf(project.tree, `${folder}/${path}`));
  return attributes.length === 0 && module.origin === "project" && isAssetSpec(after, holds);
}

/** The absolute form of `.x` or `..x` counted from a package. */
export function absoluteFrom(relative: string, packageName: string): string | undefined {
  const name = relative.replace(/^\.+/, "");
  let base = packageName;
  for (let level = relative.length - name.length; level > 1; level--) base = parentName(base);
  return base ? `${base}.${name}` : undefined;
}
