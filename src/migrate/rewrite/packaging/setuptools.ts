import { posix } from "node:path";
import type { Scalar, Setting } from "../../../formats/setting.js";
import { isWithin, modulesLeaving } from "../files/names.js";
import { tracePath } from "../files/paths.js";
import type { MovedModule } from "../files/renames.js";
import type { ListEditor } from "./lists.js";
import { hasShim, matchesPattern, ownModules, packagesHolding, parentName } from "./shipping.js";

/** What setuptools is told to ship, from any of its three files. */
export interface Contents {
  modules?: Setting;
  packages?: Setting;
  /** Present when packages are found rather than listed. */
  find?: { include?: Setting; exclude?: Setting };
  /** Adds `py_modules`, where it cannot stand beside `packages`. */
  addModules?: (names: string[]) => void;
  /** Keyed by package. */
  data: { key: Scalar; patterns: Scalar[] }[];
  folders: { key: Scalar; folder: Scalar }[];
}

/** Keeps every module that was shipped, shipped. */
export function rewriteContents(lists: ListEditor, contents: Contents): void {
  const own = ownModules(lists.draft);
  if (own.length === 0) return;
  const texts = (setting?: Setting) => lists.items(setting).map((item) => item.text);
  const listedModules = new Set(texts(contents.modules));
  const { find } = contents;
  const before = { listed: texts(contents.packages), include: texts(find?.include), exclude: texts(find?.exclude) };
  const shipsPackage = (name: string, { listed, include, exclude }: typeof before) =>
    listed.includes(name) ||
    (find !== undefined &&
      name !== "" &&
      (!find.include || include.some((pattern) => matchesPattern(name, pattern))) &&
      !exclude.some((pattern) => matchesPattern(name, pattern)));
  const shipped = own.filter(
    ({ from, isPackage }) => listedModules.has(from) || shipsPackage(isPackage ? from : parentName(from), before),
  );

  const modules = renameItems(lists, contents.modules);
  const listed = renameItems(lists, contents.packages);
  const include = renameItems(lists, find?.include);
  const exclude = renameItems(lists, find?.exclude, true);
  const after = { listed: listed.all, include: include.all, exclude: exclude.all };
  const hasPackages = find !== undefined || contents.packages !== undefined;
  const holders = ({ to, isPackage }: MovedModule) =>
    // For a dotted entry of py_modules, setuptools ships the `__init__.py` beside it, but none further up.
    packagesHolding(to, isPackage).slice(0, hasPackages || to.split(".").length > 2 ? undefined : 0);
  const missing = [...new Set(shipped.flatMap(holders))].sort().filter((name) => !shipsPackage(name, after));
  const excluded = missing.filter((name) => exclude.all.some((pattern) => matchesPattern(name, pattern)));
  const loose = shipped
    .filter(({ to, isPackage }) => !isPackage && !to.includes(".") && !modules.all.includes(to))
    .map(({ to }) => to);

  if (find?.exclude) {
    lists.add(find.exclude, exclude.added);
    lists.askFor(find.exclude, "the search for packages", excluded);
  }
  if (find?.include) lists.add(find.include, [...missing, ...include.added]);
  if (contents.packages && !find) lists.add(contents.packages, [...missing, ...listed.added]);
  if (contents.modules) {
    if (!hasPackages) lists.addSetting(contents.modules, "packages", missing);
    lists.add(contents.modules, [...loose, ...modules.added]);
  } else if (contents.addModules && loose.length > 0) contents.addModules(loose);
  else if (contents.packages) lists.addSetting(contents.packages, "py_modules", loose);
  for (const entry of contents.data) followData(lists, entry);
  for (const entry of contents.folders) followFolder(lists, entry, shipped);
}

/** Renames names and patterns in place. Where the old one must stay too, the new one is left to be `added`. */
function renameItems(lists: ListEditor, setting?: Setting, isExclusion = false): { all: string[]; added: string[] } {
  const { renames } = lists.draft;
  const items = lists.items(setting);
  const all = items.map((item) => item.text);
  const added: string[] = [];
  items.forEach((item, index) => {
    const [name = ""] = item.text.split(/\.?\*/, 1);
    const found = name === "" ? undefined : renames.name(name);
    const renamed = found?.rest === "nothing" ? found.renamed + item.text.slice(name.length) : item.text;
    // `p*` may also stand for a `p_extra` that stays.
    const stays = item.text[name.length] === "*" || (!isExclusion && name === item.text && hasShim(renames, name));
    lists.set(item, stays ? item.text : renamed);
    if (!stays) all[index] = renamed;
    else if (!all.includes(renamed)) added.push(renamed);
  });
  return { all: [...all, ...added], added };
}

function followData(lists: ListEditor, { key, patterns }: Contents["data"][number]): void {
  const { draft } = lists;
  const found = key.text === "" ? undefined : draft.renames.name(key.text);
  lists.set(key, found?.rest === "nothing" ? found.renamed : key.text);
  const leaving = modulesLeaving(draft.renames, key.text).filter((module) => module.isPackage);
  for (const pattern of patterns) {
    const place = `${key.text}.${posix.dirname(pattern.text).replaceAll("/", ".")}`;
    const module = leaving.find(({ from }) => isWithin(place, from) || pattern.text.startsWith("**"));
    if (!module) draft.settle(pattern);
    else {
      const message = `the package data ${pattern.text} no longer covers ${module.from}`;
      draft.report(pattern, "packaging", message, `list that data under ${module.to}`);
    }
  }
}

function followFolder(lists: ListEditor, { key, folder }: Contents["folders"][number], shipped: MovedModule[]): void {
  const { draft } = lists;
  if (key.text === "") return;
  const renamed = draft.renames.name(key.text)?.renamed;
  const traced = tracePath(draft, folder.text, posix.dirname(draft.file));
  if (renamed && traced && traced.respelled !== folder.text) {
    lists.set(key, renamed);
    lists.set(folder, traced.respelled);
  }
  const stray = shipped.find(({ from, to }) => isWithin(from, key.text) && !isWithin(to, key.text));
  const root = posix.dirname(folder.text.replace(/\/$/, ""));
  if (stray && (root !== "." || posix.basename(folder.text) !== key.text)) {
    const advice = `check that package_dir leads to ${stray.toPath} and the packages above it`;
    draft.note(key.start, "packaging", `${stray.from} leaves the folder that package_dir gives ${key.text}`, advice);
  }
}
