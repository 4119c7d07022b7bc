import { posix } from "node:path";
import { parse } from "smol-toml";
import { applyEdits } from "../../../formats/edit.js";
import { findSetting, type Setting } from "../../../formats/setting.js";
import type { Draft } from "../files/embedded/draft.js";
import type { MovedModule } from "../files/renames.js";

export function isValidToml(text: string): boolean {
  try {
    parse(text);
    return true;
  } catch {
    return false;
  }
}

export function tomlList(values: string[]): string {
  return `[${values.map((value) => `"${value}"`).join(", ")}]`;
}

/** Adds `line` to a table, or the table to the file. Where TOML forbids both, it asks for it. */
export function addToTable(draft: Draft, settings: Setting[], table: string, line: string): void {
  const { lineEnd, text } = draft;
  const header = findSetting(settings, table);
  const lastOwn = settings.findLast(
    ({ keys }) => header && keys.length === header.keys.length + 1 && keys[0] === header.keys[0],
  );
  const start = header ? draft.lineAt((lastOwn ?? header).span.end).end : text.length;
  const opening = header ? lineEnd : `${/[\r\n]$/.test(text) ? "" : lineEnd}${lineEnd}[${table}]${lineEnd}`;
  const edit = { start, end: start, text: opening + line + (header ? "" : lineEnd) };
  if (isValidToml(applyEdits(text, [edit]))) draft.insert(start, edit.text);
  else
    draft.note(
      start,
      "packaging",
      "the build no longer finds its package",
      `set ${line.replaceAll(lineEnd, " and ")} in [${table}]`,
    );
}

/** The module that a backend infers from the project's name, and its file or folder relative to the file. */
export function inferredModule(draft: Draft, settings: Setting[]): { name: string; path?: string } | undefined {
  const written = (findSetting(settings, "project.name") ?? findSetting(settings, "tool.poetry.name"))?.values[0]?.text;
  if (written === undefined) return undefined;
  const plain = written.replace(/[-.]+/g, "_");
  for (const name of [plain, plain.toLowerCase()]) {
    const candidates = [name, `${name}.py`, `src/${name}`, `src/${name}.py`];
    const path = candidates.find((candidate) => draft.renames.exists(posix.join(posix.dirname(draft.file), candidate)));
    if (path) return { name, path };
  }
  return { name: plain };
}

/** The top-level file or folder that holds a moved module afterwards, relative to the project. */
export function topPath({ to, toPath }: MovedModule): string {
  const parts = toPath.split("/");
  return parts.slice(0, parts.length - to.split(".").length + 1).join("/");
}
