import { pbrPackages } from "../../../scan/builds/backends/pbr.js";
import type { Situation } from "../build-gaps.js";
import { owed, topsOf } from "../cover.js";
import { type Repair, setList } from "../edits/repair-steps.js";

/** A dotted name is no folder, so pbr is told the top-level packages. */
export function* pbrRepairs(situation: Situation): Iterable<Repair> {
  const { folder } = situation;
  const tops = topsOf(owed(situation)).filter((path) => folder.isFolder(path));
  yield setList(pbrPackages(folder), tops);
}
