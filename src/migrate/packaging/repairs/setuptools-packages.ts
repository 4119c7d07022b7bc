import { isWithinName, lineage, parentName, topName } from "../../../python/names.js";
import { fnmatcher } from "../../../scan/builds/build-globs.js";
import type { SetuptoolsOptions } from "../../../scan/builds/setuptools/options.js";
import type { Packages } from "../../../scan/builds/setuptools/packages.js";
import { baseName, isOutside, joinPath, parentPath } from "../../../scan/paths.js";
import { groups } from "../../note.js";
import type { Lost, Situation } from "../build-gaps.js";
import { owed, topOf } from "../cover.js";
import { addTo, type Repair, setList, setText } from "../edits/repair-steps.js";

type Search = NonNullable<SetuptoolsOptions["search"]>;

const isModule = ({ file }: Lost) => file.endsWith(".py");
const packageOf = ({ installed }: Lost) => parentPath(installed).replaceAll("/", ".");
const moduleOf = ({ installed }: Lost) => installed.slice(0, -".py".length).replaceAll("/", ".");
const distinct = (names: string[]) => [...new Set(names)].filter((name) => name !== "").sort();

/** Repairs of `packages`, `py_modules` and `package_dir`. */
export function* packageRepairs(
  situation: Situation,
  options: SetuptoolsOptions,
  packages: Packages,
): Iterable<Repair> {
  const { folder, gaps, wantOf } = situation;
  const lost = gaps.lost.filter((each) => isModule(each) && !(each.isOptional && isOutside(each.file)));
  // A package is built whole, so one that also holds an unwanted module is left to `looseModuleRepairs`.
  const isUnwanted = (file: string) => file.endsWith(".py") && wantOf(file) !== undefined && !wantOf(file)?.installed;
  const isClean = (path: string) => !folder.namesIn(path).some((name) => isUnwanted(joinPath(path, name)));
  const missing = distinct(
    groups(lost, packageOf).flatMap(([first]) => (isClean(parentPath(first.file)) ? packageOf(first) : [])),
  );
  const surplus = unwantedPackages(situation, packages);
  if (packages.isDiscovered) {
    if (lost.length + surplus.length + gaps.faults.length > 0 || gaps.gained.some((file) => file.endsWith(".py")))
      yield* explicitLists(situation, options, packages);
    return;
  }
  const folders = newFolders(options, packages, lost);
  const { search } = options;
  const [listed, modules] = [options.get("packages"), options.get("py-modules")];
  const keptModules = modules.values.filter((name) => !isOutdatedModule(situation, packages.folderOf(name)));
  if (lost.length > 0) yield newRoot(situation, options, packages);
  if (search) yield* searchRepairs(situation, search, packages, missing, surplus, folders);
  if (!search || listed.setting?.isList) {
    const misnamed = lost.flatMap(({ file }) => packages.packageAt(parentPath(file)) ?? []);
    const isLive = (name: string) =>
      folder.isFolder(packages.folderOf(name.replaceAll("/", "."))) &&
      !surplus.includes(name) &&
      !misnamed.includes(name);
    // What else a computed list holds is a guess, and no ground for dropping a name.
    const kept = listed.values.filter((name) => listed.setting?.isComputed || isLive(name));
    yield [...folders, ...setList(listed, [...kept, ...missing]), ...setList(modules, keptModules)];
    yield setList(listed, kept);
  }
  const loose = lost.filter((file) => packageOf(file) === "").map(moduleOf);
  yield [...folders, ...setList(modules, [...keptModules, ...loose])];
}

function isOutdatedModule({ folder, gaps, isGone }: Situation, path: string): boolean {
  const file = `${path}.py`;
  return isGone(file) || gaps.gained.includes(file) || (folder.isPackage(path) && !folder.isFile(file));
}

/** All that ships now lies under one other folder, as after a move into `src`. */
function newRoot(situation: Situation, options: SetuptoolsOptions, packages: Packages): Repair {
  const [root, ...others] = new Set(owed(situation).map((file) => topOf(file)?.root));
  if (!root || others.length > 0 || root === packages.folderOf("")) return [];
  const where = options.search?.where;
  const searched = !where ? [] : where.file.format === "python" ? setText(where, root) : setList(where, [root]);
  return [
    ...searched,
    ...(where && where.file.format !== "python" && !options.has("package-dir") ? [] : rootedAt(options, root)),
  ];
}

function rootedAt(options: SetuptoolsOptions, root: string): Repair {
  const table = options.get("package-dir");
  if (table.file.format !== "ini") return setText(options.get("package-dir", ""), root);
  return setList(table, [...table.values.filter((line) => !line.startsWith("=")), `= ${root}`]);
}

/** A module whose package must stay out of the wheel is listed on its own. */
export function* looseModuleRepairs({ gaps }: Situation, options: SetuptoolsOptions): Iterable<Repair> {
  const modules = gaps.lost.filter(
    (lost) => isModule(lost) && !lost.isOptional && (baseName(lost.file) !== "__init__.py" || gaps.lost.length === 1),
  );
  if (options.has("packages") || options.has("py-modules"))
    yield addTo(options.get("py-modules"), modules.map(moduleOf));
}

/** Packages that are built although none of their modules is owed. */
function unwantedPackages({ folder, gaps, wantOf }: Situation, packages: Packages): string[] {
  const holdsOwed = (path: string) =>
    folder.namesIn(path).some((name) => name.endsWith(".py") && wantOf(`${path}/${name}`)?.installed);
  const paths = new Set(gaps.gained.filter((file) => file.endsWith(".py")).map(parentPath));
  return distinct([...paths].flatMap((path) => (holdsOwed(path) ? [] : (packages.packageAt(path) ?? []))));
}

/** Entries of `package_dir` for the packages that it does not lead to their folders. */
function newFolders(options: SetuptoolsOptions, packages: Packages, lost: Lost[]): Repair {
  const added = new Map<string, string>();
  for (const file of lost) {
    let [name, path] = [packageOf(file), parentPath(file.file)];
    if (packages.folderOf(name) === path) continue;
    while (name.includes(".") && path.includes("/") && name.endsWith(`.${baseName(path)}`))
      [name, path] = [parentName(name), parentPath(path)];
    added.set(name, path || ".");
  }
  const table = options.get("package-dir");
  if (table.file.format === "ini")
    return addTo(
      table,
      [...added].map(([name, path]) => `${name} = ${path}`.trim()),
    );
  return [...added].flatMap(([name, path]) => setText(options.get("package-dir", name), path));
}

/** Patterns for the outermost of some packages and all inside them. */
function subtrees(names: string[], style: readonly string[]): string[] {
  const outermost = names.filter((name) => !lineage(parentName(name)).some((outer) => names.includes(outer)));
  const usesBareStar = style.some((pattern) => /\w\*$/.test(pattern));
  return outermost.flatMap((name) => (usesBareStar ? `${name}*` : [name, `${name}.*`]));
}

function* searchRepairs(
  situation: Situation,
  search: Search,
  packages: Packages,
  missing: string[],
  surplus: string[],
  folders: Repair,
): Iterable<Repair> {
  const { include, exclude } = search;
  const unmatched = include.setting ? missing.filter((name) => !fnmatcher(include.values)(name)) : [];
  const widening = subtrees(unmatched, include.values);
  const narrowing = narrowedSearch(situation, search, packages, missing);
  // A new outer package takes the place of the patterns inside it.
  const outer = include.values.filter((pattern) => !unmatched.some((name) => pattern.startsWith(`${name}.`)));
  yield [...folders, ...setList(include, [...outer, ...widening]), ...narrowing];
  yield [...folders, ...addTo(include, unmatched), ...narrowing];
  const roots = distinct(situation.gaps.lost.filter(isModule).map((lost) => topOf(lost)?.root ?? ""));
  if (search.where.file.format === "toml" && roots.length > 0)
    yield addTo(search.where, search.where.setting ? roots : [".", ...roots]);
  yield addTo(exclude, subtrees(surplus, []));
  yield addTo(exclude, surplus);
}

/** An exclusion that hits a package which is owed gives way to the names that it must go on excluding. */
function narrowedSearch(
  { files, wantOf }: Situation,
  { exclude }: Search,
  packages: Packages,
  missing: string[],
): Repair {
  const patterns = exclude.values.flatMap((pattern) => {
    const matches = fnmatcher([pattern]);
    if (!missing.some(matches)) return pattern;
    const unwanted = files().filter((file) => file.endsWith(".py") && !wantOf(file)?.installed);
    return distinct(unwanted.flatMap((file) => packages.namesOf(parentPath(file)))).filter(
      (name) => matches(name) && !missing.includes(name),
    );
  });
  return setList(exclude, patterns);
}

/** Automatic discovery gives way to settings that say what it used to find. */
function* explicitLists(situation: Situation, options: SetuptoolsOptions, packages: Packages): Iterable<Repair> {
  const files = owed(situation);
  const names = distinct(files.filter(isModule).map(packageOf));
  const modules = setList(
    options.get("py-modules"),
    distinct(files.filter((file) => isModule(file) && packageOf(file) === "").map(moduleOf)),
  );
  const root = (files[0] && topOf(files[0])?.root) ?? "";
  const rooted =
    root === "" || options.has("package-dir")
      ? newFolders(options, packages, files.filter(isModule))
      : rootedAt(options, root);
  if (options.home.format === "toml" && names.length > 0 && !options.has("package-dir")) {
    const find = (key: string) => options.get(`packages.find.${key}`);
    const tops = distinct(names.map(topName));
    const surplus = unwantedPackages(situation, packages).filter((name) => tops.some((top) => isWithinName(name, top)));
    yield [
      ...modules,
      ...addTo(find("where"), root ? [root] : []),
      ...addTo(find("include"), subtrees(tops, [])),
      ...addTo(find("exclude"), surplus),
    ];
  }
  yield [...modules, ...rooted, ...setList(options.get("packages"), names)];
}
