import { isPkgtreeError } from "../../errors.js";
import { isSourcePath } from "../../scan/module-files.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Guarantee } from "../proof/guarantee.js";
import { GUARANTEES, uphold } from "../proof/uphold.js";
import type { Past } from "./past.js";

/** Holds the guarantees across the project's own moves. A library's files are neither shipped nor tracked here. */
export function upholdOwn(ownMap: ModuleMap, { isLibraryPath }: Past): Guarantee {
  return (_, changes, options) => {
    const own = {
      ...changes,
      files: changes.files.filter(({ path }) => !isLibraryPath(path)),
      createdFolders: changes.createdFolders.filter(({ path }) => !isLibraryPath(path)),
    };
    return uphold(ownMap, own, options, ownMap.relocation.rules.length > 0 ? GUARANTEES.map(ifBehind) : []);
  };
}

/**
 * A setting that knows the new layout selects other things in the old tree, and a repair for that would be wrong.
 * And since nothing moves, a refusal would prevent nothing.
 */
function ifBehind(guarantee: Guarantee): Guarantee {
  return (map, changes, options) => {
    try {
      const upheld = guarantee(map, changes, options);
      const given = new Set(changes.files);
      const repaired = upheld.changes.files.filter((change) => !given.has(change) && change.kind !== "create");
      return repaired.some(({ path }) => knowsNewLayout(map, path)) ? { changes, notes: [], proved: {} } : upheld;
    } catch (error) {
      if (!isPkgtreeError(error)) throw error;
      const [file = ""] = map.relocation.files.keys();
      const { message, hint: advice = "check it by hand" } = error;
      return { changes, notes: [{ kind: "unfollowed", file, line: 1, message, advice }], proved: {} };
    }
  };
}

function knowsNewLayout({ relocation, before }: ModuleMap, file: string): boolean {
  if (isSourcePath(file) && !file.endsWith("setup.py")) return false;
  const signs = [
    ...[...relocation.pathMoves.values()].flatMap(({ rule, to }) => [rule.to, to]),
    ...relocation.createdPackages.flatMap(({ name, folder }) => [name, `${name}.`, `"${name}"`, folder, `${folder}/`]),
  ];
  const bytes = before.project.tree.read(file);
  return signs.some((sign) => /[./"]/.test(sign) && bytes.includes(sign));
}
