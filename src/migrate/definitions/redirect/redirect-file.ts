import type { PythonFile } from "../../../python/python-file.js";
import { redirectDottedUses } from "./dotted-uses.js";
import type { Fates } from "./fates.js";
import { FileRedirect } from "./file-redirect.js";
import { redirectNamedImports } from "./named-imports.js";
import { extendBorrowedLists, redirectStars } from "./star-imports.js";

/** The edits for the imports and uses in one file, or in code that a document or a string holds. */
export function redirectFile(fates: Fates, facts: PythonFile, isEmbedded = false): FileRedirect {
  const work = new FileRedirect(fates, facts, isEmbedded);
  for (const step of [redirectNamedImports, redirectStars, extendBorrowedLists, redirectDottedUses]) step(work);
  return work;
}
