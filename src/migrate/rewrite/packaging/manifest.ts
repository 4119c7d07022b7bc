import { posix } from "node:path";
import { spansOf } from "../../../formats/lines.js";
import type { Draft } from "../files/embedded/draft.js";
import { rewritePath } from "../files/paths.js";

/** How many arguments of each command are paths from the project's folder. The others match at any depth. */
const PATH_ARGUMENTS: Record<string, number> = {
  include: Infinity,
  exclude: Infinity,
  graft: 1,
  prune: 1,
  "recursive-include": 1,
  "recursive-exclude": 1,
};

export function rewriteManifest(draft: Draft): void {
  for (const line of draft.lines) {
    const [command, ...paths] = spansOf(/\S+/g, draft.text, line);
    const name = command ? draft.slice(command) : "";
    if (!Object.hasOwn(PATH_ARGUMENTS, name)) continue;
    for (const path of paths.slice(0, PATH_ARGUMENTS[name])) rewritePath(draft, path);
    if (paths[0] && (name === "graft" || name === "recursive-include")) {
      const folder = posix.join(posix.dirname(draft.file), draft.slice(paths[0]), ".");
      const newFolder = draft.renames.path(folder) ?? folder;
      const leaving = draft.renames.modules.find(
        ({ isPackage, fromPath, toPath }) =>
          isPackage && fromPath.startsWith(`${folder}/`) && !`${toPath}/`.startsWith(`${newFolder}/`),
      );
      if (leaving) {
        const advice = `add a line for ${leaving.toPath} if it holds such files`;
        draft.note(line.start, "packaging", `${leaving.fromPath} leaves ${folder}`, advice);
      }
    }
    draft.settle(line);
  }
}
