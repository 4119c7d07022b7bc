import type { Option } from "../../../scan/builds/build-file.js";
import type { Situation } from "../build-gaps.js";
import { type Repair, setText } from "../edits/repair-steps.js";

/** The path of the version's file follows a `__version__` that moves to another module. */
export function versionRepair({ folder, gaps, written }: Situation, path: Option): Repair {
  if (!gaps.faults.some(({ setting }) => setting === "version")) return [];
  const [holder, ...others] = written.filter((file) => folder.holdsVersion(file));
  return holder && others.length === 0 ? setText(path, holder) : [];
}
