import { hasInit, isTestFile } from "../scan/module-files.js";
import type { Placement } from "../scan/naming.js";
import { baseName, parentPath } from "../scan/paths.js";
import type { Project } from "../scan/project.js";
import { putsTestsOnPath } from "../scan/pytest.js";
import { type Member, memberOf } from "../scan/workspace.js";

/** The file in which an import stands. */
export interface Importer extends Placement {
  /** Undefined for a question asked from no file. */
  readonly file: string | undefined;
  readonly packageParts: readonly string[];
}

export const NO_IMPORTER: Importer = { file: undefined, name: "__main__", packageName: "", packageParts: [], base: "" };

/** Whether a file is meant to be run rather than imported. */
export function isScript(project: Project, file: string): boolean {
  if (baseName(file) === "__main__.py" || baseName(file) === "setup.py" || !baseName(file).includes(".")) return true;
  const facts = project.sources.get(file);
  return facts.hasShebang || facts.hasMainGuard;
}

/** A script or test outside any regular package has its own folder first on the path. */
export function searchesOwnFolderFirst(project: Project, file: string): boolean {
  if (hasInit(project.tree, parentPath(file))) return false;
  return (isTestFile(file) && isPutOnPathByPytest(project, file)) || isScript(project, file);
}

const pytestModes = new WeakMap<Member | Project, boolean>();

function isPutOnPathByPytest(project: Project, file: string): boolean {
  const member = memberOf(project.members, file);
  let isPut = pytestModes.get(member ?? project);
  if (isPut === undefined) {
    isPut =
      putsTestsOnPath(project.tree, "", project.settings.pyproject?.table) &&
      (!member || putsTestsOnPath(project.tree, member.folder, member.pyproject));
    pytestModes.set(member ?? project, isPut);
  }
  return isPut;
}
