import type { PathEdit } from "../python/path-edits.js";
import type { Module } from "./module.js";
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
  readonly found = new Map<string, Module | undefined>();

  constructor(
    readonly entries: readonly SearchEntry[],
    /** The edits behind it that could not be evaluated, or only on an assumption. */
    readonly doubts: readonly PlacedEdit[] = [],
  ) {}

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
