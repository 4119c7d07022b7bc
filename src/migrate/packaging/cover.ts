import { posix } from "node:path";
import type { Option } from "../../scan/builds/build-file.js";
import { isBytecode } from "../../scan/builds/build-globs.js";
import { baseName, foldersAbove, isWithin, joinPath, parentPath, pathWithin } from "../../scan/paths.js";
import { literalPattern } from "../../scan/wildcards.js";
import { groups } from "../note.js";
import type { Lost, Situation } from "./build-gaps.js";
import { type Repair, setList } from "./edits/repair-steps.js";
import type { Want } from "./wants.js";

/** What a new pattern is for, and so which other files it may match. */
export const AIMS = {
  install: (want: Want) => want.installed !== undefined,
  archive: (want: Want) => want.isArchived,
  leaveOutOfWheel: (want: Want) => want.installed === undefined,
  leaveOutOfSdist: (want: Want) => !want.isArchived,
  leaveOutOfBoth: (want: Want) => want.installed === undefined && !want.isArchived,
  archiveOnly: (want: Want) => want.installed === undefined && want.isArchived,
};

export type Aim = keyof typeof AIMS;

export interface CoverOptions {
  /** The patterns count from this folder. */
  base?: string;
  /** How a whole folder is written. */
  folderSuffix?: string;
  /** For a list that takes no wildcards, or one that takes no folders. */
  only?: "paths" | "globs";
}

/** Few patterns that match these files, and no file that the aim does not fit. */
export function cover(situation: Situation, files: readonly string[], aim: Aim, options: CoverOptions = {}): string[] {
  const { base = "", folderSuffix = "", only } = options;
  const verdicts = new Map<string, boolean>();
  /** Whether all files of a folder that pass a test fit. */
  const allFit = (folder: string, kind: string, isMatched: (file: string) => boolean) => {
    const key = `${folder}\0${kind}`;
    if (!verdicts.has(key))
      verdicts.set(
        key,
        [...situation.folder.filesUnder(folder)].every((file) => !isMatched(file) || fits(situation, file, aim)),
      );
    return verdicts.get(key);
  };
  const written = (path: string) =>
    only === "paths" ? pathWithin(path, base) : literalPattern(pathWithin(path, base));
  const isExclusion = aim.startsWith("leaveOut");
  const widest = (file: string) =>
    foldersAbove(file).find((above) => above !== base && isWithin(above, base) && allFit(above, "", () => true)) ??
    file;
  /** What is taken in is no wider than it must be, since files that come later would ship too. */
  const byFolder = (group: [string, ...string[]]) => {
    const holdsAll = (path: string) => group.every((file) => isWithin(file, path));
    const path = isExclusion ? widest(group[0]) : ([...foldersAbove(group[0]), group[0]].findLast(holdsAll) ?? "");
    return written(path) + (path === group[0] ? "" : folderSuffix);
  };
  const byType = ([first, ...others]: [string, ...string[]]) => {
    const [folder, suffix] = [parentPath(first), posix.extname(first)];
    const isAlike = (file: string) => parentPath(file) === folder && file.endsWith(suffix);
    const isWorthIt =
      suffix !== "" &&
      (others.length > 0 || suffix !== ".py") &&
      [first, ...others].every((file) => baseName(file)[0] !== ".");
    return isWorthIt && allFit(folder, suffix, isAlike)
      ? joinPath(written(folder), `*${suffix}`)
      : [first, ...others].map(written);
  };
  const sorted = files.toSorted();
  const folders = only === "globs" ? undefined : groups(sorted, widest).map(byFolder);
  if (folders && only === "paths") return folders;
  const types = groups(sorted, (file) => `${parentPath(file)}/${posix.extname(file)}`).flatMap(byType);
  return folders && folders.length < types.length + Number(isExclusion) ? folders : types;
}

function fits({ wantOf }: Situation, file: string, aim: Aim): boolean {
  const want = wantOf(file);
  return !want || isBytecode(file) || AIMS[aim](want);
}

/** Each exclusion that hits one of `files` gives way to patterns for just what it must go on excluding. */
export function narrowed(
  situation: Situation,
  option: Option,
  files: readonly string[],
  { aim, matcherOf, spell = (pattern) => pattern, ...options }: CoverOptions & Narrowing,
): Repair {
  const patterns = option.values.flatMap((pattern) => {
    const matches = matcherOf(pattern);
    if (!files.some(matches)) return pattern;
    const excluded = situation.files().filter((file) => matches(file) && fits(situation, file, aim));
    return cover(situation, excluded, aim, options).map(spell);
  });
  return setList(option, patterns);
}

interface Narrowing {
  aim: Aim;
  matcherOf(pattern: string): (file: string) => boolean;
  spell?(pattern: string): string;
}

export function filesOf(lost: readonly Lost[]): string[] {
  return lost.map(({ file }) => file);
}

/** The folder that stands for `site-packages`, and the top-level package or module in it. Undefined for a file that is renamed on its way. */
export function topOf({ file, installed }: Lost): { root: string; top: string } | undefined {
  if (!`/${file}`.endsWith(`/${installed}`)) return undefined;
  const root = file.slice(0, Math.max(0, file.length - installed.length - 1));
  return { root, top: joinPath(root, installed.split("/")[0] ?? "") };
}

export function topsOf(lost: readonly Lost[]): string[] {
  return [...new Set(lost.flatMap((each) => topOf(each)?.top ?? []))].sort();
}

/** Every file that the wheel must hold. */
export function owed({ files, wantOf }: Situation): Lost[] {
  return files().flatMap((file) => {
    const { installed, isOptional = false } = wantOf(file) ?? {};
    return installed ? { file, installed, isOptional } : [];
  });
}
