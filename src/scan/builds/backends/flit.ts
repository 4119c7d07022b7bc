import { isWithin, joinPath, pathWithin } from "../../paths.js";
import { emptyBuild, type Fault, type Place } from "../build.js";
import { firstSet } from "../build-file.js";
import type { Backend, BuildFolder } from "../build-folder.js";
import { Globs, isBytecode } from "../build-globs.js";

export function flitOptions({ pyproject }: Pick<BuildFolder, "pyproject">) {
  return {
    module: firstSet(pyproject.option("tool.flit.metadata.module"), pyproject.option("tool.flit.module.name")),
    include: pyproject.option("tool.flit.sdist.include"),
    exclude: pyproject.option("tool.flit.sdist.exclude"),
  };
}

export function flitModuleName(folder: BuildFolder): string {
  return flitOptions(folder).module.values[0] ?? (folder.name.values[0] ?? "").replace(/-(?!stubs$)/g, "_");
}

/** Flit ships one module or package, whole, from the folder itself or from `src`. */
export const flit: Backend = (folder) => {
  const { module, include, exclude } = flitOptions(folder);
  const { place } = firstSet(module, folder.name);
  const name = flitModuleName(folder);
  const found = ["", "src"].flatMap((root) => {
    const path = joinPath(root, name.replaceAll(".", "/"));
    return [folder.isFolder(path) && path, folder.isFile(`${path}.py`) && `${path}.py`].flatMap((home) =>
      home ? { root, home } : [],
    );
  });
  const [only] = found;
  if (!only || found.length > 1)
    return emptyBuild("flit", place, `Flit finds ${only ? "two modules" : "no module"} ${name}`);
  const { root, home } = only;
  const [included, excluded] = [new Globs(include.values, true), new Globs(exclude.values, true)];
  const isOwn = (file: string) => isWithin(file, home) && !isBytecode(file);
  return {
    backend: "flit",
    place,
    inferred: home,
    installs: (file) => (isOwn(file) ? pathWithin(file, root) : undefined),
    archives: (file) => (isOwn(file) || included.covers(file)) && !excluded.covers(file),
    isEmpty: false,
    faults: [...metadataFaults(folder, home, place), ...nameFaults(folder, name)],
  };
};

/** Flit reads the version from a few files of the package, and otherwise imports it, with no dependency installed. */
function metadataFaults(folder: BuildFolder, home: string, place: Place): Fault[] {
  const { pyproject } = folder;
  const dynamic = pyproject.has("tool.flit.metadata") ? ["version"] : pyproject.option("project.dynamic").values;
  const main = folder.isFile(home) ? home : `${home}/__init__.py`;
  const files = [main, ...["version", "_version", "__version__"].map((name) => `${home}/${name}.py`)];
  const faults: [key: string, setting: string, isMet: boolean, message: string][] = [
    [
      "version",
      "version",
      files.some((file) => folder.textOf(file).includes("__version__")),
      `${main} gives Flit no version`,
    ],
    [
      "version",
      "plain version",
      files.some((file) => folder.holdsVersion(file)),
      `Flit must import ${main} for its version`,
    ],
    ["description", "description", /^[ru]?["']/im.test(folder.textOf(main)), `${main} gives Flit no description`],
  ];
  return faults.flatMap(([key, setting, isMet, message]) =>
    isMet || !dynamic.includes(key) ? [] : { ...place, setting, message },
  );
}

function nameFaults({ pyproject }: BuildFolder, name: string): Fault[] {
  const { setting, values, place } = pyproject.option("project.import-names");
  if (!setting || values.map((value) => value.split(";")[0]?.trim()).join() === name) return [];
  return [{ ...place, setting: "import-names", message: `import-names must be ${name} alone` }];
}
