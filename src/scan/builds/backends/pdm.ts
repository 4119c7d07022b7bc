import { foldersAbove, isWithin, joinPath, pathWithin } from "../../paths.js";
import { firstSet } from "../build-file.js";
import type { Backend, BuildFolder } from "../build-folder.js";
import { Globs, isBytecode, tidyPath } from "../build-globs.js";

export function pdmOptions({ pyproject }: Pick<BuildFolder, "pyproject">) {
  const option = (key: string) => firstSet(pyproject.option("tool.pdm", key), pyproject.option("tool.pdm.build", key));
  return {
    includes: option("includes"),
    excludes: option("excludes"),
    sourceIncludes: option("source-includes"),
    root: option("package-dir"),
    versionPath: pyproject.option("tool.pdm.version.path"),
  };
}

/** What PDM selects once its defaults are filled in: every top-level package, or else every top-level module. */
export function pdmSelection(folder: BuildFolder) {
  const options = pdmOptions(folder);
  const [listed, excludes] = [options.includes.values, options.excludes.values];
  const usesSource =
    listed.length === 0
      ? folder.isFolder("src")
      : listed.some((path) => isWithin(tidyPath(path), "src")) && !excludes.some((path) => tidyPath(path) === "src");
  const root = tidyPath(options.root.values[0] ?? (usesSource ? "src" : ""));
  const isPackage = (path: string) =>
    folder.isFolder(path) &&
    (folder.isPackage(path) || (path.endsWith("-stubs") && folder.isFile(`${path}/__init__.pyi`)));
  const paths = listed.length > 0 ? [] : folder.namesIn(root).map((name) => joinPath(root, name));
  const packages = paths.filter(isPackage);
  const includes = listed.length > 0 ? listed : packages.length > 0 ? packages : [joinPath(root, "*.py")];
  const sourceIncludes = options.sourceIncludes.values.length > 0 ? options.sourceIncludes.values : ["tests"];
  return { root, includes, excludes, sourceIncludes };
}

export const pdm: Backend = (folder) => {
  const { root, includes, excludes, sourceIncludes } = pdmSelection(folder);
  const inWheel = selector([...includes, ...sourceIncludes], [...excludes, ...sourceIncludes]);
  const installed = (file: string) => (isWithin(file, root) ? pathWithin(file, root) : file);
  const readsVersion = folder.pyproject.option("tool.pdm.version.source").values[0] !== "scm";
  return {
    backend: "pdm",
    place: firstSet(pdmOptions(folder).includes, folder.pyproject.option("build-system.build-backend")).place,
    inferred: [root, ...includes].join(),
    installs: (file) => (inWheel(file) ? installed(file) : undefined),
    archives: selector([...includes, ...sourceIncludes], excludes),
    isEmpty: false,
    faults: readsVersion ? folder.versionFaults(pdmOptions(folder).versionPath) : [],
  };
};

/** Longer patterns weigh more, and then those with fewer wildcards. */
function weightOf(pattern: string): number {
  const parts = tidyPath(pattern).split("/");
  return parts.reduce((weight, part) => weight + 100 - (part === "**" ? 2 : Number(/[*?[]/.test(part))), 0);
}

/** The weights of the patterns that match a path. */
function weigher(patterns: string[]): (path: string, isFolder: boolean) => number[] {
  const weighed = patterns.map((pattern) => ({
    globs: new Globs([pattern, pattern.replace(/\/\*\*$/, "")], true),
    weight: weightOf(pattern),
    needsFolder: pattern.endsWith("/"),
  }));
  return (path, isFolder) =>
    weighed.flatMap(({ globs, weight, needsFolder }) =>
      (isFolder || !needsFolder) && globs.matches(path) ? weight : [],
    );
}

/** Where both lists match one path the heavier pattern wins. A file that is matched itself is beyond a folder's exclusion. */
function selector(includes: string[], excludes: string[]): (file: string) => boolean {
  const [inclusions, exclusions] = [weigher(includes), weigher(excludes)];
  const verdicts = new Map<string, boolean | undefined>();
  const verdictOn = (path: string, isFolder: boolean) => {
    const [gains, losses] = [inclusions(path, isFolder), exclusions(path, isFolder)];
    if (gains.length + losses.length === 0) return undefined;
    // Of several patterns of one list PDM weighs one by chance, so a file counts only if it ships in any case.
    return gains.length > 0 && Math.min(...gains) > Math.max(0, ...losses);
  };
  const verdictOnFolder = (path: string) => {
    if (!verdicts.has(path)) verdicts.set(path, verdictOn(path, true));
    return verdicts.get(path);
  };
  return (file) => {
    if (isBytecode(file)) return false;
    const above = ["", ...foldersAbove(file)].map(verdictOnFolder);
    return verdictOn(file, false) ?? (above.includes(true) && !above.includes(false));
  };
}
