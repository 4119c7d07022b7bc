import { topName } from "../../python/names.js";
import type { Resolver } from "../../resolve/resolver.js";
import type { Unread } from "../../scan/builds/build.js";
import type { BuildFolder } from "../../scan/builds/build-folder.js";
import { unmodelledBackend } from "../../scan/builds/find-builds.js";
import { namedModules } from "../../scan/builds/named-modules.js";
import { foldersAbove, isWithin, parentPath } from "../../scan/paths.js";
import { kindOf } from "../../scan/tree.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import type { ModuleMap } from "../moves/module-map.js";
import { PlannedTree } from "../moves/planned-tree.js";
import type { Note } from "../note.js";
import type { Arrivals } from "./arrivals.js";
import type { Situation } from "./build-gaps.js";
import { packagingNote } from "./verdicts.js";
import type { Original } from "./wants.js";

/** These ship whole packages, so only a change at the top level can upset them. */
const WHOLE_PACKAGE_BACKENDS = ["maturin", "scikit_build_core", "pbr", "whey"];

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
        ? packagingNote(
            place,
            `${setting} is settled at run time, and may miss ${changed[selects]}`,
            "build a wheel, and look for it there",
          )
        : [],
    ),
    ...(mentioned ? entryPoints : []).map(({ place }) =>
      packagingNote(place, "part of entry_points is computed", "check that it names no module by its old name"),
    ),
  ];
}

/** Entry points and the version's source that still name a module which has left. */
export function staleNameNotes(folder: BuildFolder, { before, after }: ModuleMap): Note[] {
  const near = folder.toProject("pyproject.toml");
  return namedModules(folder).flatMap(({ role, module, ...place }) => {
    const isStale = before.findModuleNear(module, near)?.origin === "project" && !after.findModuleNear(module, near);
    return isStale ? packagingNote(place, `the ${role} names ${module}, which moves`, "write its new name") : [];
  });
}

export function unmodelledNotes(folder: BuildFolder, { relocation }: ModuleMap): Note[] {
  const { name: backend, place } = unmodelledBackend(folder) ?? {};
  if (!backend || !place) return [];
  const keepsTopNames = relocation.rules.every(({ from, to }) => topName(from) === topName(to));
  if (keepsTopNames && WHOLE_PACKAGE_BACKENDS.includes(topName(backend))) return [];
  return [
    packagingNote(place, `what ${backend} ships is not checked`, "build a wheel, and look for the moved modules in it"),
  ];
}

/** `py.typed` speaks for its package and all inside it, so a module that leaves is untyped for those who install it. */
export function untypedNotes(original: Original, { folder, build }: Situation, { origins }: Arrivals): Note[] {
  const markerOf = ({ folder, build }: Original, path: string) =>
    foldersAbove(folder.fromProject(path))
      .map((above) => `${above}/py.typed`)
      .find((marker) => folder.isFile(marker) && build.installs(marker));
  for (const [path, origin] of origins) {
    const marker = path.endsWith(".py") && build.installs(folder.fromProject(path)) && markerOf(original, origin);
    if (!marker || path === origin || markerOf({ folder, build }, path)) continue;
    const place = { file: original.folder.toProject(marker), line: 1 };
    return [
      packagingNote(
        place,
        `type checkers will no longer read ${path} in the wheel`,
        "ship a py.typed in its package too",
      ),
    ];
  }
  return [];
}

/** A definition may move to a module that exists and does not ship, while a module that ships still needs it. */
export function unshippedImportNotes(map: ModuleMap, { folder, build }: Situation, changes: ChangeSet): Note[] {
  const ships = (path: string) => build.installs(folder.fromProject(path)) !== undefined;
  const written = changes.files.flatMap(({ kind, path }) =>
    kind !== "delete" && path.endsWith(".py") && ships(path) ? path : [],
  );
  if (map.relocation.rules.length > 0 || written.length === 0) return [];
  const { tree } = map.before.project;
  const importedBy = (resolver: Resolver, file: string) =>
    resolver
      .importsOf(file)
      .flatMap(
        ({ target }) => (target.status === "found" && target.module.origin === "project" && target.module.file) || [],
      );
  const known = new Set(written.flatMap((file) => (kindOf(tree, file) ? importedBy(map.before, file) : [])));
  const after = map.resolverOver(new PlannedTree(tree, changes));
  return written.flatMap((file) =>
    importedBy(after, file)
      .filter((imported) => isWithin(imported, folder.path) && !known.has(imported) && !ships(imported))
      .map((imported) =>
        packagingNote(
          build.place,
          `${file} will import ${imported}, which the wheel lacks`,
          "ship that module too, or choose another",
        ),
      ),
  );
}
