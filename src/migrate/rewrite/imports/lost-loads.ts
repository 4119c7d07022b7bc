import { isWithinName } from "../../../python/names.js";
import { ancestryOf, type Module } from "../../../resolve/module.js";
import type { Context } from "../context.js";
import { isLoadedByParent } from "./attributes.js";

/**
 * The inner packages that a file could count on as loaded, because it or something it imports lay inside them, and
 * can count on no longer. It needs an import of its own for any that it reaches as an attribute.
 */
export function lostLoads(context: Context, file: string): Module[] {
  const { map, vacated } = context;
  if (vacated.size === 0) return [];
  const { before } = map;
  const loaded = before.importsOf(file).flatMap(({ target }) => (target.status === "found" ? target.module : []));
  const own = map.relocation.moveOf(file) && before.findModule(before.importerOf(file).name);
  if (own) loaded.push(own);

  const around = new Set(loaded.flatMap((module) => (module.parent ? ancestryOf(module.parent) : [])));
  const staysInside = (outer: Module) => loaded.some((module) => isWithinName(map.newName(module), map.newName(outer)));
  return [...around].filter((outer) => vacated.has(outer) && !staysInside(outer) && !isLoadedByParent(context, outer));
}
