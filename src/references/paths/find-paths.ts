import type { Resolver } from "../../resolve/resolver.js";
import { hasInit, isSourcePath } from "../../scan/module-files.js";
import { isOutside } from "../../scan/paths.js";
import { kindOf } from "../../scan/tree.js";
import type { Reference } from "../reference.js";
import { type PathSite, pathSites } from "./path-sites.js";
import { isListing } from "./usage.js";

/** The places in a Python file that name a file or folder of the project. A folder that is listed is a pattern. */
export function findPaths(resolver: Resolver, file: string): Reference[] {
  const { source } = resolver.project.sources.get(file);
  return pathSites(resolver, file)
    .filter((site) => namesSomething(resolver, site))
    .map(({ node: { start, end }, target, evidence, usage }) => ({
      file,
      line: source.lineOf(start),
      start,
      end,
      kind: isListing(usage) ? "pattern" : "path",
      evidence,
      module: moduleAt(resolver, target),
      attributes: [],
      path: target,
    }));
}

/** A path to nothing may be one that the program writes to. A bare `__file__` or variable spells no path. */
function namesSomething({ project }: Resolver, { node, target, usage }: PathSite): boolean {
  return (node.kind !== "name" || isListing(usage)) && !isOutside(target) && kindOf(project.tree, target) !== undefined;
}

function moduleAt({ project, naming }: Resolver, path: string): string | undefined {
  if (isSourcePath(path)) return naming.ofFile(path).name;
  return (hasInit(project.tree, path) && naming.ofFolder(path).name) || undefined;
}
