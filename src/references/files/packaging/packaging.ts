import { posix } from "node:path";
import type { Scalar } from "../../../formats/setting.js";
import type { Source, Span } from "../../../python/source.js";
import { flitOptions } from "../../../scan/builds/backends/flit.js";
import { hatchPrefix } from "../../../scan/builds/backends/hatch.js";
import { pdmOptions } from "../../../scan/builds/backends/pdm.js";
import { poetryEntries } from "../../../scan/builds/backends/poetry.js";
import { uvOptions } from "../../../scan/builds/backends/uv.js";
import { BuildFile, isBuildFile, type Option } from "../../../scan/builds/build-file.js";
import type { Findings } from "../findings.js";
import { Reading } from "../reading.js";
import type { Surroundings } from "../surroundings.js";
import { builtName, builtPath, findInItem, type ItemFinder } from "./items.js";
import { findInSetuptools } from "./setuptools.js";

/** Some items, and what they are. */
type Group = [items: Scalar[], finder: ItemFinder];

/** How many arguments of each command of `MANIFEST.in` are paths. The others match at any depth. */
const PATH_ARGUMENTS = new Map([
  ["include", Infinity],
  ["exclude", Infinity],
  ["graft", 1],
  ["prune", 1],
  ["recursive-include", 1],
  ["recursive-exclude", 1],
]);

/** The settings that say what a build ships. It runs before the passes that know less of them. */
export function findInPackaging(reading: Reading): void {
  if (!isBuildFile(reading.file)) return;
  const file = new BuildFile(reading.file, reading.text);
  const folder = posix.dirname(reading.file);
  const groups =
    file.format === "manifest"
      ? manifestGroups(file, folder)
      : file.format === "toml"
        ? [...hatchGroups(file, folder), ...backendGroups(file, folder, reading.project)]
        : [];
  for (const [items, finder] of groups) for (const item of items) findInItem(reading, file, item, finder);
  if (file.format !== "manifest") findInSetuptools(reading, file);
}

/** Offsets count in the script's text, as in any other file. */
export interface ScriptFindings extends Findings {
  inBytes(span: Span): Span;
  /** Whether a span of bytes touches a setting of the build, where a string can be nothing else. */
  holds(span: Span): boolean;
}

/** The references in the arguments of `setup()`. */
export function findInSetupScript(path: string, source: Source, project: Surroundings): ScriptFindings {
  const reading = new Reading(path, source.text, project, "configuration");
  findInPackaging(reading);
  const offsetOf = (index: number) => Buffer.byteLength(reading.text.slice(0, index));
  const indexOf = (offset: number) => source.slice(0, offset).length;
  return {
    ...reading.finish(),
    inBytes: ({ start, end }) => ({ start: offsetOf(start), end: offsetOf(end) }),
    holds: ({ start, end }) => reading.isSettled({ start: indexOf(start), end: indexOf(end) }),
  };
}

function itemsOf(...options: Option[]): Scalar[] {
  return options.flatMap(({ items }) => items);
}

function manifestGroups({ settings }: BuildFile, folder: string): Group[] {
  return settings.flatMap(({ keys, values }): Group[] => {
    const count = PATH_ARGUMENTS.get(keys[0]?.text ?? "") ?? 0;
    return [
      [values.slice(0, count), builtPath(folder)],
      [[...keys, ...values.slice(count)], () => {}],
    ];
  });
}

function hatchGroups(file: BuildFile, folder: string): Group[] {
  return file.under(`${hatchPrefix(file)}build`).flatMap(({ keys, items, setting }): Group[] => {
    const [table = "", key = ""] = keys.slice(-2);
    const source: Group = [setting?.keys.slice(-1) ?? [], builtPath(folder)];
    // A copy goes to a place in the wheel, which follows the package that it lies in.
    if (/^(?:force-include|sources)$/.test(table)) return [source, [items, installedPath]];
    if (/^shared-(?:data|scripts)$/.test(table)) return [source, [items, () => {}]];
    const isPath = /^(?:packages|only-include|include|exclude|artifacts|sources|dev-mode-dirs)$/.test(key);
    return isPath ? [[items, builtPath(folder, { floats: key === "exclude" })]] : [];
  });
}

const installedPath: ItemFinder = (reading, span) => {
  const placesOf = (name: string) => [reading.project.name(name)?.path?.replace(/\.[^/]*$/, "") ?? ""];
  builtName({ role: "name", placesOf, isPath: true })(reading, span);
};

function backendGroups(pyproject: BuildFile, folder: string, { exists }: Surroundings): Group[] {
  const [flit, pdm, uv] = [flitOptions({ pyproject }), pdmOptions({ pyproject }), uvOptions({ pyproject })];
  const placesOf = (name: string) =>
    ["", "src", ...uv.root.values].map((root) => posix.join(folder, root, name.replaceAll(".", "/")));
  const poetry = [...poetryEntries(pyproject, "packages"), ...poetryEntries(pyproject, "include")];
  const pdmRoot = posix.join(folder, pdm.root.values[0] ?? (exists(posix.join(folder, "src")) ? "src" : ""));
  const roots = [pdm.root, uv.root, ...pyproject.all("tool.poetry.packages.from")];
  return [
    [itemsOf(flit.module, uv.names), builtName({ role: "scope", placesOf, isRequired: true })],
    [
      itemsOf(
        flit.include,
        flit.exclude,
        pdm.includes,
        pdm.excludes,
        pdm.sourceIncludes,
        uv.sourceInclude,
        pyproject.option("tool.poetry.exclude"),
        ...roots,
      ),
      builtPath(folder),
    ],
    [itemsOf(pyproject.option("tool.pdm.version.write-to")), builtPath(pdmRoot)],
    [itemsOf(uv.sourceExclude, uv.wheelExclude), builtPath(folder, { floats: true })],
    ...poetry.map(
      ({ written, from }): Group => [
        written ? [written.item] : [],
        builtPath(posix.join(folder, from), { staysInside: true }),
      ],
    ),
    ...pyproject.under("tool.polylith.bricks").flatMap(({ setting, items }): Group[] => [
      [setting?.keys.slice(-1) ?? [], builtPath(folder)],
      [items, installedPath],
    ]),
  ];
}
