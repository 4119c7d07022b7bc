import { posix } from "node:path";
import type { Span } from "../../../formats/lines.js";
import { findSetting, type Scalar, type Setting, settingsUnder } from "../../../formats/setting.js";
import type { Draft } from "../files/embedded/draft.js";
import { type ListEditor, outerSpan } from "./lists.js";
import { hasShim, matchesPattern, ownModules } from "./shipping.js";
import { addToTable, inferredModule, tomlList, topPath } from "./toml-tables.js";

/** One entry of a list of files and folders to ship. */
interface Entry {
  item: Scalar;
  /** What `item` counts from, relative to the packaging file. */
  base: string;
  /** The entry with its quotes or braces. */
  outer: Span;
}

/** For the paths shipped before: where each that is gone now lies, and the top-level paths that nothing covers. */
function changesTo(draft: Draft, paths: string[]): { gone: Map<string, string>; missing: string[] } {
  const folder = posix.dirname(draft.file);
  const relative = (path: string) => posix.relative(`/${folder}`, `/${path}`);
  const covers = (entry: string, path: string) => matchesPattern(path, entry) || path.startsWith(`${entry}/`);
  const shipped = ownModules(draft).filter(({ fromPath }) => paths.some((path) => covers(path, relative(fromPath))));
  const gone = new Map(
    shipped
      .filter(({ from }) => !hasShim(draft.renames, from))
      .map((module) => [relative(module.fromPath), relative(topPath(module))]),
  );
  const kept = paths.filter((path) => !gone.has(path));
  const uncovered = shipped.filter(({ toPath }) => !kept.some((path) => covers(path, relative(toPath))));
  return { gone, missing: [...new Set(uncovered.map((module) => relative(topPath(module))))] };
}

function pathOf({ base, item }: Entry): string {
  return posix.join(base, item.text.replace(/^\//, "").replace(/\/(?:\*\*(?:\/\*(?:\.py)?)?)?$/, ""));
}

/** An entry that is gone gives way to its new top-level path, unless another entry has that. */
function rewriteEntries(lists: ListEditor, entries: Entry[], literal: (path: string) => string): void {
  const { draft } = lists;
  const changes = changesTo(draft, entries.map(pathOf));
  const missing = new Set(changes.missing);
  const shims = new Set(draft.renames.keepsOldNames ? ownModules(draft).map(({ fromPath }) => fromPath) : []);
  let hasSurvivor = false;
  entries.forEach((entry, index) => {
    const path = changes.gone.get(pathOf(entry));
    const [previous, next] = [entries[index - 1], entries[index + 1]];
    if (path === undefined || missing.delete(path)) {
      const anchor = entry.item.text.startsWith("/") ? "/" : "";
      if (path) lists.set(entry.item, anchor + posix.relative(`/${entry.base}`, `/${path}`));
      else if (shims.has(posix.join(posix.dirname(draft.file), pathOf(entry)))) draft.settle(entry.item);
      hasSurvivor = true;
    } else if (previous && hasSurvivor) lists.remove(entry.outer, previous.outer);
    else if (next) draft.replace({ start: entry.outer.start, end: next.outer.start }, "");
  });
  if (entries[0] && missing.size > 0) lists.addBefore(entries[0].outer, [...missing].map(literal));
}

function rewriteList(lists: ListEditor, setting: Setting): void {
  const entries = setting.values.map((item) => ({ item, base: ".", outer: outerSpan(item) }));
  rewriteEntries(lists, entries, (path) => `"${path}"`);
}

/** The paths to list in place of the one that a backend infers, or none while that is still right. */
export function pathsForInferred(draft: Draft, settings: Setting[]): string[] {
  const path = inferredModule(draft, settings)?.path;
  if (!path) return [];
  const { gone, missing } = changesTo(draft, [path]);
  return missing.length === 0 || gone.has(path) ? missing : [path, ...missing];
}

export function rewriteHatch(lists: ListEditor, settings: Setting[]): void {
  const { draft } = lists;
  const isSelection = ({ keys }: Setting) => ["packages", "only-include", "include"].includes(keys.at(-1)?.text ?? "");
  const selections = settingsUnder(settings, "tool.hatch.build").filter(isSelection);
  for (const setting of selections) rewriteList(lists, setting);
  if (selections.some(({ keys }) => keys.length === 4 || keys[4]?.text === "wheel")) return;
  const paths = pathsForInferred(draft, settings);
  if (paths.length > 0) addToTable(draft, settings, "tool.hatch.build.targets.wheel", `packages = ${tomlList(paths)}`);
}

export function rewritePdm(lists: ListEditor, settings: Setting[]): void {
  const includes = findSetting(settings, "tool.pdm.build.includes");
  if (includes) {
    rewriteList(lists, includes);
    return;
  }
  // PDM ships every top-level package, and top-level modules only where there is no package.
  const { draft } = lists;
  const touchesTopModule = ownModules(draft).some(
    ({ from, to, isPackage }) => !isPackage && from.includes(".") !== to.includes("."),
  );
  if (!touchesTopModule) return;
  const offset = findSetting(settings, "build-system.build-backend")?.span.start ?? 0;
  const message = "PDM ships no top-level module beside a package";
  draft.note(offset, "packaging", message, "list any that remain, and the packages, in tool.pdm.build.includes");
}

function poetryEntry(path: string): string {
  const from = posix.dirname(path);
  return `{ include = "${posix.basename(path)}"${from === "." ? "" : `, from = "${from}"`} }`;
}

export function rewritePoetry(lists: ListEditor, settings: Setting[]): void {
  const { draft } = lists;
  if (findSetting(settings, "tool.poetry.package-mode")?.values[0]?.text === "false") return;
  const packages = findSetting(settings, "tool.poetry.packages");
  if (!packages) {
    const entries = pathsForInferred(draft, settings).map(poetryEntry);
    if (entries.length > 0) addToTable(draft, settings, "tool.poetry", `packages = [${entries.join(", ")}]`);
    return;
  }
  const fields = settingsUnder(settings, "tool.poetry.packages");
  const entries = fields.flatMap(({ keys, values: [item] }, index): Entry[] => {
    if (keys.at(-1)?.text !== "include" || !item) return [];
    const outer = { start: draft.text.lastIndexOf("{", item.start), end: draft.text.indexOf("}", item.end) + 1 };
    const from = fields
      .slice(Math.max(0, index - 3), index + 4)
      .find(({ keys, span }) => keys.at(-1)?.text === "from" && span.start > outer.start && span.end < outer.end);
    return [{ item, base: from?.values[0]?.text ?? ".", outer }];
  });
  if (packages.isList && entries.every(({ outer }) => outer.start > packages.span.start && outer.end > outer.start)) {
    rewriteEntries(lists, entries, poetryEntry);
  } else lists.askFor(packages, "packages", [...new Set(ownModules(draft).map(topPath))]);
}
