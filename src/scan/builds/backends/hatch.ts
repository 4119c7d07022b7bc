import { IgnoreRules } from "../../ignore-rules.js";
import { baseName, foldersAbove, isOutside, isWithin, joinPath, parentPath, pathWithin } from "../../paths.js";
import { emptyBuild, type Fault } from "../build.js";
import { type BuildFile, isTrue, type Option } from "../build-file.js";
import type { Backend, BuildFolder } from "../build-folder.js";
import { isTame, tidyPath } from "../build-globs.js";

export type HatchTarget = "wheel" | "sdist";

const NEVER_SHIPPED =
  /(?:^|\/)(?:(?:__pycache__|\.(?:venv|git|hg|hatch|tox|nox|pixi|(?:ruff|pytest|mypy)_cache))\/|\.DS_Store$)/;

/** Where Hatch's tables start in a file. */
export function hatchPrefix({ path }: BuildFile): string {
  return baseName(path) === "hatch.toml" ? "" : "tool.hatch.";
}

/** A table of `hatch.toml` replaces that of `pyproject.toml`. */
function tableOf(folder: BuildFolder, name: string): { file: BuildFile; table: string } {
  const file = folder.file("hatch.toml").has(name) ? folder.file("hatch.toml") : folder.pyproject;
  return { file, table: hatchPrefix(file) + name };
}

/** A target's own setting outweighs the common one. A new one goes to the target. */
export function hatchOption(folder: BuildFolder, target: HatchTarget, key: string): Option {
  const { file, table } = tableOf(folder, "build");
  const [own, common] = [file.option(`${table}.targets.${target}`, key), file.option(table, key)];
  return !file.has(own.keys.join(".")) && file.has(common.keys.join(".")) ? common : own;
}

export function hatchVersionPath(folder: BuildFolder): Option {
  const { file, table } = tableOf(folder, "version");
  return file.option(table, "path");
}

/** The list of paths that a target is made of, which may be empty. */
export function hatchPaths(folder: BuildFolder, target: HatchTarget): Option {
  const only = hatchOption(folder, target, "only-include");
  return only.values.length > 0 ? only : hatchOption(folder, target, "packages");
}

export function nestedPaths(paths: string[]): string[] {
  return paths.filter((path, index) =>
    paths.some((outer, other) => other !== index && isWithin(tidyPath(path), tidyPath(outer))),
  );
}

/** The entries of a table from one path to another. */
function pairsOf({ file, keys }: Option): [string, string][] {
  return file
    .under(keys.join("."))
    .map((entry) => [tidyPath(entry.keys.at(-1) ?? ""), tidyPath(entry.values[0] ?? "")]);
}

/** What a wheel holds when no setting says: the package, module or namespace that has the project's name. */
export function inferredHatchPath(folder: BuildFolder): string | undefined {
  const raw = (folder.name.values[0] ?? "").replace(/[^\w.]+/g, "_");
  for (const name of raw === "" ? [] : [raw, raw.toLowerCase().replace(/[_.]+/g, "_")]) {
    const own = [name, `src/${name}`].find((path) => folder.isPackage(path));
    if (own || folder.isFile(`${name}.py`)) return own ?? `${name}.py`;
    const namespaces = folder.namesIn("").filter((top) => top[0] !== "." && folder.isPackage(`${top}/${name}`));
    if (namespaces.length === 1) return namespaces[0];
  }
  return undefined;
}

/** Patterns as in `.gitignore`, except that a file's own rule outweighs those of its folders, unless they come later. */
export function hatchPatterns(patterns: string[]): (file: string) => boolean {
  const rules = new IgnoreRules(patterns.filter(isTame));
  const byFolder = new Map<string, ReturnType<IgnoreRules["ruleFor"]>>();
  const ruleAround = (folder: string) => {
    if (!byFolder.has(folder)) {
      const matching = foldersAbove(`${folder}/`).flatMap((path) => rules.ruleFor(path, true) ?? []);
      byFolder.set(folder, matching.sort((a, b) => b.line - a.line)[0]);
    }
    return byFolder.get(folder);
  };
  return (file) => {
    const [own, outer] = [rules.ruleFor(file, false), ruleAround(parentPath(file))];
    return (own && !(outer && !outer.isNegated && outer.line > own.line) ? own : outer)?.isNegated === false;
  };
}

/** Hatch reads the nearest `.gitignore` as if it stood in the build's folder, and no other. */
function gitPatterns(folder: BuildFolder): string[] {
  for (let up = "", depth = foldersAbove(`${folder.path}/`).length; depth >= 0; up += "../", depth--) {
    if (folder.isFile(`${up}.gitignore`)) return folder.textOf(`${up}.gitignore`).split(/\r\n?|\n/);
    if (folder.exists(`${up}.git`)) break;
  }
  return [];
}

function selector(folder: BuildFolder, target: HatchTarget, inferred: string[] | undefined) {
  const option = (key: string) => hatchOption(folder, target, key);
  const packages = inferred ?? option("packages").values.map(tidyPath);
  const only = option("only-include").values.length > 0 ? option("only-include").values.map(tidyPath) : packages;
  const includes = option("include").values;
  const isIncluded = includes.length > 0 ? hatchPatterns(includes) : () => inferred === undefined;
  const ignored = isTrue(option("ignore-vcs")) ? [] : gitPatterns(folder);
  const isExcluded = hatchPatterns(["*.py[cdo]", "/dist", ...ignored, ...option("exclude").values]);
  // A hook adds the file that it writes, although git ignores it.
  const written = ["hooks.vcs.version-file", "hooks.version.path"].flatMap((key) => option(key).values.map(tidyPath));
  const isArtifact = hatchPatterns([...option("artifacts").values, ...written.map((path) => `/${path}`)]);
  const needsPackage = isTrue(option("only-packages"));
  const forced = pairsOf(option("force-include"));
  const sources = [
    ...pairsOf(option("sources")),
    ...[...option("sources").values.map(tidyPath), ...packages.map(parentPath)].flatMap((path) =>
      path ? [[path, ""]] : [],
    ),
  ].sort(([a = ""], [b = ""]) => (a < b ? -1 : Number(a > b)));
  const placed = (path: string) => {
    const [from = "", to = ""] = sources.find(([source = ""]) => isWithin(path, source)) ?? [];
    return joinPath(to, pathWithin(path, from));
  };
  const isSelected = (file: string) => {
    if (isOutside(file) || (only.length > 0 && !only.some((path) => isWithin(file, path)))) return false;
    if (only.includes(file) || isArtifact(file)) return true;
    return (
      !(needsPackage && !folder.isPackage(parentPath(file))) &&
      !isExcluded(file) &&
      (only.length > 0 || isIncluded(file))
    );
  };
  return (file: string) => {
    if (NEVER_SHIPPED.test(file)) return undefined;
    const [from, to = ""] = forced.find(([source]) => isWithin(file, source)) ?? [];
    if (isSelected(file)) return placed(file);
    return from === undefined ? undefined : placed(joinPath(to, pathWithin(file, from)));
  };
}

export const hatch: Backend = (folder) => {
  const option = (key: string) => hatchOption(folder, "wheel", key);
  const chosen = ["only-include", "packages", "include"].map(option).find(({ values }) => values.length > 0);
  const { place } = chosen ?? folder.name;
  const path = chosen ? undefined : inferredHatchPath(folder);
  const forced = pairsOf(option("force-include"));
  if (!chosen && !path && forced.length === 0 && !isTrue(option("bypass-selection")))
    return emptyBuild("hatch", place, "Hatch finds no package of the project's name");
  const inSdist = selector(folder, "sdist", undefined);
  return {
    backend: "hatch",
    place,
    inferred: [path, ...gitPatterns(folder)].join(),
    installs: selector(folder, "wheel", chosen ? undefined : path ? [path] : []),
    archives: (file) => inSdist(file) !== undefined,
    isEmpty: false,
    faults: faultsOf(folder),
  };
};

function faultsOf(folder: BuildFolder): Fault[] {
  const copied = (["wheel", "sdist"] as const).flatMap((target) =>
    ["force-include", "shared-data", "shared-scripts"].map((key) => hatchOption(folder, target, key)),
  );
  const sources = copied.map((option) => ({ ...option, values: pairsOf(option).map(([source]) => source) }));
  const lists = (["wheel", "sdist"] as const).map((target) => hatchPaths(folder, target));
  const overlaps = lists.flatMap(({ values, keys, place }) =>
    nestedPaths(values).map((path) => ({ ...place, setting: keys.join("."), message: `${path} would be added twice` })),
  );
  return [...overlaps, ...folder.versionFaults(hatchVersionPath(folder)), ...folder.missingPaths(...sources)];
}
