import type { Edit } from "../../../formats/edit.js";
import type { Surroundings } from "../../../references/files/surroundings.js";
import type { Note } from "../../note.js";

/** A dotted name that starts with a moved module. */
export interface RenamedName {
  /** The whole name as it must be spelled afterwards. */
  renamed: string;
  /** The longest leading part that is a module, by its old name. */
  module: string;
  /** That module, by its new name. */
  renamedModule: string;
  /** What follows that module: nothing, a name that it defines, or anything else, as in `util.txt`. */
  rest: "nothing" | "member" | "unknown";
}

export interface MovedModule {
  from: string;
  to: string;
  isPackage: boolean;
  /** The module's file or the package's folder, before and after. */
  fromPath: string;
  toPath: string;
}

/** What a migration renames, as seen by the rewriters of files that are not Python. */
export interface Renames {
  /** Every module and package whose name changes, those inside a moved package too. */
  readonly modules: readonly MovedModule[];
  /** Packages that exist only afterwards, parents first. */
  readonly createdPackages: readonly { name: string; folder: string }[];
  /** Whether a shim stays at each old name, so that packaging must go on shipping it. */
  readonly keepsOldNames: boolean;
  /** Whether a name that is only likely to mean a module is rewritten too, as under `--strings all`. */
  readonly rewritesLikelyNames: boolean;
  /** Undefined when the name does not start with a moved module. `near` is the file in which it is written. */
  name(dotted: string, near?: string): RenamedName | undefined;
  /** Whether a name in a file is a Celery task's or a Django model's, which stay. `isOpen` if a wildcard follows. */
  belongsToFramework?(dotted: string, isOpen: boolean, file: string): boolean;
  /** Whether a path is also the name by which a framework loads a template or a static file. */
  isLoaderName?(path: string): boolean;
  /** False if a text spells no part of a name that changes. */
  isMentionedIn?(text: string): boolean;
  /** The new place of a moved file or folder. Both paths are relative to the project. */
  path(old: string): string | undefined;
  /** Whether a file or folder exists before the migration. */
  exists(path: string): boolean;
  /**
   * Rewrites Python code found inside `file`. Offsets and lines count within `code`, and `hostLine` gives the file's.
   * `isShown` is true for a line of an example that nothing runs.
   */
  code(code: string, file: string, hostLine?: (line: number) => number, isShown?: (line: number) => boolean): Rewrite;
  /** The user's word on a place. Ask only about a reference that would change. */
  choiceAt(file: string, line: number): "--accept" | "--reject" | undefined;
  isLoaded?: Surroundings["isLoaded"];
}

export interface Rewrite {
  edits: Edit[];
  notes: Note[];
}
