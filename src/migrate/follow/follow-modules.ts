import type { Evidence } from "../../references/reference.js";
import type { Resolver } from "../../resolve/resolver.js";
import { type FileTree, kindOf } from "../../scan/tree.js";
import type { FileChange } from "../../transaction/change-set.js";
import type { Migration, MigrationOptions } from "../migration.js";
import { moveModules } from "../move-modules.js";
import type { Relocation } from "../moves/relocation.js";
import { Decisions, type Verdict } from "../rewrite/decisions.js";
import { tidy } from "../tidy/tidy.js";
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
  deciding: Deciding,
  history?: History,
): Migration {
  const past = rebuildPast(present, moves, history?.existed);
  const { followed, ownMap, doubts } = replay(present, past, moves.libraries, history?.wasWritten);
  const { relocation } = followed.map;
  const decisions = new PastDecisions(deciding, relocation);
  const moved = moveModules(past.project, { ...options, decisions }, followed, upholdOwn(ownMap, past));
  const migration = tidy(past.project, moved, options);
  const files = migration.changes.files.flatMap((change) => changeToday(present.project.tree, relocation, change));
  const inLibrary = { isPackage: false, fromPath: "", toPath: "" };
  return {
    ...migration,
    moves: migration.moves.map((move) => (past.isLibraryPath(move.toPath) ? { ...move, ...inLibrary } : move)),
    changes: { title: "", files, createdFolders: [], removedFolders: [] },
    notes: [...doubts, ...migration.notes]
      .filter(({ file }) => !past.isLibraryPath(file))
      .map((note) => ({ ...note, file: relocation.newPath(note.file) })),
  };
}

type Deciding = Pick<Decisions, "verdictOn" | "isRejected">;

/** The user names each place by its path today. */
class PastDecisions extends Decisions {
  constructor(
    private readonly today: Deciding,
    private readonly relocation: Relocation,
  ) {
    super({}, "known");
  }

  override verdictOn(file: string, line: number, evidence: Evidence): Verdict {
    return this.today.verdictOn(this.relocation.newPath(file), line, evidence);
  }

  override isRejected(file: string, line: number): boolean {
    return this.today.isRejected(this.relocation.newPath(file), line);
  }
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
