/** The names under `.pkgtree/`. docs/safety.md describes them; they are part of the journal's format. */
export const STORE = ".pkgtree";
export const IGNORE_FILE = `${STORE}/.gitignore`;
/** The journal of a write or an undo that has not ended. Renaming it is what commits a write. */
export const UNFINISHED = `${STORE}/unfinished.json`;
/** The name of a file, in any folder, while it is incomplete. */
export const PARTIAL = ".pkgtree-partial";

export const vaultOf = (migration: number): string => `${STORE}/${String(migration).padStart(4, "0")}`;
export const journalOf = (migration: number): string => `${vaultOf(migration)}.json`;
/** Holds a file that has left its old path. */
export const oldSlot = (migration: number, index: number): string => `${vaultOf(migration)}/old-${index}`;
/** Holds new content until it is put in place. */
export const newSlot = (migration: number, index: number): string => `${vaultOf(migration)}/new-${index}`;
/** Exists while every original is in the vault or has moved on, so that a swap cannot be misread in recovery. */
export const vacatedMark = (migration: number): string => `${vaultOf(migration)}/vacated`;
