import type { Expression } from "../../../python/parser/syntax.js";
import type { Module } from "../../../resolve/module.js";
import { parentPath } from "../../../scan/paths.js";
import { quoteCode } from "../names/string-edits.js";
import type { Unit } from "../unit.js";

/** For a call that reads files from the folder of a module, as `Flask(__name__)` does. */
export function noteFilesLeftBehind(unit: Unit, call: Expression, { file, kind }: Module): void {
  const { relocation } = unit.context.map;
  if (kind !== "module" || file === undefined) return;
  const [wanted, reached] = [relocation.newPath(parentPath(file)), parentPath(relocation.newPath(file))];
  if (wanted === reached) return;
  const message = `${quoteCode(unit, call)} now looks for files in ${reached || "."}/`;
  unit.note(
    call.start,
    "file-path",
    message,
    `move the files that it uses there from ${wanted || "the project folder"}`,
  );
}
