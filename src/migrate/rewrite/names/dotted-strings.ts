import { leafName } from "../../../python/names.js";
import type { Importer } from "../../../resolve/importer.js";
import { type Module, sourceFileOf } from "../../../resolve/module.js";
import { END_OF_FILE } from "../../../resolve/resolver.js";
import type { Context } from "../context.js";
import type { RenamedName } from "../files/renames.js";
import { walkAttributes } from "../imports/attributes.js";

export interface MappedName extends RenamedName {
  /** The module that `module` names. */
  target: Module;
}

const DOTTED = /^[^\s./\\:]+(?:\.[^\s./\\:]+)*$/;

/**
 * Maps `package.module.attribute` to its new spelling. Modules are followed as far as they go, then attributes,
 * which may lead through another module's imports. Undefined if the spelling stays.
 */
export function mapDottedName(context: Context, importer: Importer, dotted: string): MappedName | undefined {
  const { map } = context;
  const parts = dotted.length < 1000 && DOTTED.test(dotted) ? dotted.split(".") : [];
  if (!parts.some((part) => context.words.has(part) || context.droppedNames.has(part))) return undefined;
  let module = topModule(context, importer, parts[0] as string);
  if (module?.origin !== "project") return undefined;
  let length = 1;
  for (; length < parts.length; length++) {
    const child: Module | undefined = map.before.finder.findChild(module, parts[length] as string);
    if (!child) break;
    module = child;
  }
  const walk = walkAttributes(context, module, parts.slice(length));
  const target = walk.modules[walk.broken] as Module;
  const rest = parts.slice(length + walk.broken);
  const renamedModule = map.nameFor(target, importer, END_OF_FILE);
  const renamed = [renamedModule, ...rest].join(".");
  if (renamed === dotted) return undefined;
  const spelledModule = parts.slice(0, length + walk.broken).join(".");
  return {
    renamed,
    target,
    module: spelledModule,
    renamedModule,
    rest: rest[0] === undefined ? "nothing" : defines(context, target, rest[0]) ? "member" : "unknown",
  };
}

/** A name in a string is absolute under every strategy. */
export function topModule({ map }: Context, importer: Importer, name: string): Module | undefined {
  const { finder } = map.before;
  const found = map.before.findModule(name, importer);
  if (found || importer.file === undefined) return found;
  return finder.findTop(name, map.before.lastResortAt(importer, importer.file, END_OF_FILE));
}

function defines({ map }: Context, module: Module, name: string): boolean {
  const { kind } = map.before.members.find(module, name);
  const file = sourceFileOf(module);
  if (kind !== "unknown") return kind !== "missing";
  return file !== undefined && map.before.project.sources.get(file).topLevel.bindings.has(name);
}

/** Whether a module, or any module of a package, names its logger after itself. */
export function logsByName({ map }: Context, module: Module, files: readonly string[]): boolean {
  const inside = files.filter((file) => module.portions.some((folder) => file.startsWith(`${folder}/`)));
  return [...(sourceFileOf(module) ? [module.file as string] : []), ...inside].some((file) => {
    const { source } = map.before.project.sources.get(file);
    return (
      source.bytes.includes("ogger") &&
      /(?:getLogger|get_logger|get_task_logger)\(\s*(?:name\s*=\s*)?__(?:name|package)__/.test(source.text)
    );
  });
}

export function changesLeaf({ module, renamed }: RenamedName): boolean {
  return leafName(module) !== leafName(renamed);
}
