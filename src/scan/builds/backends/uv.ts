import { lineage, parentName } from "../../../python/names.js";
import { isWithin, joinPath, pathWithin } from "../../paths.js";
import { emptyBuild } from "../build.js";
import { firstSet, isTrue } from "../build-file.js";
import type { Backend, BuildFolder } from "../build-folder.js";
import { Globs, isBytecode, tidyPath } from "../build-globs.js";

export function uvOptions({ pyproject }: Pick<BuildFolder, "pyproject">) {
  const option = (key: string) => pyproject.option("tool.uv.build-backend", key);
  return {
    names: option("module-name"),
    root: option("module-root"),
    namespace: option("namespace"),
    sourceInclude: option("source-include"),
    sourceExclude: option("source-exclude"),
    wheelExclude: option("wheel-exclude"),
  };
}

/** An exclusion matches at any depth unless it starts with a slash. In a wheel such a one takes no folder's content along. */
export function uvExclusions(patterns: string[], target: "wheel" | "sdist"): (file: string) => boolean {
  const anchored = new Globs(patterns.flatMap((pattern) => (pattern.startsWith("/") ? pattern.slice(1) : [])));
  const floating = new Globs(patterns.flatMap((pattern) => (pattern.startsWith("/") ? [] : `**/${pattern}`)));
  return (file) => floating.covers(file) || (target === "wheel" ? anchored.matches(file) : anchored.covers(file));
}

/** uv ships the packages that it is told, whole, from one root. */
export const uv: Backend = (folder) => {
  const options = uvOptions(folder);
  const { place } = firstSet(options.names, folder.name);
  const root = tidyPath(options.root.values[0] ?? "src");
  const isNamespace = isTrue(options.namespace);
  const inferred = (folder.name.values[0] ?? "").toLowerCase().replace(/(?!-stubs$)[-_.]+/g, "_");
  const names = options.names.setting ? options.names.values : [inferred];
  const homeOf = (name: string) => joinPath(root, name.replaceAll(".", "/"));
  for (const name of names) {
    const hasInit = folder.isPackage(homeOf(name)) || folder.isFile(`${homeOf(name)}/__init__.pyi`);
    if (isNamespace ? !folder.isFolder(homeOf(name)) : !hasInit)
      return emptyBuild("uv", place, `uv finds no package at ${homeOf(name)}`);
    const outer = isNamespace ? undefined : lineage(parentName(name)).find((above) => folder.isPackage(homeOf(above)));
    if (outer) return emptyBuild("uv", place, `uv allows no __init__.py in ${homeOf(outer)}, above ${name}`);
  }
  const homes = names.map(homeOf);
  const included = new Globs(options.sourceInclude.values);
  const leavesOutOfSdist = uvExclusions(options.sourceExclude.values, "sdist");
  const leavesOutOfWheel = uvExclusions([...options.sourceExclude.values, ...options.wheelExclude.values], "wheel");
  const isOwn = (file: string) => homes.some((home) => isWithin(file, home));
  return {
    backend: "uv",
    place,
    inferred: "",
    installs: (file) =>
      isOwn(file) && !isBytecode(file) && !leavesOutOfWheel(file) ? pathWithin(file, root) : undefined,
    archives: (file) => (isOwn(file) || included.matches(file)) && !isBytecode(file) && !leavesOutOfSdist(file),
    isEmpty: false,
    faults: [],
  };
};
