/** Paths are relative to the project, with `/`. */
export type FileChange =
  /** `modeOf` names a path, as it was before, whose mode the new file takes. */
  | { kind: "create"; path: string; content: Buffer; modeOf?: string }
  /** `before` is what planning read: the write stops if the file no longer holds it. */
  | { kind: "edit"; path: string; before: Buffer; after: Buffer }
  /** A file or link moves as it is; a file may be rewritten on the way. */
  | { kind: "move"; path: string; to: string; rewrite?: { before: Buffer; after: Buffer } }
  /** A link gets a new target. `to` equals `path` when it stays where it is. */
  | { kind: "relink"; path: string; to: string; before: string; after: string }
  | { kind: "delete"; path: string; before?: Buffer };

/**
 * Everything that one migration does to the disk. It all happens at once: every `path` names the tree before,
 * every `to` and created path the tree after, so files may swap places and a shim may stand where a module left.
 */
export interface ChangeSet {
  /** One line for the journal and for `--undo` to show, such as "3 moves". */
  title: string;
  files: FileChange[];
  /** The folders of moved packages, empty ones too. Other missing parents are made without being listed. */
  createdFolders: { path: string; modeOf?: string }[];
  /** Folders that the changes leave empty and that must go, parents and children alike. */
  removedFolders: string[];
}
