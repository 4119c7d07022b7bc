import { fnmatcher } from "../../../scan/builds/build-globs.js";
import { entriesOf, SetuptoolsOptions } from "../../../scan/builds/setuptools/options.js";
import { Packages } from "../../../scan/builds/setuptools/packages.js";
import { foldersAbove, isWithin, pathWithin } from "../../../scan/paths.js";
import { groups } from "../../note.js";
import type { Situation } from "../build-gaps.js";
import { type Aim, cover, filesOf, narrowed } from "../cover.js";
import { addLines, addTo, type Repair, setList } from "../edits/repair-steps.js";
import { looseModuleRepairs, packageRepairs } from "./setuptools-packages.js";
import { versionAttributeRepair } from "./version-source.js";

export function* setuptoolsRepairs(situation: Situation): Iterable<Repair> {
  const { folder, gaps } = situation;
  const options = new SetuptoolsOptions(folder);
  const packages = new Packages(folder, options);
  const data = filesOf(gaps.lost).filter((file) => !file.endsWith(".py"));
  const listed = (key: string, files: string[], aim: Aim) => dataRepair(situation, options, packages, key, files, aim);
  const manifest = (files: string[], aim: Aim) =>
    addLines(folder.toProject("MANIFEST.in"), manifestLines(situation, files, aim));

  yield versionAttributeRepair(situation, packages);
  yield* packageRepairs(situation, options, packages);
  if (!options.has("package-data") && folder.exists("MANIFEST.in")) yield manifest(data, "archive");
  yield listed("package-data", data, "install");
  yield narrowedExclusions(situation, options, packages, data);
  yield* looseModuleRepairs(situation, options);
  // Python files in a folder of data, such as templates, are data too.
  yield listed("package-data", filesOf(gaps.lost.filter(({ isOptional }) => !isOptional)), "install");
  const compiled = folder.file("setup.py").option("cythonize.module-list");
  if (compiled.values.length > 0 && gaps.uncompiled.length > 0)
    yield setList(compiled, [...compiled.values.filter((pattern) => folder.holdsMatch(pattern)), ...gaps.uncompiled]);
  yield manifest(gaps.lostFromSdist, "archive");
  if (folder.exists("MANIFEST.in"))
    yield manifest(
      gaps.gained.filter((file) => !file.endsWith(".py") && !situation.wantOf(file)?.isArchived),
      "leaveOutOfBoth",
    );
  yield listed(
    "exclude-package-data",
    gaps.gained.filter((file) => !file.endsWith(".py")),
    "leaveOutOfWheel",
  );
  yield listed("exclude-package-data", gaps.gained, "leaveOutOfWheel");
  yield manifest(gaps.gainedInSdist, "leaveOutOfSdist");
}

/** Lists files under the nearest package that is built. */
function dataRepair(
  situation: Situation,
  options: SetuptoolsOptions,
  packages: Packages,
  key: string,
  files: string[],
  aim: Aim,
): Repair {
  const ownerOf = (file: string) =>
    foldersAbove(file).findLast((above) => packages.packageAt(above) !== undefined) ?? "";
  return groups(files, ownerOf).flatMap((group) => {
    const base = ownerOf(group[0]);
    const name = packages.packageAt(base);
    // `**` needs setuptools 62.3, so each folder gets patterns of its own.
    return name ? addTo(options.get(key, name), cover(situation, group, aim, { base, only: "globs" })) : [];
  });
}

function narrowedExclusions(
  situation: Situation,
  options: SetuptoolsOptions,
  packages: Packages,
  files: string[],
): Repair {
  return entriesOf(options.get("exclude-package-data")).flatMap(({ key, option }) => {
    const base = packages.folderOf(key);
    const matcherOf = (pattern: string) => {
      const matches = fnmatcher([pattern]);
      return (file: string) => key !== "" && isWithin(file, base) && matches(pathWithin(file, base));
    };
    return narrowed(situation, option, files, { aim: "leaveOutOfWheel", matcherOf, base, only: "globs" });
  });
}

/** `MANIFEST.in` has no way to quote a space. */
function manifestLines(situation: Situation, files: string[], aim: Aim): string[] {
  const [forFolder, forFiles] = aim === "archive" ? ["graft", "include"] : ["prune", "exclude"];
  const patterns = cover(situation, files, aim, { folderSuffix: "/" }).map((pattern) => pattern.replace(/[\s#]/g, "?"));
  return patterns.map((pattern) =>
    pattern.endsWith("/") ? `${forFolder} ${pattern.slice(0, -1)}` : `${forFiles} ${pattern}`,
  );
}
