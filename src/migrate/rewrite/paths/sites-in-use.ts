import { type PathSite, pathSites } from "../../../references/paths/path-sites.js";
import type { Resolver } from "../../../resolve/resolver.js";
import { joinPath } from "../../../scan/paths.js";
import { scanProject } from "../../../scan/scan.js";
import { kindOf } from "../../../scan/tree.js";
import type { Context } from "../context.js";

const USES_ROOT_PATH = /root_path|open_resource|from_pyfile|from_file\(|send_file|send_from_directory/;

/** The paths of a file that must go on leading where they do. */
export function sitesInUse({ map: { before, relocation }, followed, finder }: Context, file: string): PathSite[] {
  const names = finder.inFile(file)?.names.filter(({ use, role }) => use && role !== "resource") ?? [];
  // A word that reaches an import or `python -m` is a name, though a folder is spelled the same.
  const found = pathSites(before, file).filter((site) => !names.some(({ node }) => node.start === site.node.start));
  const sites = followed?.stalePaths(file, found) ?? found;
  const isAtStake = ({ value }: PathSite) => relocation.moveOf(value.anchor?.path ?? "") !== undefined;
  return sites.filter((site) => !site.usage.endsWith("-root") || (isAtStake(site) && readsRoot(before, site, sites)));
}

/** Many applications never read a file from their root folder, and need not be told where it is. */
function readsRoot({ project }: Resolver, { usage, node, target }: PathSite, sites: readonly PathSite[]): boolean {
  if (sites.some((site) => node.start < site.node.start && site.node.end < node.end)) return true;
  if (usage === "blueprint-root") return false;
  if (["templates", "static"].some((name) => kindOf(project.tree, joinPath(target, name)))) return true;
  return scanProject(project).sources.some((file) => USES_ROOT_PATH.test(project.sources.get(file).source.text));
}
