import type { LikelyStrategy } from "../graph/likely-strategy.js";
import type { Migration } from "../migrate/migrate.js";
import { byCause, isMention, type Note, type NoteWithPlaces } from "../migrate/note.js";
import type { MovedModule } from "../migrate/rewrite/files/renames.js";
import type { ChangeSet, FileChange } from "../transaction/change-set.js";

export interface ChangedFile {
  action: FileChange["kind"];
  path: string;
  to: string | null;
  rewritten: boolean;
}

/** The fields of `migrate --json`. */
export interface MigrationReport {
  written: boolean;
  summary: FileCounts & Migration["counts"] & { moves: number; needsALook: number; mentions: number };
  moves: MovedModule[];
  definitions: Migration["definitions"];
  proved: Migration["proved"] & { imports: number };
  files: ChangedFile[];
  needsALook: NoteWithPlaces[];
  /** Prose that names something that moves. */
  mentions: Note[];
  likelyStrategy: LikelyStrategy | null;
  /** Under `follow`: the revision that the moves came from, and the targets that were taken at a rule's word. */
  followed?: { since: string | null; unread: string[] };
}

type FileCounts = Record<"movedFiles" | "rewrittenFiles" | "createdFiles" | "deletedFiles", number>;

function isRewritten(change: FileChange): boolean {
  return change.kind === "edit" || (change.kind === "move" && change.rewrite !== undefined);
}

export function countFiles({ files }: ChangeSet): FileCounts {
  return {
    movedFiles: files.filter((change) => "to" in change && change.to !== change.path).length,
    rewrittenFiles: files.filter(isRewritten).length,
    createdFiles: files.filter(({ kind }) => kind === "create").length,
    deletedFiles: files.filter(({ kind }) => kind === "delete").length,
  };
}

export function migrationData(migration: Migration, isWritten: boolean): MigrationReport {
  const { moves, definitions, changes, counts, notes, proved, likelyStrategy, followed } = migration;
  const needsALook = byCause(notes);
  const mentions = notes.filter(isMention).map(({ cause, ...note }) => note);
  return {
    written: isWritten,
    summary: {
      moves: moves.length + definitions.length,
      ...countFiles(changes),
      ...counts,
      needsALook: needsALook.length,
      mentions: mentions.length,
    },
    moves,
    definitions,
    proved: { imports: counts.provedImports, ...proved },
    files: changesData(changes),
    needsALook,
    mentions,
    likelyStrategy: likelyStrategy ?? null,
    ...(followed && { followed: { since: followed.since ?? null, unread: followed.unread } }),
  };
}

export function changesData({ files }: ChangeSet): ChangedFile[] {
  return files.map((change) => ({
    action: change.kind,
    path: change.path,
    to: "to" in change ? change.to : null,
    rewritten: isRewritten(change),
  }));
}
