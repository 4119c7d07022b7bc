import { isWithin } from "../../paths.js";
import { emptyBuild } from "../build.js";
import { firstSet, type Option } from "../build-file.js";
import type { Backend, BuildFolder } from "../build-folder.js";
import { isBytecode, tidyPath } from "../build-globs.js";
import { manifestVerdicts } from "../setuptools/manifest.js";

export function pbrPackages(folder: BuildFolder): Option {
  return folder.file("setup.cfg").option("files.packages");
}

/** It takes each listed name as a path, and passes over one that is no folder. Without a list, the project's name is one. */
export function pbrFolders(folder: BuildFolder): string[] {
  const { values } = firstSet(pbrPackages(folder), folder.name);
  return values.map(tidyPath).filter((path) => folder.isFolder(path));
}

/** pbr archives all that git tracks, and installs what of that lies in its packages. */
export const pbr: Backend = (folder) => {
  const { place } = firstSet(pbrPackages(folder), folder.name);
  const homes = pbrFolders(folder);
  if (homes.length === 0) return emptyBuild("pbr", place, "pbr finds no package folder");
  const verdictOn = manifestVerdicts(folder.file("MANIFEST.in"));
  const archives = (file: string) => !isBytecode(file) && (verdictOn(file) ?? !folder.isIgnored(file));
  const isOwn = (file: string) => homes.some((home) => isWithin(file, home));
  return {
    backend: "pbr",
    place,
    inferred: homes.join(),
    installs: (file) => (isOwn(file) && (file.endsWith(".py") || archives(file)) ? file : undefined),
    archives,
    isEmpty: false,
    faults: [],
  };
};
