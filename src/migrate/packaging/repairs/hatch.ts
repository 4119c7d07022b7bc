import {
  type HatchTarget,
  hatchOption,
  hatchPaths,
  hatchPatterns,
  hatchVersionPath,
  inferredHatchPath,
  nestedPaths,
} from "../../../scan/builds/backends/hatch.js";
import type { Option } from "../../../scan/builds/build-file.js";
import { tidyPath } from "../../../scan/builds/build-globs.js";
import { isWithin } from "../../../scan/paths.js";
import type { Situation } from "../build-gaps.js";
import { type Aim, cover, filesOf, topOf, topsOf } from "../cover.js";
import { addTo, type Repair, setList, setText } from "../edits/repair-steps.js";
import { versionRepair } from "./version-source.js";

export function* hatchRepairs(situation: Situation): Iterable<Repair> {
  const { folder, gaps } = situation;
  yield versionRepair(situation, hatchVersionPath(folder));
  for (const list of [hatchPaths(folder, "wheel"), hatchPaths(folder, "sdist")])
    yield setList(
      list,
      list.values.filter((path) => !nestedPaths(list.values).includes(path)),
    );
  if (gaps.lost.length > 0) yield* newTops(situation);
  yield* inclusions(situation, "wheel", filesOf(gaps.lost), "install");
  yield* inclusions(situation, "sdist", gaps.lostFromSdist, "archive");
  yield* exclusions(situation, "wheel", gaps.gained, "leaveOutOfWheel");
  yield* exclusions(situation, "sdist", gaps.gainedInSdist, "leaveOutOfSdist");
  const forced = hatchOption(folder, "wheel", "force-include");
  yield gaps.lost.flatMap(({ file, installed, isOptional }) =>
    isOptional ? [] : setText(forced.file.option("", ...forced.keys, file), installed),
  );
}

/** A listed path is installed under its last name, so the list must name what is top-level now. */
function* newTops({ folder, gaps, isGone }: Situation): Iterable<Repair> {
  const option = (key: string) => hatchOption(folder, "wheel", key);
  const list = hatchPaths(folder, "wheel");
  if (list.values.length === 0 && option("include").values.length > 0) return;
  const tops = topsOf(gaps.lost);
  const present = list.values.length > 0 ? list.values : [inferredHatchPath(folder) ?? []].flat();
  const kept = present.filter((path) => !isGone(tidyPath(path)) && !tops.some((top) => isWithin(tidyPath(path), top)));
  const widened = setList(list, [...kept, ...tops]);
  yield widened;
  const roots = gaps.lost.flatMap((lost) => topOf(lost)?.root || []);
  yield [...widened, ...addTo(option("sources"), roots)];
}

/** A list that both targets share is changed for both, or else copied to the one that needs the change. */
function* variants(option: Option, target: HatchTarget, values: string[]): Iterable<Repair> {
  yield setList(option, values);
  const { file, keys } = option;
  if (!keys.includes("targets"))
    yield setList(file.option("", ...keys.slice(0, -1), "targets", target, ...keys.slice(-1)), values);
}

function anchored(pattern: string): string {
  return pattern.includes("/") ? pattern : `/${pattern}`;
}

function* inclusions(situation: Situation, target: HatchTarget, files: string[], aim: Aim): Iterable<Repair> {
  if (files.length === 0) return;
  const option = (key: string) => hatchOption(situation.folder, target, key);
  const extended = (list: Option, additions: string[]) => variants(list, target, [...list.values, ...additions]);
  const patterns = cover(situation, files, aim).map(anchored);
  const paths = cover(situation, files, aim, { only: "paths" });
  const [only, packages, include, exclude] = [
    option("only-include"),
    option("packages"),
    option("include"),
    option("exclude"),
  ];
  const isHarmful = (pattern: string) =>
    !pattern.replace(/\/$/, "").includes("/") && !/[*!]/.test(pattern) && files.some(hatchPatterns([pattern]));
  yield* variants(
    exclude,
    target,
    exclude.values.map((pattern) => (isHarmful(pattern) ? `/${pattern}` : pattern)),
  );
  const isGenerated = files.every((file) => situation.folder.isIgnored(file));
  if (isGenerated && option("artifacts").setting) yield* extended(option("artifacts"), patterns);
  if (only.values.length > 0) yield* extended(only, paths);
  else if (packages.values.length > 0) yield* extended(only, [...packages.values, ...paths]);
  else if (include.values.length > 0) yield* extended(include, patterns);
  yield* extended(
    exclude,
    patterns.map((pattern) => `!${pattern}`),
  );
  yield* extended(option("artifacts"), patterns);
}

function* exclusions(situation: Situation, target: HatchTarget, files: string[], aim: Aim): Iterable<Repair> {
  if (files.length === 0) return;
  const exclude = hatchOption(situation.folder, target, "exclude");
  yield* variants(exclude, target, [...exclude.values, ...cover(situation, files, aim).map(anchored)]);
}
