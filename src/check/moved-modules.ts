import { isWithinName, leafName } from "../python/names.js";
import type { Module } from "../resolve/module.js";
import type { CheckContext } from "./rule.js";

const MOST_NAMESAKES = 20;

/** What to do about a module that is gone, as the fix and the cause of a finding. */
export interface Moved {
  module: Module;
  fix: string;
  /** Undefined where the namesake lacks what was asked of it, so that it is only a guess. */
  cause: string | undefined;
}

/**
 * Where a module that is gone has evidently moved: the one other module whose name ends as its own did, and that has
 * what was asked of it.
 */
export function findMoved(
  { index, resolver }: CheckContext,
  name: string,
  asked: readonly string[],
): Moved | undefined {
  const supplies = (module: Module, [first, ...rest]: readonly string[]): boolean => {
    const member = first === undefined || first === "*" ? undefined : resolver.members.findImportable(module, first);
    return member?.kind === "module" ? supplies(member.module, rest) : member?.kind !== "missing";
  };
  const namesakes = index.named(leafName(name));
  const candidates = (namesakes.length > MOST_NAMESAKES ? [] : namesakes)
    .map((file) => resolver.moduleAt(file))
    .filter((each) => resolver.findModule(each.name)?.file === each.file && !isWithinName(name, each.name));
  const fitting = candidates.filter((each) => supplies(each, asked));
  const [module, second] = fitting.length > 0 ? fitting : candidates;
  if (!module || second) return undefined;
  if (fitting.length === 0) return { module, fix: `Has it moved to ${module.name}?`, cause: undefined };
  const command = `pkgtree migrate --follow --move ${name}=${module.name}`;
  return {
    module,
    fix: `Has it moved to ${module.name}? Then: ${command}`,
    cause: `${name} seems to have moved. Run: ${command}`,
  };
}
