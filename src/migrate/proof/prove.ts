import type { Resolver } from "../../resolve/resolver.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { PlannedTree } from "../moves/planned-tree.js";
import type { Context } from "../rewrite/context.js";
import type { Rewrites } from "../rewrite/rewrite-project.js";
import { proveImports } from "./prove-imports.js";
import { provePaths } from "./prove-paths.js";
import { proveNames } from "./prove-string-names.js";

export interface Proof {
  planned: PlannedTree;
  /** The resolver over the rewritten bytes. */
  final: Resolver;
  imports: number;
  names: ReturnType<typeof proveNames>;
  paths: ReturnType<typeof provePaths>;
}

/** Finds the references again in the planned tree. Shims are left out, since they would hide one that was missed. */
export function prove(context: Context, files: readonly string[], rewrites: Rewrites, changes: ChangeSet): Proof {
  const { map, targetsPython2 } = context;
  const planned = new PlannedTree(map.before.project.tree, changes);
  const final = map.resolverOver(planned);
  const expectedOf = (file: string) => rewrites.python.get(file)?.expected;
  const imports = proveImports(context, final, files, expectedOf);
  if (map.before.project.strategy === "implicit-relative" && targetsPython2)
    proveImports(context, map.resolverOver(planned, "implicit-relative"), files, expectedOf);
  return {
    planned,
    final,
    imports,
    names: proveNames(context, final, rewrites),
    paths: provePaths(context, final, rewrites),
  };
}
