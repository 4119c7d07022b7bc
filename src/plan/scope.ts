import { badInput } from "../errors.js";
import { indexProject, locateNode } from "../graph/locate-node.js";
import { isDottedName } from "../python/names.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { Project } from "../scan/project.js";
import type { TreeIndex } from "../scan/tree-index.js";

/** The package or module that a plan splits: the one that is named, else the top of the project. */
export function findScope(project: Project, name?: string, depth?: number): { index: TreeIndex; scope: PackageNode } {
  if (depth === 0) throw badInput("--depth is 0, and a plan needs at least 1 level");
  const index = indexProject(project);
  const scope = name === undefined ? index.top : locateNode(project, index, name);
  checkScope(index, scope);
  return { index, scope };
}

function checkScope(index: TreeIndex, scope: PackageNode): void {
  if (scope !== index.top && !isImportable(index, scope)) {
    throw badInput(
      `no import can name ${index.idOf(scope)}`,
      "Make its folder a root with --root, or the project with -C.",
    );
  }
}

export function isImportable(index: TreeIndex, node: PackageNode): boolean {
  return isDottedName(node.name) && index.lineageOf(node).every(({ kind }) => kind !== "folder");
}
