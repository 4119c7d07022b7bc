import { type PathSite, pathSites } from "../../references/paths/path-sites.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isOutside } from "../../scan/paths.js";
import { kindOf } from "../../scan/tree.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { CurrentImports } from "./current-imports.js";

/**
 * Of a file's paths as they read in the old tree, those that were written for it. A path that leads to something in
 * only one of the trees shows which. For the rest git decides, or else the file's other paths and imports.
 */
export function stalePaths(
  map: ModuleMap,
  present: Resolver,
  imports: CurrentImports,
  file: string,
  sites: PathSite[],
): PathSite[] {
  if (sites.length === 0) return sites;
  const today = pathSites(present, map.relocation.newPath(file));
  const exists = ({ project }: Resolver, { target }: PathSite) =>
    !isOutside(target) && kindOf(project.tree, target) !== undefined;
  const twinOf = ({ node, names }: PathSite) =>
    today.find(
      (site) =>
        site.node.start === node.start &&
        site.node.end === node.end &&
        site.names[0]?.piece?.start === names[0]?.piece?.start,
    );
  const verdicts = sites.map((site) => {
    const twin = twinOf(site);
    if (twin?.target === map.relocation.newPath(site.target)) return "same";
    const [fitsThen, fitsNow] = [exists(map.before, site), twin !== undefined && exists(present, twin)];
    return fitsThen === fitsNow ? "unclear" : fitsThen ? "stale" : "current";
  });
  const hasMoved = (site: PathSite, index: number) =>
    verdicts[index] === "stale" && map.relocation.newPath(site.target) === site.target;
  const isBehind = () => !verdicts.includes("current") && (sites.some(hasMoved) || imports.isBehind(file));
  return sites.filter((site, index) => {
    const verdict = verdicts[index];
    return verdict === "unclear" ? (imports.isOldLine(file, site.node.start) ?? isBehind()) : verdict !== "current";
  });
}
