import type { Resolver } from "../../resolve/resolver.js";
import { type FileTree, kindOf } from "../../scan/tree.js";
import type { FileChange } from "../../transaction/change-set.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { moveModules } from "../move-modules.js";
import { PlannedTree, projectWith } from "../moves/planned-tree.js";
import type { Relocation } from "../moves/relocation.js";
import type { WasWritten } from "./current-imports.js";
import { upholdOwn } from "./guarantees.js";
import { rebuildPast } from "./past.js";
import type { PastMoves } from "./past-moves.js";
import { replay } from "./replay.js";

/** What git knows of the tree before the moves. */
export interface History {
  existed(file: string): boolean;
  wasWritten: WasWritten;
}

/** Puts the moved modules back in memory, moves them again, and keeps what that changes in today's files. */
export function followModules(
  present: Resolver,
  moves: PastMoves,
  options: MigrationOptions,
  history?: History,
): Migration {
  const { project } = present;
  const past = rebuildPast(present, moves, history?.existed);
  const { followed, ownMap } = replay(present, past, moves.libraries, history?.wasWritten);
  const inPast = (places: readonly string[] | undefined) =>
    places?.map((place) => place.replace(/^[^:]*/, (path) => past.reversal.newPath(path)));
  const migration = moveModules(
    past.project,
    { ...options, accept: inPast(options.accept), reject: inPast(options.reject) },
    followed,
    upholdOwn(ownMap, past),
  );

  const { relocation } = followed.map;
  const files = migration.changes.files.flatMap((change) => changeToday(project.tree, relocation, change));
  const count = migration.moves.length;
  const changes = {
    title: `following ${count} move${count === 1 ? "" : "s"}`,
    files,
    createdFolders: [],
    removedFolders: [],
  };
  return {
    ...migration,
    moves: migration.moves.map((move) =>
      past.isLibraryPath(move.toPath) ? { ...move, isPackage: false, fromPath: "", toPath: "" } : move,
    ),
    changes,
    notes: migration.notes
      .filter(({ file }) => !past.isLibraryPath(file))
      .map((note) => ({ ...note, file: relocation.newPath(note.file) })),
    projectAfter: projectWith(project, new PlannedTree(project.tree, changes), (path) => path),
  };
}

function changeToday(tree: FileTree, relocation: Relocation, change: FileChange): FileChange[] {
  if (change.kind === "delete") return [];
  if (change.kind === "relink") {
    const isStale = change.before !== change.after && !kindOf(tree, change.to)?.match(/file|folder/);
    return isStale ? [{ ...change, path: change.to }] : [];
  }
  const path = change.kind === "move" ? change.to : change.path;
  const after =
    change.kind === "create" ? change.content : change.kind === "edit" ? change.after : change.rewrite?.after;
  if (!after) return [];
  if (kindOf(tree, path) === undefined) {
    const modeOf =
      change.kind === "create" && change.modeOf !== undefined ? { modeOf: relocation.newPath(change.modeOf) } : {};
    return [{ kind: "create", path, content: after, ...modeOf }];
  }
  const before = tree.read(path);
  // A file that a move would have made may have been written by hand since.
  return before.equals(after) || (change.kind === "create" && before.length > 0)
    ? []
    : [{ kind: "edit", path, before, after }];
}
