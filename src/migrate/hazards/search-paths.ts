import { topName } from "../../python/names.js";
import { describeDoubts } from "../../resolve/answer.js";
import { isDoubtful } from "../../resolve/path-editor.js";
import type { ResolvedImport } from "../../resolve/resolver.js";
import type { PlacedEdit } from "../../resolve/search-path.js";
import { baseName } from "../../scan/paths.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";

/** Behind an edit that cannot be evaluated, an import may mean another module than the one that was proved. */
export function searchPathNotes(map: ModuleMap, files: readonly string[]): Note[] {
  const { before, relocation } = map;
  // Sphinx runs its settings from their own folder, and a build of the documents says at once what it cannot import.
  const doubts = files.flatMap((file) =>
    baseName(file) === "conf.py" ? [] : before.editor.sysPathEditsOf(file).filter(isDoubtful),
  );
  if (doubts.length === 0) return [];
  const movedNames = new Set([...relocation.files.keys()].flatMap((path) => path.replace(/\.\w+$/, "").split("/")));
  const mayBeMoved = ({ statement, name, target }: ResolvedImport) =>
    target.status !== "found" && movedNames.has(topName(statement.from?.module ?? name.name));
  const isRenamed = ({ target }: ResolvedImport) =>
    target.status === "found" && map.newName(target.module) !== target.module.name;
  const isAnyInDoubt =
    relocation.rules.some(({ module }) => !module.parent && module.kind === "module") ||
    files.some((file) => before.importsOf(file).some(mayBeMoved));
  const bearsOnMigration = ({ file, holds, change }: PlacedEdit) => {
    const behind = before
      .importsOf(file)
      .filter(({ statement: { start } }) => holds.start <= start && start < holds.end);
    const isLasting = change.kind === "unknown" && holds.end === Number.POSITIVE_INFINITY;
    return (isLasting && isAnyInDoubt) || behind.some((each) => mayBeMoved(each) || isRenamed(each));
  };
  const advice = "check that the imports after it still find what they should";
  return describeDoubts(doubts.filter(bearsOnMigration)).map((doubt) => ({ ...doubt, kind: "search-path", advice }));
}
