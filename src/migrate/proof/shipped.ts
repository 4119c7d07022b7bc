import type { Place } from "../../scan/builds/build.js";
import { BuildFolder } from "../../scan/builds/build-folder.js";
import { buildFolders, isBuilt, readBuild } from "../../scan/builds/find-builds.js";
import { isOutside, isWithin, pathWithin } from "../../scan/paths.js";
import type { Project } from "../../scan/project.js";
import { scanProject } from "../../scan/scan.js";
import { withContents } from "../../transaction/amend.js";
import { targetOfLink } from "../moves/links.js";
import type { ModuleMap } from "../moves/module-map.js";
import { PlannedTree } from "../moves/planned-tree.js";
import type { Note } from "../note.js";
import { type Arrivals, arrivalsOf } from "../packaging/arrivals.js";
import {
  staleNameNotes,
  unmodelledNotes,
  unreadNotes,
  unshippedImportNotes,
  untypedNotes,
} from "../packaging/doubts.js";
import { findHandovers } from "../packaging/handovers.js";
import { hideJournal } from "../packaging/hide-journal.js";
import { holdBuild } from "../packaging/hold-build.js";
import { gapNotes, repairNotes } from "../packaging/verdicts.js";
import { Wants } from "../packaging/wants.js";
import { Decisions } from "../rewrite/decisions.js";
import type { Guarantee } from "./guarantee.js";
import { holdIgnored } from "./ignored.js";

/** Each wheel and sdist holds afterwards what it held before, every file at its new place. */
export const keepShipped: Guarantee = (map, planned, options) => {
  const { project } = map.before;
  const arrivals = arrivalsOf(project.tree, planned);
  const folders = concernedFolders(map, arrivals);
  const handovers = findHandovers(folders, arrivals);
  const decisions = new Decisions(options, "known");
  const isAllowed = ({ file, line }: Place) =>
    Boolean(options.follow) || decisions.verdictOn(file, line, "likely") === "rewrite";
  const notes: Note[] = [...handovers.notes];
  const shipped = new Set<string>();
  let changes = planned;
  for (const folder of folders) {
    if (arrivals.origins.size > 0) notes.push(...unmodelledNotes(folder, map));
    const build = readBuild(folder);
    if (!build || build.isEmpty) continue;
    const original = { folder, build };
    const wants = new Wants(map, arrivals, original, handovers.takers, Boolean(options.follow));
    const trial = holdBuild(map, new PlannedTree(project.tree, changes), arrivals, original, wants);
    if (!trial) continue;
    const { situation, contents } = trial;
    const journal = hideJournal(situation);
    changes = withContents(project.tree, changes, new Map([...contents, ...journal.contents]));
    notes.push(
      ...journal.notes,
      ...repairNotes(trial),
      ...gapNotes(original, situation, isAllowed),
      ...unreadNotes(original, arrivals, map),
      ...untypedNotes(original, situation, arrivals),
      ...unshippedImportNotes(map, situation, changes),
      ...staleNameNotes(situation.folder, map),
    );
    for (const path of arrivals.origins.keys()) {
      const file = folder.fromProject(path);
      if (situation.build.installs(file) || situation.build.archives(file)) shipped.add(path);
    }
  }
  if (changes.files.some(({ kind }, index) => kind === "create" && index >= planned.files.length))
    changes = holdIgnored(project, changes).changes;
  return { changes, notes, proved: shipped.size > 0 ? { shipped: shipped.size } : {} };
};

/** The builds that could take a file which arrives. One that moves itself is a sample inside a package. */
function concernedFolders(
  { before: { project }, relocation }: ModuleMap,
  { origins, edited }: Arrivals,
): BuildFolder[] {
  // A definition moves by edits alone.
  const ends = [...[...origins].flat(), ...(relocation.rules.length > 0 ? [] : edited)];
  return (ends.length > 0 ? buildFolders(project) : [])
    .filter((path) => !relocation.moveOf(path))
    .map((path) => new BuildFolder(project.dir, project.tree, path, outwardLinks(project, path)))
    .filter((folder) => (ends.some((path) => isWithin(path, folder.path)) || folder.reachesOut()) && isBuilt(folder));
}

/** Members of a repository often share a package through a link. */
function outwardLinks(project: Project, folder: string): [link: string, target: string][] {
  return scanProject(project).links.flatMap((link): [string, string][] => {
    const target =
      folder !== "" && isWithin(link, folder) && project.tree.list(link) && targetOfLink(project, link).path;
    return target && !isOutside(target) && !isWithin(target, folder) && !isWithin(folder, target)
      ? [[pathWithin(link, folder), target]]
      : [];
  });
}
