import type { GitView } from "../../scan/git/git-view.js";
import { parentPath } from "../../scan/paths.js";
import type { ChangeSet, FileChange } from "../../transaction/change-set.js";
import type { Note } from "../note.js";

/** Announces each change to a submodule or a nested repository, since no commit of the project carries it. */
export function checkoutNotes(before: GitView, after: GitView, changes: ChangeSet): Note[] {
  const notes = changes.files.flatMap((change): Note[] => {
    if (change.kind === "delete" && before.ignores(change.path)) return [];
    const from = before.folder(parentPath(change.path)).checkout;
    const to = "to" in change ? after.folder(parentPath(change.to)).checkout : from;
    if (!from && !to) return [];
    const message =
      from === to
        ? `this changes in ${from}, which is a git repository of its own`
        : `this moves from ${repositoryName(from)} into ${repositoryName(to)}, and its history stays behind`;
    const advice = `commit in ${from || to} too`;
    return [{ kind: "repository", file: change.path, line: firstChangedLine(change), message, advice }];
  });
  return [...sparseNotes(before, changes), ...notes];
}

function sparseNotes(git: GitView, { files }: ChangeSet): Note[] {
  const moved = files.find(({ kind }) => kind === "move");
  if (!moved || !git.folder("").repository?.isSparse) return [];
  const message = "the checkout is sparse, so files that git tracks and that may refer to this one were not read";
  return [
    {
      kind: "unreadable",
      file: moved.path,
      line: 1,
      message,
      advice: "run git sparse-checkout disable before migrating",
    },
  ];
}

function repositoryName(checkout: string): string {
  return checkout ? `the repository ${checkout}` : "the project's repository";
}

function firstChangedLine(change: FileChange): number {
  const rewrite = change.kind === "edit" ? change : change.kind === "move" ? change.rewrite : undefined;
  const [old = [], changed = []] = [rewrite?.before, rewrite?.after].map((bytes) =>
    bytes?.toString("latin1").split("\n"),
  );
  return (
    Math.max(
      0,
      old.findIndex((line, index) => line !== changed[index]),
    ) + 1
  );
}
