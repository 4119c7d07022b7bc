import { matchesGlob } from "../../../formats/globs.js";
import type { PathSite } from "../../../references/paths/path-sites.js";
import { isListing } from "../../../references/paths/usage.js";
import { moduleFileOf } from "../../../scan/module-files.js";
import { baseName, isWithin, pathWithin } from "../../../scan/paths.js";
import type { ModuleMap } from "../../moves/module-map.js";
import { destinationOf } from "./path-destinations.js";

/** What a listing finds only before the migration, by old path, and only afterwards, by new path. */
export function listingChanges(map: ModuleMap, site: PathSite): { lost: string[]; gained: string[] } {
  const changes = { lost: [] as string[], gained: [] as string[] };
  if (!isListing(site.usage)) return changes;
  const isDeep = site.usage.startsWith("all-") || site.rest?.includes("**");
  const folder = destinationOf(map, site.target);
  const { files, pathMoves } = map.relocation;
  const moves = site.rest === undefined ? [...pathMoves.values()].map(({ from, to }) => [from, to] as const) : files;
  for (const [from, to] of moves) {
    if (site.usage.endsWith("modules") && files.has(from) && !moduleFileOf(baseName(from))) continue;
    const [was, is] = [entryOf(site, site.target, from), entryOf(site, folder, to)];
    if (was !== undefined && (isDeep ? is === undefined : is !== was)) changes.lost.push(from);
    else if (was === undefined && is !== undefined) changes.gained.push(to);
  }
  return changes;
}

/** The path by which a listing of a folder finds something, if it does. */
function entryOf({ rest, usage }: PathSite, folder: string, path: string): string | undefined {
  if (path === folder || !isWithin(path, folder)) return undefined;
  const entry = pathWithin(path, folder);
  const pattern = rest ?? (usage.startsWith("all-") ? "**" : "*");
  return matches(pattern.split(/[/\\]+/), entry.split("/")) ? entry : undefined;
}

function matches([first, ...patterns]: string[], names: string[]): boolean {
  if (first === undefined) return names.length === 0;
  if (first === "**") return patterns.length === 0 || names.some((_, index) => matches(patterns, names.slice(index)));
  const [name, ...others] = names;
  return name !== undefined && matchesGlob(first.replace(/\[[^\]]*\]/g, "?"), name) && matches(patterns, others);
}
