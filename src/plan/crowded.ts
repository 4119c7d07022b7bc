import type { PackageNode } from "../scan/package-tree.js";
import type { TreeIndex } from "../scan/tree-index.js";
import { isImportable } from "./scope.js";

/** A package with fewer modules of its own is not worth suggesting for a split. */
const CROWDED = 12;

export interface CrowdedPackage {
  name: string;
  moduleCount: number;
}

/** The packages below `scope` that are worth a plan of their own, the fullest first. */
export function crowdedPackages(
  index: TreeIndex,
  scope: PackageNode,
  isListed: (node: PackageNode) => boolean,
): CrowdedPackage[] {
  return index.nodes
    .filter((node) => node !== scope && isImportable(index, node) && !/(?:^|\.)tests?(?:\.|$)/.test(node.name))
    .filter((node) => index.lineageOf(node).includes(scope) && moduleCountOf(node) >= CROWDED && !isListed(node))
    .map((node) => ({ name: node.name, moduleCount: moduleCountOf(node) }))
    .sort((a, b) => b.moduleCount - a.moduleCount);
}

function moduleCountOf({ children }: PackageNode): number {
  return children.filter(({ kind }) => kind === "module").length;
}
