import type { ChangeSet } from "../../transaction/change-set.js";
import type { MigrationOptions, Proved } from "../migration.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";

export interface Upheld {
  /** The changes that it was given, with its repairs. */
  changes: ChangeSet;
  notes: Note[];
  proved: Proved;
}

/** Holds one thing equal across a migration. It repairs what differs, or else lists it, or throws a refusal. */
export type Guarantee = (map: ModuleMap, changes: ChangeSet, options: MigrationOptions) => Upheld;
