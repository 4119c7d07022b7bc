import { pdmOptions, pdmSelection } from "../../../scan/builds/backends/pdm.js";
import { Globs, tidyPath } from "../../../scan/builds/build-globs.js";
import { isWithin } from "../../../scan/paths.js";
import type { Situation } from "../build-gaps.js";
import { cover, filesOf, narrowed, topOf, topsOf } from "../cover.js";
import { addTo, type Repair, setList, setText } from "../edits/repair-steps.js";
import { versionRepair } from "./version-source.js";

export function* pdmRepairs(situation: Situation): Iterable<Repair> {
  const { folder, gaps, wantOf, isGone } = situation;
  const options = pdmOptions(folder);
  const selection = pdmSelection(folder);
  // Setting a list ends its default.
  const kept = selection.includes.filter(
    (path) => !isGone(tidyPath(path)) && (options.includes.setting || isOwed(situation, path)),
  );
  const sources = selection.sourceIncludes.filter((path) => options.sourceIncludes.setting || folder.exists(path));
  const root = gaps.lost[0] && topOf(gaps.lost[0])?.root;
  yield versionRepair(situation, options.versionPath);
  if (gaps.lost.length > 0) {
    const tops = topsOf(gaps.lost);
    const widened = setList(options.includes, [
      ...kept.filter((path) => !tops.some((top) => isWithin(tidyPath(path), top) && tidyPath(path) !== top)),
      ...tops.filter((top) => !kept.map(tidyPath).includes(top)),
    ]);
    yield widened;
    if (root !== undefined && root !== selection.root) yield [...widened, ...setText(options.root, root || ".")];
    yield setList(options.includes, [...kept, ...cover(situation, filesOf(gaps.lost), "install")]);
    yield setList(options.includes, [...kept, ...cover(situation, filesOf(gaps.lost), "install", { only: "globs" })]);
  }
  const matcherOf = (pattern: string) => {
    const globs = new Globs([pattern], true);
    return (file: string) => globs.covers(file);
  };
  const sourceOnly = [
    ...gaps.gained.filter((file) => wantOf(file)?.isArchived),
    ...gaps.lostFromSdist.filter((file) => !wantOf(file)?.installed),
  ];
  if (sourceOnly.length > 0)
    yield setList(options.sourceIncludes, [...sources, ...cover(situation, sourceOnly, "archiveOnly")]);
  yield narrowed(situation, options.excludes, [...filesOf(gaps.lost), ...gaps.lostFromSdist], {
    aim: "leaveOutOfBoth",
    matcherOf,
  });
  const unwanted = [...gaps.gainedInSdist, ...gaps.gained.filter((file) => !wantOf(file)?.isArchived)];
  yield addTo(options.excludes, cover(situation, unwanted, "leaveOutOfBoth"));
  yield addTo(options.excludes, cover(situation, unwanted, "leaveOutOfBoth", { only: "globs" }));
}

function isOwed({ folder, wantOf }: Situation, pattern: string): boolean {
  return folder.holdsMatch(pattern, (file) => wantOf(file)?.installed !== undefined);
}
