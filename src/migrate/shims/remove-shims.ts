import { findOldNameUses } from "../../check/old-names.js";
import { refusal } from "../../errors.js";
import { spliceEdits } from "../../formats/edit.js";
import { buildGraph } from "../../graph/graph.js";
import type { PythonFile } from "../../python/python-file.js";
import { refuseIfUnreadable } from "../../references/inventory.js";
import { type NameShim, nameShimIn } from "../../scan/name-shims.js";
import { baseName, joinPath, parentPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import { findShims, isOfDefinition, type Shim } from "../../scan/shims.js";
import { isLink, kindOf, namesIn } from "../../scan/tree.js";
import type { ChangeSet, FileChange } from "../../transaction/change-set.js";
import { cutLines, nextLine } from "../definitions/line-edits.js";
import { PlannedTree } from "../moves/planned-tree.js";
import { refuseIfModuleShimHasCode, refuseIfNameShimHasCode } from "./added-code.js";

export interface ShimRemoval {
  shims: Shim[];
  changes: ChangeSet;
}

const USES_SHOWN = 20;

/** Plans the removal of every shim. It is refused while the project uses an old name, or a shim holds added code. */
export function planShimRemoval(project: Project): ShimRemoval {
  const shims = findShims(project).filter(({ file }) => !isLink(project.tree, file));
  const [modules, hosts] = [
    shims.filter((shim) => !isOfDefinition(shim)),
    new Set(shims.filter(isOfDefinition).map(({ file }) => file)),
  ];
  for (const { file } of modules) refuseIfModuleShimHasCode(project.sources.get(file));
  const edits = [...hosts].map((file) => withoutNameShim(project.sources.get(file)));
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
  const deletions = modules.flatMap(({ file }): FileChange[] => [
    { kind: "delete", path: file, before: project.tree.read(file) },
    ...bytecodeOf(project, file).map((path) => ({ kind: "delete" as const, path })),
  ]);
  const changes: ChangeSet = {
    title: `removal of ${shims.length} shim${shims.length === 1 ? "" : "s"}`,
    files: [...deletions, ...edits],
    createdFolders: [],
    removedFolders: [],
  };
  return { shims, changes: { ...changes, removedFolders: new PlannedTree(project.tree, changes).removedFolders } };
}

function withoutNameShim(facts: PythonFile): FileChange {
  const { source, path } = facts;
  const shim = nameShimIn(facts) as NameShim;
  refuseIfNameShimHasCode(facts, shim);
  const cuts = cutLines(source, [{ start: shim.start, end: nextLine(source, shim.end) }]);
  const edits = cuts.map((cut) => ({ ...cut, text: cut.text.replaceAll("\n", source.newlineAt(0)) }));
  const after = source.store(spliceEdits(source.bytes.length, (start, end) => source.slice(start, end), edits));
  if (!after) throw refusal(`${path} cannot be written again without garbling it`, "Save it as UTF-8 first.");
  return { kind: "edit", path, before: source.stored, after };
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
