import type { ChangeSet } from "../../transaction/change-set.js";
import type { Note } from "../note.js";
import { staleInstallNotes } from "../packaging/stale-installs.js";
import type { Proof } from "../proof/prove.js";
import type { Context } from "../rewrite/context.js";
import type { Renames } from "../rewrite/files/renames.js";
import type { Rewrites } from "../rewrite/rewrite-project.js";
import { contestedNameNotes } from "./contested-names.js";
import { conventionNotes } from "./conventions.js";
import { memberDependencyNotes } from "./member-dependencies.js";
import { scriptNotes } from "./scripts.js";
import { searchPathNotes } from "./search-paths.js";
import { compiledNotes, storedNameNotes } from "./stored-names.js";

export interface Outcome {
  files: readonly string[];
  renames: Renames;
  rewrites: Rewrites;
  proof: Proof;
  changes: ChangeSet;
  /** The paths at which a shim stands. */
  shims: ReadonlySet<string>;
}

/** What changes at run time although every reference is right. */
export function findHazards(context: Context, { files, renames, rewrites, proof, changes, shims }: Outcome): Note[] {
  const { map } = context;
  const touched = files.filter((file) => rewrites.contents.has(file) || map.relocation.files.has(file));
  return [
    ...contestedNameNotes(context, touched),
    ...scriptNotes(map, proof.final, touched, (file) => shims.has(file)),
    ...storedNameNotes(context, renames.modules, files, shims.size > 0),
    ...conventionNotes(map, files),
    ...compiledNotes(context),
    ...staleInstallNotes(map),
    ...memberDependencyNotes(map, proof.final, files, touched),
    ...searchPathNotes(map, changes.files.length > 0 ? files : []),
  ];
}
