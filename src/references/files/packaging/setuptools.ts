import { posix } from "node:path";
import { spansOf } from "../../../formats/lines.js";
import type { Scalar } from "../../../formats/setting.js";
import { isWithinName } from "../../../python/names.js";
import type { BuildFile, Option } from "../../../scan/builds/build-file.js";
import { entriesOf, packageFolders, setuptoolsOption } from "../../../scan/builds/setuptools/options.js";
import type { Reading } from "../reading.js";
import { findName } from "../written-names.js";
import { builtName, builtPath, findInItem, type ItemFinder } from "./items.js";

const PATH_SETTINGS =
  "packages.find.where packages.inside.where scripts script-files license-files ext-modules.sources ext-modules.depends ext-modules.include-dirs use-scm-version.write-to use-scm-version.version-file".split(
    " ",
  );
const NAME_SETTINGS = "ext-modules.name ext-package test-suite".split(" ");
const PATTERN_SETTINGS = "packages.find.include packages.find.exclude packages.prefix namespace-packages".split(" ");

/** What setuptools is told, in any of its three files. */
export function findInSetuptools(reading: Reading, file: BuildFile): void {
  const folder = posix.dirname(reading.file);
  const option = (key: string) => setuptoolsOption(file, key);
  const find = (items: Scalar[], finder: ItemFinder) => {
    for (const item of items) findInItem(reading, file, item, finder);
  };
  const itemsOf = (keys: string[]) =>
    keys.flatMap((key) => file.all(option(key).keys.join(".")).flatMap(({ items }) => items));
  const placesOf = placeFinder(folder, option("package-dir"), option("packages.find.where").values);
  const pattern = builtName({ role: "scope", placesOf });

  // The distribution may well have a module's name.
  find(file.format === "python" ? itemsOf(["name"]) : [], () => {});
  find(itemsOf(["packages", "py-modules"]), builtName({ role: "scope", placesOf, isRequired: true }));
  find([...itemsOf(PATTERN_SETTINGS), ...file.option("files.packages").items], pattern);
  find(itemsOf(NAME_SETTINGS), builtName({ role: "name", placesOf }));
  const copied =
    file.format === "python"
      ? file.all("cythonize.module-list")
      : entriesOf(option("data-files")).map((entry) => entry.option);
  find([...itemsOf(PATH_SETTINGS), ...copied.flatMap(({ items }) => items)], builtPath(folder));
  for (const { key, option: entry } of ["package-data", "exclude-package-data"].flatMap((table) =>
    entriesOf(option(table)),
  )) {
    const base = key === "" ? undefined : placesOf(key).find((path) => reading.project.exists(path));
    find(keyOf(entry), pattern);
    find(entry.items, base ? builtPath(base, { staysInside: true }) : () => {});
  }
  const folders = option("package-dir");
  const pairs =
    file.format === "ini"
      ? iniPairs(reading, folders)
      : entriesOf(folders).map(({ option }) => [keyOf(option), option.items]);
  for (const [names = [], paths = []] of pairs) {
    find(names, pattern);
    find(paths, builtPath(folder));
  }
  if (file.format === "python")
    find(
      [file.option("entry-points"), ...file.under("entry-points")].flatMap(({ items }) => items),
      findEntryPoints,
    );
}

function keyOf({ setting }: Option): Scalar[] {
  return setting?.keys.slice(-1) ?? [];
}

/** The file at hand may leave the root to another, so the usual ones count too. */
function placeFinder(folder: string, table: Option, searched: string[]): (name: string) => string[] {
  const folders = [...packageFolders(table)];
  return (name) => {
    const bases = [...folders, ...[...searched, "", "src"].map((root) => ["", root] as const)];
    return bases.flatMap(([outer, path]) =>
      outer === "" || isWithinName(name, outer)
        ? posix.join(folder, path, name.slice(outer.length).replaceAll(".", "/"))
        : [],
    );
  };
}

/** The two sides of each `name = folder`. */
function iniPairs(reading: Reading, { setting }: Option): Scalar[][][] {
  return (setting?.values ?? []).flatMap((line) =>
    [...spansOf(/[^,]*=[^,]*/g, reading.text, line)].map((pair) => {
      const equals = reading.text.indexOf("=", pair.start);
      const sides = [
        { start: pair.start, end: equals },
        { start: equals + 1, end: pair.end },
      ];
      return sides.map((side) =>
        [...spansOf(/\S+/g, reading.text, side)].map((word) => ({ ...word, text: reading.slice(word), quote: "" })),
      );
    }),
  );
}

const findEntryPoints: ItemFinder = (reading, span) => {
  for (const target of spansOf(/=[ \t]*([\w.:]+)/g, reading.text, span)) findName(reading, target, "entry-point");
};
