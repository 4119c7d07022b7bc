import { describeDoubts } from "../../resolve/answer.js";
import { isDoubtful } from "../../resolve/path-editor.js";
import type { PlacedEdit } from "../../resolve/search-path.js";
import { baseName } from "../../scan/paths.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";

/** Behind an edit that cannot be evaluated, an import may mean another module than the one that was proved. */
export function searchPathNotes(map: ModuleMap, files: readonly string[]): Note[] {
  const { before } = map;
  const bearsOnMigration = ({ file, holds, change }: PlacedEdit) =>
    (change.kind === "unknown" && holds.end === Number.POSITIVE_INFINITY) ||
    before.importsOf(file).some(({ statement, target }) => {
      const isSettled = target.status === "found" && map.newName(target.module) === target.module.name;
      return !isSettled && holds.start <= statement.start && statement.start < holds.end;
    });
  // Sphinx runs its settings from their own folder, and a build of the documents says at once what it cannot import.
  const edits = files
    .filter((file) => baseName(file) !== "conf.py")
    .flatMap((file) => before.editor.sysPathEditsOf(file).filter(isDoubtful).filter(bearsOnMigration));
  const advice = "check that the imports after it still find what they should";
  return describeDoubts(edits).map((doubt) => ({ ...doubt, kind: "search-path", advice }));
}
