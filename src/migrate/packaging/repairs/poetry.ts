import { lineEndOf } from "../../../formats/lines.js";
import {
  inferredPoetryEntries,
  isLivePoetryEntry,
  type PoetryEntry,
  poetryEntries,
} from "../../../scan/builds/backends/poetry.js";
import type { BuildFile } from "../../../scan/builds/build-file.js";
import { Globs, tidyPath } from "../../../scan/builds/build-globs.js";
import { isWithin, joinPath, pathWithin } from "../../../scan/paths.js";
import { groups } from "../../note.js";
import type { Situation } from "../build-gaps.js";
import { cover, filesOf, topOf } from "../cover.js";
import { endOfLine, inserted, replaced, withMemberAfter, withoutMember } from "../edits/list-members.js";
import { withNewSetting } from "../edits/new-settings.js";
import { addTo, type Repair } from "../edits/repair-steps.js";

type Key = "packages" | "include";

export function* poetryRepairs(situation: Situation): Iterable<Repair> {
  const { folder, gaps, wantOf } = situation;
  const { pyproject } = folder;
  if (gaps.lost.length + gaps.faults.length > 0) yield* newPackages(situation);
  const forced = (files: string[], formats: string[], aim: "install" | "archive") =>
    cover(situation, files, aim).flatMap((pattern) =>
      entryStep(pyproject, "include", undefined, { pattern, from: "", to: "", formats }),
    );
  yield forced(filesOf(gaps.lost), ["sdist", "wheel"], "install");
  yield forced(gaps.lostFromSdist, ["sdist"], "archive");
  // `exclude` holds for both formats, and `include` takes a file back for one.
  const excluded = addTo(
    pyproject.option("tool.poetry.exclude"),
    cover(situation, [...gaps.gained, ...gaps.gainedInSdist], "leaveOutOfWheel"),
  );
  const included = new Globs(poetryEntries(pyproject, "include").map(({ pattern }) => pattern));
  const archived = gaps.gained.filter((file) => wantOf(file)?.isArchived && !included.covers(file));
  yield [...excluded, ...forced(archived, ["sdist"], "archive")];
}

/** First the new top-level packages whole, and then no more than what is missing. */
function* newPackages(situation: Situation): Iterable<Repair> {
  const { folder, gaps } = situation;
  const listed = poetryEntries(folder.pyproject, "packages");
  const present = listed.length > 0 ? listed : inferredPoetryEntries(folder);
  const live = present.filter((entry) => isLivePoetryEntry(folder, entry));
  const placed = gaps.lost.flatMap((lost) => {
    const found = topOf(lost);
    return found ? { ...found, file: lost.file } : [];
  });
  const entry = (from: string, pattern: string): PoetryEntry => ({ pattern, from, to: "", formats: [] });
  const tops = groups(placed, ({ top }) => top).map(([{ root, top }]) => entry(root, pathWithin(top, root)));
  const outside = live.filter((old) => !tops.some((top) => isWithin(pathOf(old), pathOf(top))));
  yield setEntries(folder.pyproject, listed, [...outside, ...tops]);
  const exact = groups(placed, ({ root }) => root).flatMap((group) =>
    cover(
      situation,
      group.map(({ file }) => file),
      "install",
      { base: group[0].root },
    ).map((pattern) => entry(group[0].root, pattern)),
  );
  yield setEntries(folder.pyproject, listed, [...live, ...exact]);
}

function pathOf({ from, pattern }: PoetryEntry): string {
  return tidyPath(joinPath(from, pattern));
}

function isSame(a: PoetryEntry, b: PoetryEntry): boolean {
  return a.pattern === b.pattern && a.from === b.from;
}

function setEntries(file: BuildFile, listed: PoetryEntry[], wanted: PoetryEntry[]): Repair {
  const surplus = listed.filter((old) => !wanted.some((entry) => isSame(old, entry)));
  const missing = wanted.filter((entry) => !listed.some((old) => isSame(old, entry)));
  return [
    ...missing.flatMap((entry, index) => entryStep(file, "packages", surplus[index], entry)),
    ...surplus.slice(missing.length).flatMap((old) => entryStep(file, "packages", old, undefined)),
  ];
}

function fieldsOf(key: Key, { pattern, from, formats }: PoetryEntry): string[] {
  const fields = {
    [key === "packages" ? "include" : "path"]: pattern,
    from,
    format: formats.length > 1 ? formats : formats[0],
  };
  return Object.entries(fields).flatMap(([name, value]) =>
    value ? `${name} = ${JSON.stringify(value).replaceAll('","', '", "')}` : [],
  );
}

/** Adds, replaces or removes an entry, which is an inline table or has a header, as its fellows do. */
function entryStep(
  { path }: BuildFile,
  key: Key,
  old: PoetryEntry | undefined,
  entry: PoetryEntry | undefined,
): Repair {
  const apply = (file: BuildFile) => {
    const { text } = file;
    const { setting, keys } = file.option("tool.poetry", key);
    const entries = poetryEntries(file, key);
    const hasHeaders = setting && !setting.isList;
    const end = lineEndOf(text);
    const fields = entry ? fieldsOf(key, entry) : [];
    const literal = hasHeaders ? [`[[tool.poetry.${key}]]`, ...fields].join(end) : `{ ${fields.join(", ")} }`;
    const outdated = old && entries.find((each) => isSame(each, old))?.written;
    const last = entries.at(-1)?.written?.span;
    if (outdated && !entry) return withoutMember(file, outdated.span);
    if (outdated && entry?.from === old.from && old.formats.length === 0)
      return replaced(text, outdated.item, entry.pattern);
    if (outdated) return replaced(text, outdated.span, literal);
    if (!setting) return withNewSetting(file, keys, `[${literal}]`);
    if (!last) return inserted(text, setting.span.start + 1, literal);
    return hasHeaders
      ? inserted(text, endOfLine(text, last.end), end + end + literal)
      : withMemberAfter(file, last, literal);
  };
  return [{ path, apply }];
}
