import type { Span } from "../../../formats/lines.js";
import type { Scalar } from "../../../formats/setting.js";
import { joinPath, pathWithin } from "../../paths.js";
import { emptyBuild, type Fault } from "../build.js";
import { type BuildFile, firstSet } from "../build-file.js";
import type { Backend, BuildFolder } from "../build-folder.js";
import { Globs, isBytecode, tidyPath } from "../build-globs.js";

/** An entry of `packages` or `include`. */
export interface PoetryEntry {
  pattern: string;
  from: string;
  to: string;
  /** Empty where the default holds. */
  formats: string[];
  /** The pattern as it is written, and the whole entry. */
  written?: { item: Scalar; span: Span };
}

/** Entries are strings or tables in a list, or tables under headers. */
export function poetryEntries(pyproject: BuildFile, key: "packages" | "include"): PoetryEntry[] {
  const { text } = pyproject;
  const lists = pyproject.all(`tool.poetry.${key}`).flatMap(({ setting }) => setting ?? []);
  const fields = pyproject.under(`tool.poetry.${key}`);
  const spanAround = (item: Scalar): Span => {
    const index = lists.findLastIndex(({ span }) => span.start < item.start);
    const list = lists[index];
    if (!list || list.isList) return { start: text.lastIndexOf("{", item.start), end: text.indexOf("}", item.end) + 1 };
    const own = fields.filter(({ setting }) => setting?.keys[0] === list.keys[0]);
    return { start: list.span.start, end: own.at(-1)?.setting?.span.end ?? item.end };
  };
  const tables = fields.flatMap(({ keys, items: [item] }): PoetryEntry[] => {
    if (!item || keys.at(-1) !== (key === "packages" ? "include" : "path")) return [];
    const span = spanAround(item);
    const field = (name: string) =>
      fields.find(
        ({ keys, items: [first] }) => keys.at(-1) === name && first && first.start > span.start && first.end < span.end,
      )?.values ?? [];
    const [from, to] = [tidyPath(field("from")[0] ?? ""), tidyPath(field("to")[0] ?? "")];
    return [{ pattern: item.text, from, to, formats: field("format"), written: { item, span } }];
  });
  const strings = (lists[0]?.values ?? []).map((item) => {
    const span = { start: item.start - item.quote.length, end: item.end + item.quote.length };
    return { pattern: item.text, from: "", to: "", formats: [], written: { item, span } };
  });
  return [...tables, ...strings].sort((a, b) => (a.written?.span.start ?? 0) - (b.written?.span.start ?? 0));
}

/** The package or module that has the project's name. */
export function inferredPoetryEntries(folder: BuildFolder): PoetryEntry[] {
  const name = (folder.name.values[0] ?? "").toLowerCase().replace(/[-_.]+/g, "_");
  for (const from of ["", "src"]) {
    const found = [name, `${name}.py`].filter((pattern) => name !== "" && folder.exists(joinPath(from, pattern)));
    if (found.length > 0)
      return found.length > 1 ? [] : found.map((pattern) => ({ pattern, from, to: "", formats: [] }));
  }
  return [];
}

/** Poetry stops at an entry that matches nothing, and at a folder with no module. */
export function isLivePoetryEntry(folder: BuildFolder, { from, pattern }: PoetryEntry): boolean {
  const path = tidyPath(joinPath(from, pattern));
  return folder.holdsMatch(path, (file) => !folder.isFolder(path) || /\.pyi?$/.test(file));
}

export const poetry: Backend = (folder) => {
  const { pyproject } = folder;
  const { place } = firstSet(pyproject.option("tool.poetry.packages"), folder.name);
  const listed = poetryEntries(pyproject, "packages");
  const inferred = inferredPoetryEntries(folder);
  if (listed.length + inferred.length === 0)
    return emptyBuild("poetry", place, "Poetry finds no package of the project's name");
  const excluded = new Globs(pyproject.option("tool.poetry.exclude").values);
  const selector = (format: string) => {
    const own = listed.filter(({ formats }) => formats.length === 0 || formats.includes(format));
    const packages = (own.length > 0 ? own : inferred).map((entry) => ({
      ...entry,
      globs: new Globs([joinPath(entry.from, entry.pattern)]),
    }));
    const forced = poetryEntries(pyproject, "include").filter(({ formats }) =>
      formats.length === 0 ? format === "sdist" : formats.includes(format),
    );
    const included = new Globs(forced.map(({ pattern }) => pattern));
    return (file: string) => {
      if (isBytecode(file)) return undefined;
      const entry = packages.find(({ globs }) => globs.covers(file));
      const installed = entry && joinPath(entry.to, pathWithin(file, entry.from));
      if (included.covers(file)) return installed ?? file;
      return installed && !excluded.covers(file) && !folder.isIgnored(file) ? installed : undefined;
    };
  };
  const inSdist = selector("sdist");
  const faults = listed.flatMap((entry): Fault[] => {
    const message = `Poetry finds no package at ${joinPath(entry.from, entry.pattern)}`;
    return isLivePoetryEntry(folder, entry) ? [] : [{ ...place, setting: "packages", message }];
  });
  return {
    backend: "poetry",
    place,
    inferred: JSON.stringify(inferred),
    installs: selector("wheel"),
    archives: (file) => inSdist(file) !== undefined,
    isEmpty: false,
    faults: [
      ...faults,
      ...folder.missingPaths(pyproject.option("tool.poetry.build"), pyproject.option("tool.poetry.build.script")),
    ],
  };
};
