import { Resolver } from "../../resolve/resolver.js";
import type { Followed } from "../migration.js";
import { ModuleMap } from "../moves/module-map.js";
import { homeOf, makeRule, type Rule } from "../moves/move-rule.js";
import type { PlannedTree } from "../moves/planned-tree.js";
import { Relocation } from "../moves/relocation.js";
import type { Note } from "../note.js";
import { CurrentImports, type WasWritten } from "./current-imports.js";
import { stalePaths } from "./current-paths.js";
import { LIBRARY_ROOT, type Past } from "./past.js";
import type { LibraryMove } from "./past-moves.js";
import { PastResolver } from "./past-resolver.js";

/** The proof looks for a library's new modules where they really are, and not among the stand-ins. */
class FollowedMap extends ModuleMap {
  override resolverOver(tree: PlannedTree, strategy?: "explicit-relative" | "implicit-relative"): Resolver {
    const resolver = super.resolverOver(tree, strategy);
    if (tree === this.planned) return resolver;
    const roots = resolver.project.roots.filter((root) => root !== LIBRARY_ROOT);
    return new Resolver(
      { ...resolver.project, roots },
      { strategy: resolver.strategy.name, python: resolver.standard },
    );
  }
}

export interface Replay {
  followed: Followed;
  /** Without the moves of libraries. */
  ownMap: ModuleMap;
  /** It fills as the imports are resolved. */
  doubts: readonly Note[];
}

/** Sets the old tree up to be migrated once more, by everything that makes a move. */
export function replay(
  present: Resolver,
  past: Past,
  libraries: readonly LibraryMove[],
  wasWritten?: WasWritten,
): Replay {
  const before = new PastResolver(past.project, { python: present.standard });
  const own = forwardRules(before, past);
  const borrowed = libraries.map((move): Rule => ({ ...makeRule(before, move, move.where), root: LIBRARY_ROOT }));
  const mapOf = (rules: Rule[]) => new FollowedMap(before, new Relocation(before, rules, before.standard.isPython2));
  const map = mapOf([...own, ...borrowed]);
  const imports = new CurrentImports(map, present, past.standIns, wasWritten);
  before.isCurrent = (...question) => imports.has(...question);
  const followed: Followed = {
    map,
    isStandIn: ({ file }) => file !== undefined && past.standIns.has(file),
    isCurrentName: (dotted) => imports.hasName(dotted),
    stalePaths: (file, sites) => stalePaths(map, present, imports, file, sites),
  };
  return { followed, ownMap: borrowed.length > 0 ? mapOf(own) : map, doubts: imports.doubts };
}

function forwardRules(before: Resolver, { reversal, project }: Past): Rule[] {
  const lenient = before.strategy.needsInit ? new Resolver(project, { strategy: "explicit-relative" }) : before;
  return reversal.rules.map(({ from, to, module, where, becomes }) => {
    const home = reversal.newPath(reversal.movingPathOf(module) as string);
    const isFolder = project.tree.list(home) !== undefined;
    const named = before.findModule(to);
    const isNamed = named && (homeOf(named) === home || named.file === home);
    const old = isNamed ? named : isFolder ? lenient.packageAt(home) : lenient.moduleAt(home);
    const rule = { from: to, to: from, module: old, where, root: module.base ?? "" };
    return becomes ? { ...rule, becomes: becomes === "module" ? "package" : "module" } : rule;
  });
}
