import { isDottedName } from "../python/names.js";
import { buildPackageTree, descendantsOf } from "../scan/package-tree.js";
import { inProject, type Options } from "./options.js";

export { RULE_NAMES } from "../check/rule-names.js";

/** The names of the project's packages and modules. It lists folders, and reads no module. */
export function moduleNames(options: Options): string[] {
  return inProject(options, (project) =>
    descendantsOf(buildPackageTree(project))
      .map(({ name }) => name)
      .filter(isDottedName),
  );
}
