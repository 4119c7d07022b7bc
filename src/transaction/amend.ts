import { type FileTree, kindOf } from "../scan/tree.js";
import type { ChangeSet, FileChange } from "./change-set.js";

/** The changes with other content for some files, each named by its path afterwards. One that is not there is created. */
export function withContents(tree: FileTree, changes: ChangeSet, contents: ReadonlyMap<string, Buffer>): ChangeSet {
  const left = new Map(contents);
  const files = changes.files.map((change): FileChange => {
    const path = "to" in change ? change.to : change.path;
    const after = left.get(path);
    if (!after || change.kind === "delete" || change.kind === "relink") return change;
    left.delete(path);
    if (change.kind === "create") return { ...change, content: after };
    if (change.kind === "edit") return { ...change, after };
    return { ...change, rewrite: { before: change.rewrite?.before ?? tree.read(change.path), after } };
  });
  const vacated = new Set(changes.files.map(({ path }) => path));
  for (const [path, after] of left) {
    const stays = kindOf(tree, path) === "file" && !vacated.has(path);
    files.push(
      stays ? { kind: "edit", path, before: tree.read(path), after } : { kind: "create", path, content: after },
    );
  }
  return { ...changes, files };
}
