import type { BuildFolder } from "../../scan/builds/build-folder.js";
import { readBuild } from "../../scan/builds/find-builds.js";
import { isWithin } from "../../scan/paths.js";
import { groups, type Note } from "../note.js";
import type { Arrivals } from "./arrivals.js";

/** Shipped files that pass from one distribution to another, each with the folder of the one that takes it. */
export function findHandovers(
  folders: readonly BuildFolder[],
  { origins }: Arrivals,
): { takers: Map<string, string>; notes: Note[] } {
  const takers = new Map<string, string>();
  const ownerOf = (path: string) => folders.findLast((folder) => isWithin(path, folder.path));
  const crossing = [...(folders.length > 1 ? origins : [])].flatMap(([path, origin]) => {
    const [giver, taker] = [ownerOf(origin), ownerOf(path)];
    return giver && taker && giver !== taker ? { path, origin, giver, taker } : [];
  });
  const notes = groups(crossing, ({ giver, taker }) => `${giver.path}\0${taker.path}`).flatMap((group): Note[] => {
    const [{ giver, taker }] = group;
    const build = readBuild(giver);
    const shipped = readBuild(taker)?.isEmpty
      ? []
      : group.filter(({ origin }) => build?.installs(giver.fromProject(origin)));
    for (const { path } of shipped) takers.set(path, taker.path);
    if (!build || !shipped[0]) return [];
    const [from, to] = [giver, taker].map((folder) => folder.name.values[0] ?? (folder.path || "the project"));
    const message = `${shipped[0].origin} passes from the distribution ${from} to ${to}`;
    return [{ kind: "packaging", ...build.place, message, advice: `whatever uses it must depend on ${to}` }];
  });
  return { takers, notes };
}
