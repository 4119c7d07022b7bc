import { isDottedName } from "../../python/names.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";
import { hasInit } from "../../scan/module-files.js";
import { pathOfName } from "../../scan/naming.js";
import { parentPath } from "../../scan/paths.js";
import { kindOf } from "../../scan/tree.js";
import type { Repairs } from "./repairs.js";

export interface StandIn {
  /** Its comment. */
  why: string;
  /** What the framework reads from it. For a module that only has to run, everything. */
  takes?: string;
}

/** Leaves a module at the old place that imports the moved one. */
export function standIn(repairs: Repairs, owner: Module, module: Module, { why, takes }: StandIn): void {
  const { map } = repairs;
  const home = map.relocation.newPath(owner.portions[0] as string);
  const stem = pathOfName(home, module.name.slice(owner.name.length + 1));
  const name = map.newName(module);
  const line = takes ? `from ${name} import ${takes}  # noqa: F401` : `from ${name} import *  # noqa: F401, F403`;
  // A package that the move makes at the old place is empty, and can do the importing.
  const isMade = map.relocation.createdPackages.some(({ folder }) => folder === stem);
  const isTaken = !isMade && (kindOf(map.planned, `${stem}.py`) !== undefined || hasInit(map.planned, stem));
  if (isTaken || !isDottedName(name)) {
    const message = `${why.slice(0, -1)}, and will not find ${name}`;
    repairs.note({
      kind: "convention",
      file: sourceFileOf(module) as string,
      line: 1,
      message,
      advice: `import it in ${stem}.py`,
    });
    return;
  }
  // A shim may stand there, and must give way: it is there to be removed.
  const path = isMade || hasInit(repairs.after.project.tree, stem) ? `${stem}/__init__.py` : `${stem}.py`;
  repairs.create(path, `# ${why}\n${line}\n`);
  // A folder that has moved away stays gone as a package: Django needs no `__init__.py` there, except in Python 2.
  for (
    let folder = parentPath(stem);
    map.before.standard.isPython2 && folder.length > home.length;
    folder = parentPath(folder)
  ) {
    if (!hasInit(map.planned, folder)) repairs.create(`${folder}/__init__.py`, "");
  }
}
