import { badInput } from "../errors.js";
import { findNode, indexProject, locateNode } from "../graph/locate-node.js";
import { isDottedName, isIdentifier } from "../python/names.js";
import { type Referrer, referrersOf } from "../references/referrers.js";
import { projectResolver } from "../resolve/scoped-contexts.js";
import { scanProject } from "../scan/scan.js";
import { inProject, type Options } from "./options.js";

export type { Referrer } from "../references/referrers.js";

/** Every import, use, string, setting, command and document that refers to `MODULE` or `MODULE:NAME`. */
export function refs(subject: string, options: Options = {}): Referrer[] {
  const [, written = "", name] = /^(.*?)(?::([^:/\\]*))?$/s.exec(subject) ?? [];
  if (written === "" || (name !== undefined && !isIdentifier(name))) {
    throw badInput(
      `"${subject}" is not of the form MODULE or MODULE:NAME`,
      "For example: shop.cart, or shop.cart:total",
    );
  }
  return inProject(options, (project) => {
    const resolver = projectResolver(project, scanProject(project).sources);
    const isName = isDottedName(written) && !written.endsWith(".py");
    if (isName && resolver.findModule(written)) return referrersOf(resolver, written, name);
    const index = indexProject(project);
    const node = findNode(project, index, written);
    // A dependency that is not installed, or a module that is gone, is known by what still refers to it.
    const found = node || isName ? referrersOf(resolver, node?.name ?? written, name) : [];
    if (!node && found.length === 0) locateNode(project, index, written);
    return found;
  });
}
