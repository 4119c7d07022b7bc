import { BUILD_FILES } from "../../scan/builds/build-file.js";
import { BuildFolder } from "../../scan/builds/build-folder.js";
import { readBuild } from "../../scan/builds/find-builds.js";
import { isWithin, parentPath } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import { kindOf } from "../../scan/tree.js";
import { withContents } from "../../transaction/amend.js";
import type { ModuleMap } from "../moves/module-map.js";
import { PlannedTree } from "../moves/planned-tree.js";
import type { Arrivals } from "./arrivals.js";
import { gapsOf, type Situation } from "./build-gaps.js";
import { repair, type Trial } from "./repair.js";
import type { Original, Wants } from "./wants.js";

const NO_CHANGES = { title: "", files: [], createdFolders: [], removedFolders: [] };

/** Compares one build with what it owes in the planned tree, and repairs it as far as possible. */
export function holdBuild(
  { before: { project }, relocation }: ModuleMap,
  planned: PlannedTree,
  arrivals: Arrivals,
  original: Original,
  wants: Wants,
): Trial | undefined {
  const { path } = original.folder;
  const links = original.folder.links.map(([link, target]): [string, string] => [link, relocation.newPath(target)]);
  const folderIn = (tree: PlannedTree) => new BuildFolder(project.dir, tree, path, links);
  let everything: string[] | undefined;
  const files = () => {
    everything ??= filesAfter(project, planned, arrivals, folderIn(planned));
    return everything;
  };
  const assess = (contents: Map<string, Buffer>): Situation | undefined => {
    const tree = contents.size === 0 ? planned : new PlannedTree(planned, withContents(planned, NO_CHANGES, contents));
    const folder = folderIn(tree);
    const build = readBuild(folder);
    if (!build) return undefined;
    const isAsBefore =
      build.inferred === original.build.inferred &&
      Object.keys(BUILD_FILES).every((name) => folder.file(name).text === original.folder.file(name).text);
    const wantOf = (file: string) => (file === "MANIFEST.in" ? undefined : wants.of(folder.toProject(file)));
    const gaps = gapsOf(original.build, build, isAsBefore ? filesAffected(arrivals, folder) : files(), wantOf);
    const isGone = (file: string) => original.folder.exists(file) && !folder.exists(file);
    const written = [...arrivals.edited, ...arrivals.created.keys()].map((path) => folder.fromProject(path));
    return { folder, build, gaps, wantOf, files, written, isGone };
  };
  const start = assess(new Map());
  return start && repair(start, assess);
}

function newPaths({ origins, created }: Arrivals): string[] {
  return [...origins.keys(), ...created.keys()];
}

function filesAffected(arrivals: Arrivals, folder: BuildFolder): Set<string> {
  const recast = [...arrivals.recastFolders].filter((path) => isWithin(path, folder.path));
  const outermost = recast.filter((path) => !arrivals.recastFolders.has(parentPath(path)) || path === "");
  return new Set([
    ...newPaths(arrivals).map((path) => folder.fromProject(path)),
    ...outermost.flatMap((path) => [...folder.filesUnder(folder.fromProject(path))]),
  ]);
}

function filesAfter(project: Project, planned: PlannedTree, arrivals: Arrivals, folder: BuildFolder): string[] {
  const { sources, ignoredSources, others } = scanProject(project);
  const reachesOut = folder.reachesOut();
  const staying = [...sources, ...ignoredSources, ...others].filter(
    (path) => (reachesOut || isWithin(path, folder.path)) && kindOf(planned, path) === "file",
  );
  return [...new Set([...staying, ...newPaths(arrivals)])].map((path) => folder.fromProject(path));
}
