import type { Findings } from "../../../references/files/findings.js";
import { byBaseName, type Surroundings } from "../../../references/files/surroundings.js";
import type { MovedModule, Renames } from "./renames.js";
import { respellCode } from "./respell-code.js";
import { respellName } from "./respell-names.js";
import { respellPath } from "./respell-paths.js";
import type { Draft } from "./text-draft.js";

/** Maps the target of each reference, and spells it anew. */
export function respell(draft: Draft, { code, names, paths }: Findings): void {
  for (const found of code) respellCode(draft, found);
  for (const found of names) respellName(draft, found);
  for (const found of paths) respellPath(draft, found);
}

const indexes = new WeakMap<readonly MovedModule[], { homes: Map<string, string>; named: Map<string, string[]> }>();

/** The project as far as it moves, so that the finder need not look into any other module. */
export function surroundingsFor(renames: Renames): Surroundings {
  const { modules, exists, isLoaded } = renames;
  const index = indexes.get(modules) ?? {
    homes: new Map(modules.map(({ from, fromPath }) => [from, fromPath])),
    named: byBaseName(modules.map(({ fromPath }) => fromPath)),
  };
  indexes.set(modules, index);
  return {
    name(dotted) {
      const moved = renames.name(dotted);
      return moved && { module: moved.module, rest: moved.rest, path: index.homes.get(moved.module) };
    },
    pathsNamed: (name) => index.named.get(name) ?? [],
    exists,
    isLoaded,
    mayRefer: (text) => /\.\.[/\\]/.test(text) || (renames.isMentionedIn?.(text) ?? true),
  };
}
