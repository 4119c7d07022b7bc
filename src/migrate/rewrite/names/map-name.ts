import { defines, reachName } from "../../../references/names/dotted-name.js";
import { type Importer, NO_IMPORTER } from "../../../resolve/importer.js";
import type { Module } from "../../../resolve/module.js";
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
  if (context.followed?.isCurrentName(dotted)) return undefined;
  const reached = reachName(map.before, importer, dotted);
  if (reached?.module.origin !== "project") return undefined;
  const { module, attributes } = reached;
  const length = parts.length - attributes.length;
  const walk = walkAttributes(context, module, attributes);
  const target = walk.modules[walk.broken] as Module;
  const rest = parts.slice(length + walk.broken);
  const renamedModule = map.nameFor(target, importer, END_OF_FILE);
  const whole = [renamedModule, ...rest].join(".");
  if (whole === dotted) return undefined;
  const spelledModule = parts.slice(0, length + walk.broken).join(".");
  return {
    renamed: whole,
    target,
    module: spelledModule,
    renamedModule,
    rest: rest[0] === undefined ? "nothing" : defines(map.before, target, rest[0]) ? "member" : "unknown",
  };
}

/** The same name afterwards, whether or not it changes. */
export function renamed(context: Context, importer: Importer | undefined, dotted: string): string {
  return mapDottedName(context, importer ?? NO_IMPORTER, dotted)?.renamed ?? dotted;
}
