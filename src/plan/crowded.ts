import type { PackageNode } from "../scan/package-tree.js";
import type { TreeIndex } from "../scan/tree-index.js";
import { isListedByFramework } from "./movable.js";
import { isImportable } from "./scope.js";

/** A package with fewer modules of its own is not worth suggesting for a split. */
const CROWDED = 12;

export interface CrowdedPackage {
  name: string;
  moduleCount: number;
}

/** The packages below `scope` that are worth a plan of their own, the fullest first. */
export function crowdedPackages(index: TreeIndex, scope: PackageNode): CrowdedPackage[] {
  return index.nodes
    .filter((node) => node !== scope && isImportable(index, node) && !/(?:^|\.)tests?(?:\.|$)/.test(node.name))
    .filter((node) => index.lineageOf(node).includes(scope) && !isListedByFramework(node.name))
    .map(({ name, children }) => ({ name, moduleCount: children.filter(({ kind }) => kind === "module").length }))
    .filter(({ moduleCount }) => moduleCount >= CROWDED)
    .sort((a, b) => b.moduleCount - a.moduleCount);
}
