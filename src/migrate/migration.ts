import type { LikelyStrategy } from "../graph/likely-strategy.js";
import type { PathSite } from "../references/paths/path-sites.js";
import type { Module } from "../resolve/module.js";
import type { Project } from "../scan/project.js";
import type { StringMode, Style } from "../scan/settings.js";
import type { ChangeSet } from "../transaction/change-set.js";
import type { ModuleMap } from "./moves/module-map.js";
import type { Note } from "./note.js";
import type { MovedModule } from "./rewrite/files/renames.js";

export interface MigrationOptions {
  /** Each is `"old.name=new.name"`, or the two names. A path may stand for a module, and `module:name` for a definition. */
  moves?: readonly (string | { from: string; to: string })[] | undefined;
  /** Gathers the project's top-level modules into this package. */
  into?: string | undefined;
  /** The path of a layout file. */
  layout?: string | undefined;
  style?: Style | undefined;
  strings?: StringMode | undefined;
  /** Leaves a module at each old name. */
  shims?: boolean | undefined;
  /** Places, as `FILE[:LINE]` with globs allowed, whose likely references are rewritten. */
  accept?: readonly string[] | undefined;
  /** Places whose strings and paths stay as they are, with no note. */
  reject?: readonly string[] | undefined;
  /** The moves have happened already: nothing moves, and the references catch up. */
  follow?: boolean | undefined;
  /** With `follow`: works the moves out by comparing the working tree with this git revision. */
  since?: string | undefined;
  /** With `follow`: a layout that ships with pkgtree. */
  preset?: string | undefined;
  onProgress?: ((stage: string, done: number, total: number) => void) | undefined;
}

/** Moves that have happened already. The project is migrated from how it was, though part of it may be up to date. */
export interface Followed {
  map: ModuleMap;
  /** Whether a module of the old tree only stands for one of a library. */
  isStandIn(module: Module): boolean;
  isCurrentName(dotted: string): boolean;
  /** Those of a file's paths that were written for the old tree. */
  stalePaths(file: string, sites: PathSite[]): PathSite[];
}

/** How many things of each kind, other than imports, were shown to hold after the migration as before it. */
export type Proved = Partial<Record<"names" | "paths" | "patterns" | "shipped" | "ignored" | "definitions", number>>;

/** A migration that has been planned and proved. Nothing is on the disk until `changes` is written. */
export interface Migration {
  moves: MovedModule[];
  /** Each as `module:name`. */
  definitions: { from: string; to: string }[];
  changes: ChangeSet;
  /** What needs a look, by kind, file and line. */
  notes: Note[];
  counts: { imports: number; uses: number; strings: number; otherReferences: number; provedImports: number };
  proved: Proved;
  /** Under `follow`: the revision that the rules came from, and the targets that were taken at a rule's word. */
  followed?: { since: string | undefined; unread: string[] };
  /** Set when the project looks written for another strategy than the one in force. */
  likelyStrategy: LikelyStrategy | undefined;
  /** The project as it will be, without its shims. */
  projectAfter: Project;
}
