import { posix } from "node:path";
import { excerptOfScalar } from "../../../formats/excerpt.js";
import { spansOf, splitLines, trimmed } from "../../../formats/lines.js";
import type { Scalar, Setting } from "../../../formats/setting.js";
import { splitCommands } from "../../../formats/shell.js";
import { findPatternSetting } from "../../patterns/in-settings.js";
import { findProgram, IMPORT_STATEMENT, indentedBlock } from "../code/embedded-python.js";
import { findArguments, findCommand, findCommands, type Shell, shellFor } from "../commands/commands.js";
import { programName } from "../commands/known-programs.js";
import { variableRole } from "../commands/variables.js";
import { findLoaded, SETTINGS_READERS } from "../loaded-values.js";
import { findLoosely } from "../loose-text.js";
import type { Reading } from "../reading.js";
import { findAs, findHandler, findItems } from "../roles.js";
import { findName } from "../written-names.js";
import { findPath, findSourcePath } from "../written-paths.js";
import {
  COMMON_SETTINGS,
  KEYED_TABLES,
  SECTION_NAMES,
  type SettingRole,
  TABLES,
  TOOL_SETTINGS,
} from "./known-settings.js";
import { type Format, type PlacedSetting, placeSettings } from "./placed-setting.js";

export type { Format };

type ValueRole = Exclude<SettingRole, "command" | "pytest-options">;

const PYTHON_TAG = /!!python\/(?:name|module|object(?:\/\w+)?):([\w.]+)/g;
const UPLOADED_FOLDER = /^(?:CodeUri|Code|module|source_dir|source_path)$/;
const MAX_WORKING_FOLDERS = 8;

/** `tool` is the one whose settings these are, where neither they nor the file's name say so. */
export function findInConfiguration(reading: Reading, format: keyof typeof SETTINGS_READERS, tool?: string): void {
  findInSettings(reading, SETTINGS_READERS[format](reading.text), format, tool);
  if (format === "yaml") for (const name of spansOf(PYTHON_TAG, reading.text)) findName(reading, name, "name");
}

export function findInSettings(reading: Reading, settings: Setting[], format: Format, tool?: string): void {
  const workingFolders = settings.flatMap((setting) =>
    setting.keys.at(-1)?.text === "working-directory" ? setting.values.map(({ text }) => posix.join(text, ".")) : [],
  );
  const shell = shellFor(reading, true);
  shell.bases = [...new Set([...workingFolders.slice(0, MAX_WORKING_FOLDERS), ...shell.bases])];
  placeSettings(reading.file, settings, format, tool).forEach((placed, index) => {
    if (findPatternSetting(reading, placed)) return;
    const { setting, path } = placed;
    const role = roleOf(path) ?? variableRole(setting.keys.at(-1)?.text ?? "");
    findInKey(reading, placed);
    if (role === "command") findCommandSetting(reading, setting, settings.slice(Math.max(0, index - 2), index), shell);
    else if (role === "pytest-options") findPytestOptions(reading, placed, shell);
    else for (const value of setting.values) findInValue(reading, placed, value, role);
  });
}

function findInValue(reading: Reading, placed: PlacedSetting, value: Scalar, role: ValueRole | undefined): void {
  if (role === "entry-point") findEntryPoints(reading, value);
  else if (role === "handler") findHandlerIn(reading, placed, value);
  else if (role === "path-filters")
    findInConfiguration(reading.within(excerptOfScalar(reading.text, value)), "yaml", "paths-filter");
  else if (role) findItems(reading, value, role, placed.bases);
  else if (!findSample(reading, value)) findDirective(reading, value, placed.bases);
  findLoaded(reading, placed.setting, value);
}

function findPytestOptions(reading: Reading, { setting, format, bases }: PlacedSetting, shell: Shell): void {
  const words = splitCommands(reading.text, setting.span).flat();
  const inner = words.flatMap((word) => (word.quote ? splitCommands(reading.text, word).flat() : word));
  findArguments(reading, "pytest", setting.isList ? setting.values : format === "ini" ? words : inner, 0, {
    ...shell,
    bases,
  });
}

function roleOf(path: string[]): SettingRole | undefined {
  const dotted = path.join(".");
  const key = ` ${path.at(-1)} `;
  const among = (keys: object = {}) =>
    Object.entries(keys).find(([, names]) => ` ${names} `.includes(key))?.[0] as SettingRole | undefined;
  return (
    TABLES.find(([pattern]) => pattern.test(dotted))?.[1] ??
    among(TOOL_SETTINGS[path[0] ?? ""]) ??
    among(COMMON_SETTINGS)
  );
}

function findInKey(reading: Reading, { setting, path, format }: PlacedSetting): void {
  const key = setting.keys.at(-1);
  const table = path.at(-2) ?? "";
  const bases = [posix.dirname(reading.file)];
  if (!key) return;
  if (format === "ini" && setting.keys.length === 1) {
    for (const [prefix, role] of SECTION_NAMES) {
      const length = prefix.exec(key.text)?.[0].length;
      if (length) findItems(reading, { start: key.start + length, end: key.end }, role, bases);
    }
  } else if (format !== "ini" && Object.hasOwn(KEYED_TABLES, table)) {
    const inner = reading.withinKey(key, format);
    findAs(inner, inner.whole, KEYED_TABLES[table] ?? "other", bases);
  } else if (roleOf(path) === "entry-point" || roleOf(path) === "other") reading.settle(key);
}

function findCommandSetting(reading: Reading, setting: Setting, previous: Setting[], shell: Shell): void {
  const { values } = setting;
  // Kubernetes splits one command into `command` and `args`.
  const program = setting.keys.at(-1)?.text === "args" ? previous.findLast(namesProgram)?.values : undefined;
  if (!setting.isList || (!program && listsCommands(values))) {
    for (const value of values) findInScript(reading, value, shell);
    return;
  }
  let words = [...(program ?? [])];
  for (const value of values) {
    const opensList = reading.text[value.start - value.quote.length - 1] === "[";
    if (opensList && value !== values[0]) {
      findCommand(reading, words, shell);
      words = [];
    }
    words.push(value);
  }
  findCommand(reading, words, shell);
}

/** A list holds either the words of one command, or whole commands. */
function listsCommands(values: Scalar[]): boolean {
  return values.some(({ text }, index) => {
    const space = text.indexOf(" ");
    if (space < 0) return false;
    return index === 0 || (programName(text.slice(0, space)) !== undefined && !values[index - 1]?.text.startsWith("-"));
  });
}

function namesProgram(setting: Setting): boolean {
  return ["command", "entry", "entrypoint"].includes(setting.keys.at(-1)?.text ?? "") && setting.values.length > 0;
}

function findInScript(reading: Reading, value: Scalar, shell: Shell): void {
  const hasEscapes = value.quote === '"' && value.text.includes("\\");
  if (!hasEscapes && !(value.isFolded && /[\r\n]/.test(value.text))) {
    findCommands(reading, value, shell);
    return;
  }
  const inner = reading.within(excerptOfScalar(reading.text, value));
  findCommands(inner, inner.whole, shell);
  findLoosely(inner);
  reading.settle(value);
}

/** `module:attr`, or lines of `name = module:attr`. */
function findEntryPoints(reading: Reading, value: Scalar): void {
  for (const line of splitLines(reading.text, value)) {
    const start = line.start + line.text.indexOf("=") + 1;
    findName(reading, trimmed(reading.text, { start, end: line.end }), "entry-point");
    reading.settle({ start: line.start, end: start });
  }
}

/** A function's handler counts from the folder that is uploaded, where a setting beside it names one. */
function findHandlerIn(reading: Reading, { setting, settings, bases }: PlacedSetting, value: Scalar): void {
  const upload = settings.find(
    ({ keys }) => UPLOADED_FOLDER.test(keys.at(-1)?.text ?? "") && keys.at(-2) === setting.keys.at(-2),
  )?.values[0];
  if (upload) findHandler(reading, value, [posix.join(bases[0] ?? ".", upload.text, ".")]);
  findItems(reading, value, "handler", bases);
}

/** A value of several lines that imports something is Python, as in the cases of a test. */
function findSample(reading: Reading, value: Scalar): boolean {
  const lines = ["|", "'''", '"""'].includes(value.quote) ? splitLines(reading.text, value) : [];
  const isPython =
    lines.some(({ text }) => IMPORT_STATEMENT.test(text)) && !/python[\d.]* +(?:-c|- *<<|<<)/.test(value.text);
  if (isPython) findProgram(reading, [indentedBlock(reading, lines)]);
  return isPython;
}

/** Values that say what they are: a Python file, setuptools' `attr:` and `file:`, logging's `ext://`, Paste's `call:`. */
function findDirective(reading: Reading, value: Scalar, bases: string[]): void {
  const prefix = /^(?:attr: *|file: *|ext:\/\/|call:)/.exec(value.text)?.[0] ?? "";
  const rest = { start: value.start + prefix.length, end: value.end };
  if (prefix.startsWith("file")) for (const path of spansOf(/[^\s,]+/g, reading.text, rest)) findPath(reading, path);
  else if (prefix) findName(reading, rest, "name");
  else findSourcePath(reading, value, bases);
}
