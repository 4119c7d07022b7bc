import { uvExclusions, uvOptions } from "../../../scan/builds/backends/uv.js";
import { tidyPath } from "../../../scan/builds/build-globs.js";
import { foldersAbove, joinPath, parentPath } from "../../../scan/paths.js";
import type { Situation } from "../build-gaps.js";
import { cover, filesOf, narrowed, owed, topOf } from "../cover.js";
import { addTo, type Repair, setList, setText } from "../edits/repair-steps.js";

const anchored = (pattern: string) => `/${pattern}`;

export function* uvRepairs(situation: Situation): Iterable<Repair> {
  const { folder, gaps, wantOf } = situation;
  const { sourceInclude, sourceExclude, wheelExclude } = uvOptions(folder);
  if (gaps.lost.length > 0) yield* renamings(situation);
  const style = { folderSuffix: "/**" };
  const narrowing = { ...style, matcherOf: (pattern: string) => uvExclusions([pattern], "sdist"), spell: anchored };
  const lost = filesOf(gaps.lost);
  yield [
    ...narrowed(situation, wheelExclude, lost, { ...narrowing, aim: "leaveOutOfWheel" }),
    ...narrowed(situation, sourceExclude, [...lost, ...gaps.lostFromSdist], { ...narrowing, aim: "leaveOutOfBoth" }),
  ];
  yield addTo(sourceInclude, cover(situation, gaps.lostFromSdist, "archive", style));
  const unwanted = [...gaps.gainedInSdist, ...gaps.gained.filter((file) => !wantOf(file)?.isArchived)];
  yield addTo(sourceExclude, cover(situation, unwanted, "leaveOutOfBoth", style).map(anchored));
  yield addTo(wheelExclude, cover(situation, gaps.gained, "leaveOutOfWheel", style).map(anchored));
}

/** uv is told the outermost regular packages, or else the top-level folders as a namespace. */
function* renamings(situation: Situation): Iterable<Repair> {
  const { folder } = situation;
  const options = uvOptions(folder);
  const files = owed(situation).filter((file) => parentPath(file.installed) !== "");
  const root = files[0] && topOf(files[0])?.root;
  if (root === undefined) return;
  const rooted = root === tidyPath(options.root.values[0] ?? "src") ? [] : setText(options.root, root);
  const named = (paths: (string | undefined)[]) => {
    const names = [...new Set(paths.flatMap((path) => path?.replaceAll("/", ".") ?? []))].sort();
    const [only] = names;
    return [
      ...rooted,
      ...(only && names.length === 1 && !options.names.setting?.isList
        ? setText(options.names, only)
        : setList(options.names, names)),
    ];
  };
  const outermost = files.map(({ installed }) =>
    foldersAbove(installed).find((path) => folder.isPackage(joinPath(root, path))),
  );
  if (!outermost.includes(undefined)) yield named(outermost);
  else yield [...named(files.map(({ installed }) => foldersAbove(installed)[0])), ...setText(options.namespace, true)];
}
