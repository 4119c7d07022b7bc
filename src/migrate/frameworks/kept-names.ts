import { leafName, parentName } from "../../python/names.js";
import type { StringName } from "../../references/names/string-name.js";
import { sourceFileOf } from "../../resolve/module.js";
import { isWithin, parentPath } from "../../scan/paths.js";
import { scanProject } from "../../scan/scan.js";
import type { ModuleMap } from "../moves/module-map.js";
import { taskNamesIn } from "./celery.js";
import { DjangoApps } from "./django/apps.js";
import { readingOf } from "./repairs.js";

/*
 * A framework's names are spelled like those of modules, and stay as they are when the module moves. These questions are
 * for a string of which nothing shows that it is imported.
 */

type Before = Pick<ModuleMap, "before">;

/** Whether a string in Python spells a task or a model, and goes to no place that would import it. */
export function isFrameworksString(map: Before, name: StringName, file: string): boolean {
  const isGlob = /^\\?\.?\*/.test(name.text.text.slice(name.span.end));
  if (name.use || !(isGlob || ["name", "compared", "nested"].includes(name.role))) return false;
  return (
    isTaskName(map, name.name, name.isOpen || isGlob, file) ||
    (name.evidence === "likely" && isModelLabel(map, name.name, file))
  );
}

/** Whether a name is a Celery task's. With `isOpen` it is the start of some, as in the route `shop.tasks.*`. */
export function isTaskName(map: Before, name: string, isOpen: boolean, near: string): boolean {
  const tasksOf = (moduleName: string) => {
    const module = map.before.findModuleNear(moduleName, near);
    const file = module?.origin === "project" ? sourceFileOf(module) : undefined;
    return file ? taskNamesIn(readingOf(map.before), file) : [];
  };
  const isInModule = tasksOf(parentName(name)).some((task) =>
    isOpen ? task.startsWith(leafName(name)) : task === leafName(name),
  );
  return isInModule || (isOpen && [name, `${name}.tasks`].some((module) => tasksOf(module).length > 0));
}

/** Whether a name is a Django model's, as `shop.cart` is in a fixture even if `shop` has a module `cart`. */
export function isModelLabel(map: Before, name: string, near: string): boolean {
  const [label, model, ...rest] = name.split(".");
  const module = model && rest.length === 0 ? map.before.findModuleNear(label as string, near) : undefined;
  const reading = readingOf(map.before);
  if (!module || new DjangoApps(map.before, reading).at(module)?.label !== label) return false;
  const definition = new RegExp(String.raw`^class ${model?.replace(/\W/g, ".")}\(`, "im");
  return reading.files.some(
    (file) =>
      file.includes("models") &&
      isWithin(file, module.portions[0] ?? "") &&
      definition.test(reading.bytesOf(file).toString()),
  );
}

const loaderNames = new WeakMap<ModuleMap, Set<string>>();

/** Whether a path is the name of a template or a static file, which counts from a folder that moves along with it. */
export function isLoaderName(map: ModuleMap, path: string): boolean {
  let names = loaderNames.get(map);
  if (!names) {
    const { others } = scanProject(map.before.project);
    names = new Set(others.flatMap((file) => /(?:^|\/)(?:templates|static|jinja2)\/(.+)/.exec(file)?.[1] ?? []));
    for (const name of names) names.add(parentPath(name));
    loaderNames.set(map, names);
  }
  return names.has(path);
}
