import type { PathEdit } from "../python/paths/path-edits.js";
import type { Lookup, Module } from "./module.js";
import type { Provenance } from "./trace.js";

export type SearchEntry = { why: Provenance } & (
  | { kind: "folder"; folder: string }
  /** The standard modules by name, where no installation can be read. */
  | { kind: "standard-names" }
  /** An import hook, as of an editable install. `name` may be dotted, and `path` has no suffix. */
  | { kind: "mapping"; name: string; path: string; comesFirst: boolean }
);

/** A list of places in which names are sought: `sys.path` at some line, or a package's `__path__`. */
export class SearchPath {
  /** Null for a name that is not there. */
  readonly found = new Map<string, Module | null>();
  private lookups: Map<string, Lookup> | undefined;
  private distinct: readonly SearchEntry[] | undefined;

  constructor(
    readonly entries: readonly SearchEntry[],
    /** The edits behind it that could not be evaluated, or only on an assumption. */
    readonly doubts: readonly PlacedEdit[] = [],
  ) {}

  /** What each whole dotted name led to. */
  get descents(): Map<string, Lookup> {
    this.lookups ??= new Map();
    return this.lookups;
  }

  /** Each folder only where it first stands. */
  get distinctEntries(): readonly SearchEntry[] {
    if (!this.distinct) {
      const seen = new Set<string>();
      this.distinct = this.entries.filter(
        (entry) => entry.kind !== "folder" || (!seen.has(entry.folder) && seen.add(entry.folder)),
      );
    }
    return this.distinct;
  }

  get folders(): string[] {
    return this.entries.flatMap((entry) => (entry.kind === "folder" ? [entry.folder] : []));
  }
}

export interface PlacedEdit extends PathEdit {
  file: string;
  /** For an assumed edit: the folder from which the code was taken to be run. */
  workingFolder?: string;
}

export function folderEntry(folder: string, why: Provenance): SearchEntry {
  return { kind: "folder", folder, why };
}
