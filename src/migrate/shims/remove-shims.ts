import { findOldNameUses } from "../../check/old-names.js";
import { refusal } from "../../errors.js";
import { buildGraph } from "../../graph/graph.js";
import { refuseIfUnreadable } from "../../references/inventory.js";
import { baseName, joinPath, parentPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import { findShims, type Shim } from "../../scan/shims.js";
import { isLink, kindOf, namesIn } from "../../scan/tree.js";
import type { ChangeSet, FileChange } from "../../transaction/change-set.js";
import { PlannedTree } from "../moves/planned-tree.js";

export interface ShimRemoval {
  shims: Shim[];
  changes: ChangeSet;
}

const USES_SHOWN = 20;

/** Plans the deletion of every shim. It is refused while the project still uses an old name. */
export function planShimRemoval(project: Project): ShimRemoval {
  const shims = findShims(project).filter(({ file }) => !isLink(project.tree, file));
  const uses = shims.length > 0 ? findOldNameUses(buildGraph(project)) : [];
  refuseIfUnreadable(project, scanProject(project).sources);
  if (uses.length > 0) {
    const lines = uses
      .slice(0, USES_SHOWN)
      .map(({ file, line, oldName, newName }) => `  ${file}:${line}: ${oldName} is now ${newName}`);
    if (uses.length > USES_SHOWN) lines.push(`  and ${uses.length - USES_SHOWN} more, which pkgtree check lists`);
    throw refusal(
      `the project still uses old names, so the shims stay:\n${lines.join("\n")}`,
      "Change these to the new names first.",
    );
  }
  const files = shims.flatMap(({ file }): FileChange[] => [
    { kind: "delete", path: file, before: project.tree.read(file) },
    ...bytecodeOf(project, file).map((path) => ({ kind: "delete" as const, path })),
  ]);
  const changes: ChangeSet = {
    title: `removal of ${shims.length} shim${shims.length === 1 ? "" : "s"}`,
    files,
    createdFolders: [],
    removedFolders: [],
  };
  return { shims, changes: { ...changes, removedFolders: new PlannedTree(project.tree, changes).removedFolders } };
}

/** Left behind, it would keep the old name importable. */
function bytecodeOf({ tree }: Project, file: string): string[] {
  const cache = joinPath(parentPath(file), "__pycache__");
  const stem = baseName(file).slice(0, -"py".length);
  const cached = isLink(tree, cache)
    ? []
    : namesIn(tree, cache).filter((name) => name.startsWith(stem) && name.endsWith(".pyc"));
  return [
    ...[`${file}c`, `${file}o`].filter((path) => kindOf(tree, path) === "file"),
    ...cached.map((name) => `${cache}/${name}`),
  ];
}
