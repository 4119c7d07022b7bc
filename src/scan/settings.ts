import { isTable, TomlFile, valueAt } from "../formats/toml-file.js";
import { didYouMean, nearest } from "../suggest.js";
import { type FileTree, kindOf } from "./tree.js";

export const STRATEGY_NAMES = ["explicit-relative", "expanding", "implicit-relative", "scoped-path"] as const;
export const STYLES = ["preserve", "absolute", "relative"] as const;
export const STRING_MODES = ["known", "all", "none"] as const;

export type StrategyName = (typeof STRATEGY_NAMES)[number];
export type Style = (typeof STYLES)[number];
export type StringMode = (typeof STRING_MODES)[number];

export interface Settings {
  roots?: string[];
  strategy?: StrategyName;
  python?: string;
  "python-version"?: string;
  platform?: string;
  exclude?: string[];
  style?: Style;
  strings?: StringMode;
  "string-positions"?: string[];
  select?: string[];
  ignore?: string[];
  baseline?: string;
  /** From here on, named as import-linter names them, so that its tables can be moved over unchanged. */
  root_package?: string;
  root_packages?: string[];
  include_external_packages?: boolean;
  exclude_type_checking_imports?: boolean;
  contracts?: Record<string, unknown>[];
}

const SHAPES: Record<keyof Settings, "string" | "strings" | "boolean" | "tables" | readonly string[]> = {
  roots: "strings",
  strategy: STRATEGY_NAMES,
  python: "string",
  "python-version": "string",
  platform: "string",
  exclude: "strings",
  style: STYLES,
  strings: STRING_MODES,
  "string-positions": "strings",
  select: "strings",
  ignore: "strings",
  baseline: "string",
  root_package: "string",
  root_packages: "strings",
  include_external_packages: "boolean",
  exclude_type_checking_imports: "boolean",
  contracts: "tables",
};

export interface StoredSettings {
  values: Settings;
  /** The file that holds them, and the keys of their table in it. */
  source: { file: TomlFile; table: string[] } | undefined;
  pyproject: TomlFile | undefined;
}

const TOOL_TABLE = ["tool", "pkgtree"];

/** `pkgtree.toml` wins over `pyproject.toml`; the two are not merged. */
export function readSettings(tree: FileTree): StoredSettings {
  const open = (name: string) =>
    kindOf(tree, name) === "file" ? new TomlFile(name, () => tree.read(name)) : undefined;
  const pyproject = open("pyproject.toml");
  const own = open("pkgtree.toml");
  for (const each of [pyproject, own]) if (each) refuseNearMiss(each);
  const file = own ?? pyproject;
  const table = own && valueAt(own.table, ...TOOL_TABLE) === undefined ? [] : TOOL_TABLE;
  const values = valueAt(file?.table, ...table);
  if (!file || values === undefined) return { values: {}, source: undefined, pyproject };
  if (!isTable(values)) throw file.error(table, "tool.pkgtree must be a table");
  for (const [key, value] of Object.entries(values)) checkSetting(file, [...table, key], key, value);
  return { values: values as Settings, source: { file, table }, pyproject };
}

/** A table that is all but ours would be passed over in silence, with every setting in it. */
function refuseNearMiss(file: TomlFile): void {
  const isNear = (word: string, meant: string) => word === meant || nearest(word, [meant]) !== undefined;
  const tables = Object.entries(file.table).flatMap(([outer, inner]) => [
    [outer],
    ...(isNear(outer, "tool") && isTable(inner) ? Object.keys(inner).map((key) => [outer, key]) : []),
  ]);
  for (const keys of tables) {
    const table = valueAt(file.table, ...keys);
    if (keys.join(".") === "tool.pkgtree" || !isNear(keys.at(-1) as string, "pkgtree") || !isTable(table)) continue;
    // Another tool may have a name like ours, but not our settings too.
    const names = Object.keys(table);
    if (names.length > 0 && !names.some((name) => Object.keys(SHAPES).some((known) => isNear(name, known)))) continue;
    throw file.error(keys, `unknown table [${keys.join(".")}]`, "Did you mean [tool.pkgtree]?");
  }
}

/** `pyproject.toml:3: roots`, to start a message about a setting's value. */
export function describeSetting({ source }: StoredSettings, key: keyof Settings): string {
  return source ? `${source.file.placeOf([...source.table, key])}: ${key}` : key;
}

function checkSetting(file: TomlFile, keys: string[], key: string, value: unknown): void {
  if (!Object.hasOwn(SHAPES, key)) {
    const known = Object.keys(SHAPES);
    throw file.error(
      keys,
      `unknown setting "${key}"`,
      didYouMean(key, known) ?? `The settings are ${known.join(", ")}.`,
    );
  }
  file.checkLetters(keys, value);
  const shape = SHAPES[key as keyof Settings];
  if (shape === "strings") {
    if (Array.isArray(value) && value.every((item) => typeof item === "string")) return;
    throw file.error(keys, `${key} must be a list of strings`, `Write it as ${key} = ["...", "..."].`);
  }
  if (shape === "tables") {
    if (Array.isArray(value) && value.every(isTable)) return;
    throw file.error(keys, `${key} must be a list of tables`, `Start each with [[${keys.join(".")}]].`);
  }
  if (shape === "boolean") {
    if (typeof value === "boolean") return;
    throw file.error(keys, `${key} must be true or false, without quotes`);
  }
  if (typeof value !== "string") throw file.error(keys, `${key} must be a string in quotes`);
  if (shape !== "string" && !shape.includes(value)) {
    throw file.error(keys, `${key} is "${value}", and must be one of ${shape.join(", ")}`, didYouMean(value, shape));
  }
}
