import { posix } from "node:path";
import type { Setting } from "../../../formats/setting.js";
import type { Draft } from "../files/embedded/draft.js";
import { topName } from "../files/names.js";
import { importRoot } from "../files/paths.js";
import { pathsForInferred } from "./listed-paths.js";
import { ownModules } from "./shipping.js";
import { addToTable, inferredModule, tomlList } from "./toml-tables.js";

/** Names that setuptools' automatic discovery passes over in a flat layout. */
const RESERVED =
  /^(?:_.*|ci|bin|docs?|documentation|tests?|examples?|scripts|tools|utils?|python|build|dist|venv|env|requirements|tasks|benchmarks?)$/;

/**
 * In a flat layout, automatic discovery fails on a second top-level package, and drops modules beside a package.
 * These are the new top-level names that may upset it.
 */
function upsettingNames(draft: Draft): string[] {
  const { renames } = draft;
  const crossing = ownModules(draft).filter(
    ({ from, to, toPath }) => importRoot(to, toPath) === posix.dirname(draft.file) && topName(from) !== topName(to),
  );
  const tops = [...new Set(crossing.map(({ to }) => topName(to)))];
  const staysOnePackage =
    tops.length === 1 &&
    !RESERVED.test(tops[0] ?? "") &&
    !renames.keepsOldNames &&
    crossing.every(({ from }) => renames.name(topName(from))) &&
    crossing.some(({ from, isPackage }) => isPackage && !from.includes(".") && !RESERVED.test(from));
  return staysOnePackage ? [] : tops;
}

export function reportDiscovery(draft: Draft, offset: number): void {
  const names = upsettingNames(draft).join(", ");
  const message = "setuptools discovers what to ship, and the top-level names change";
  if (names) draft.note(offset, "packaging", message, `set packages and py-modules, with ${names} among them`);
}

/** What discovery shipped is known only where the project is named after it. */
export function replaceDiscovery(draft: Draft, settings: Setting[], offset: number): void {
  const before = inferredModule(draft, settings)?.path;
  if (!before || before.includes("/") || upsettingNames(draft).length === 0) {
    if (!before?.startsWith("src/")) reportDiscovery(draft, offset);
    return;
  }
  const changed = pathsForInferred(draft, settings);
  const paths = changed.length > 0 ? changed : [before];
  const modules = paths.filter((path) => path.endsWith(".py")).map((path) => path.slice(0, -3));
  const patterns = paths.filter((path) => !path.endsWith(".py")).flatMap((name) => [name, `${name}.*`]);
  const lines = [
    ...(modules.length > 0 ? [`py-modules = ${tomlList(modules)}`] : []),
    ...(patterns.length > 0 ? [`packages.find.include = ${tomlList(patterns)}`] : []),
  ];
  addToTable(draft, settings, "tool.setuptools", lines.join(draft.lineEnd));
}
