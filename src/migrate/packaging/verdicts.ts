import { refusal } from "../../errors.js";
import { topName } from "../../python/names.js";
import type { Place, Unread } from "../../scan/builds/build.js";
import type { BuildFolder } from "../../scan/builds/build-folder.js";
import { isModelled } from "../../scan/builds/find-builds.js";
import { namedModules } from "../../scan/builds/named-modules.js";
import { baseName, isWithin, parentPath } from "../../scan/paths.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";
import type { Arrivals } from "./arrivals.js";
import { filesOf } from "./cover.js";
import type { Situation } from "./gaps.js";
import type { Original } from "./wants.js";

const SEVERAL_NAMES = "use a backend that ships several top-level names, such as Hatchling";
/** These ship whole packages, so only a change at the top level can upset them. */
const WHOLE_PACKAGE_BACKENDS = ["maturin", "scikit_build_core", "pbr", "whey"];

function note({ file, line }: Place, message: string, advice: string): Note {
  return { kind: "packaging", file, line, message, advice };
}

function listed(folder: BuildFolder, files: readonly string[]): string {
  const [first = "", ...others] = files.toSorted(
    (a, b) => Number(baseName(a) === "__init__.py") - Number(baseName(b) === "__init__.py"),
  );
  return folder.toProject(first) + (others.length > 0 ? ` and ${others.length} more` : "");
}

/** Refuses what no repair could keep in the wheel, or out of it. `isAllowed` turns that into a note. */
export function gapNotes(
  original: Original,
  { folder, build, gaps }: Situation,
  arrivals: Arrivals,
  isAllowed: (place: Place) => boolean,
): Note[] {
  const { place } = original.build;
  const notes: Note[] = [];
  const add = (files: readonly string[], harm: (files: string) => string, advice: string) => {
    if (files.length > 0) notes.push(note(place, harm(listed(folder, files)), advice));
  };
  const isShim = (file: string) => arrivals.origins.get(folder.toProject(file)) === folder.toProject(file);
  const lost = filesOf(gaps.lost.filter(({ isOptional }) => !isOptional));
  const advice = build.backend === "flit" || build.backend === "uv" ? SEVERAL_NAMES : "add it to what the build ships";
  const secret = gaps.gained.filter((file) => folder.isIgnored(file));
  add(
    lost.filter((file) => !isShim(file)),
    (files) => `the wheel would lose ${files}`,
    advice,
  );
  add(secret, (files) => `the wheel would gain ${files}, which git ignores`, "keep it outside the packages that ship");
  const [grave] = notes;
  if (grave && !build.unread?.length && !isAllowed(place)) {
    const where = `${place.file}:${place.line}`;
    const lines = [...gaps.faults, ...notes].map(({ message }) => `  ${where}: ${message}`);
    throw refusal(
      `no setting of the build could keep what it ships, so nothing was written:\n${lines.join("\n")}`,
      `Choose another name, or ${grave.advice}. To migrate all the same, add --accept ${where}.`,
    );
  }
  add(lost.filter(isShim), (files) => `the wheel would lack the shim ${files}`, advice);
  add(
    gaps.gained.filter((file) => !secret.includes(file)),
    (files) => `the wheel would gain ${files}`,
    "keep it outside the packages that ship, unless it should ship",
  );
  const fromSdist = gaps.lostFromSdist.filter(
    (file) => !gaps.lost.some((each) => each.file === file) && baseName(file) !== "__init__.py",
  );
  add(fromSdist, (files) => `the sdist would lose ${files}`, "add it to what the sdist holds");
  add(gaps.gainedInSdist, (files) => `the sdist would gain ${files}`, "exclude it, unless it should ship");
  add(gaps.uncompiled, (files) => `${files} would no longer be compiled`, "add it to the extensions");
  add(gaps.newlyCompiled, (files) => `${files} would start to be compiled`, "leave it out of the extensions");
  return [
    ...notes,
    ...gaps.faults.map((fault) =>
      note(fault, `the build may fail: ${fault.message}`, "correct the setting, and build a wheel"),
    ),
  ];
}

/** A computed setting gets a note only if the kind of thing that it selects changes. */
export function unreadNotes({ folder, build }: Original, { origins, recastFolders }: Arrivals, map: ModuleMap): Note[] {
  const moved = [...origins].filter(([, origin]) => isWithin(origin, folder.path));
  const { roots } = map.after.project;
  const changed: Record<Unread["selects"], string | undefined> = {
    packages: [...recastFolders].find((path) => isWithin(path, folder.path) && map.planned.list(path)),
    modules: moved.find((ends) => ends.some((path) => path.endsWith(".py") && roots.includes(parentPath(path))))?.[0],
    data: moved.find(([path]) => !/\.pyi?$/.test(path))?.[0],
    extensions: moved.find(([path]) => /\.(?:pyx|pxd|c|cc|cpp|h|f|f90)$/.test(path))?.[0],
  };
  const script = folder.file("setup.py");
  const mentioned = map.relocation.rules.find(({ from }) => script.text.includes(topName(from)));
  const entryPoints = [script.option("entry-points"), ...script.under("entry-points")].filter(
    ({ setting }) => setting?.isComputed,
  );
  return [
    ...(build.unread ?? []).flatMap(({ selects, setting, ...place }) =>
      changed[selects]
        ? note(
            place,
            `${setting} is computed, and may miss ${changed[selects]}`,
            "build a wheel, and look for it there",
          )
        : [],
    ),
    ...(mentioned ? entryPoints : []).map(({ place }) =>
      note(place, "part of entry_points is computed", "check that it names no module by its old name"),
    ),
  ];
}

/** Entry points and the version's source that still name a module which has left. */
export function staleNameNotes(folder: BuildFolder, { before, after }: ModuleMap): Note[] {
  const near = folder.toProject("pyproject.toml");
  return namedModules(folder).flatMap(({ role, module, ...place }) => {
    const isStale = before.findModuleNear(module, near)?.origin === "project" && !after.findModuleNear(module, near);
    return isStale ? note(place, `the ${role} names ${module}, which moves`, "write its new name") : [];
  });
}

export function unmodelledNotes(folder: BuildFolder, { relocation }: ModuleMap): Note[] {
  const { values, place } = folder.pyproject.option("build-system.build-backend");
  const [backend = "setuptools"] = values;
  if (isModelled(backend)) return [];
  const keepsTopNames = relocation.rules.every(({ from, to }) => topName(from) === topName(to));
  if (keepsTopNames && WHOLE_PACKAGE_BACKENDS.includes(topName(backend))) return [];
  return [note(place, `what ${backend} ships is not checked`, "build a wheel, and look for the moved modules in it")];
}
