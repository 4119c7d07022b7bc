import { lineage } from "../../../python/names.js";
import { flitOptions } from "../../../scan/builds/backends/flit.js";
import { Globs } from "../../../scan/builds/build-globs.js";
import type { Situation } from "../build-gaps.js";
import { cover, narrowed, owed } from "../cover.js";
import { addTo, type Repair, setList, setText } from "../edits/repair-steps.js";

const PLAIN_VERSION = /^__version__\b[^=\n]*=\s*["']([\w.+!-]+)["']\s*(?:#.*)?$/m;

export function* flitRepairs(situation: Situation): Iterable<Repair> {
  const { folder, gaps } = situation;
  const { module, include, exclude } = flitOptions(folder);
  const importNames = folder.pyproject.option("project.import-names");
  if (gaps.lost.length + gaps.gained.length + gaps.faults.length > 0) {
    for (const name of enclosingNames(situation))
      yield [...setText(module, name), ...(importNames.setting ? setList(importNames, [name]) : [])];
  }
  yield statedVersion(situation);
  const matcherOf = (pattern: string) => (file: string) => new Globs([pattern], true).covers(file);
  yield addTo(include, cover(situation, gaps.lostFromSdist, "archive"));
  yield narrowed(situation, exclude, gaps.lostFromSdist, { aim: "leaveOutOfSdist", matcherOf });
  yield addTo(exclude, cover(situation, gaps.gainedInSdist, "leaveOutOfSdist"));
}

/** Flit would have to import the package, which seldom works in a build, and it cannot be told another file. */
function statedVersion({ folder, gaps, written, files }: Situation): Repair {
  const dynamic = folder.pyproject.option("project.dynamic");
  if (!gaps.faults.some(({ setting }) => setting === "plain version") || !dynamic.setting) return [];
  const holders = [...written, ...files().filter((file) => /\/_*version_*\.py$/.test(file))];
  const [version, ...others] = new Set(holders.flatMap((file) => PLAIN_VERSION.exec(folder.textOf(file))?.[1] ?? []));
  if (version === undefined || others.length > 0) return [];
  const stillDynamic = dynamic.values.filter((key) => key !== "version");
  return [...setList(dynamic, stillDynamic), ...setText(folder.pyproject.option("project.version"), version)];
}

/** The modules and packages that hold the most of what is owed, outermost first. */
function enclosingNames(situation: Situation): string[] {
  const counts = new Map<string, number>();
  const files = owed(situation).filter(({ file, isOptional }) => !isOptional && !situation.wantOf(file)?.isShim);
  for (const { installed } of files) {
    const parts = installed.replace(/(?:^|\/)(?:__init__\.py|[^/]*(?<!\.py))$|\.py$/, "");
    for (const name of lineage(parts.replaceAll("/", "."))) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const most = [...counts.values()].reduce((a, b) => Math.max(a, b), 0);
  // Where no name holds everything, the one in force is as good as any.
  if (most < files.length && !situation.build.isEmpty) return [];
  return [...counts].flatMap(([name, count]) => (count === most ? name : []));
}
