import { posix } from "node:path";
import { addUnescaped, Excerpt } from "../../../../formats/excerpt.js";
import { spansOf, splitLines, trimmed } from "../../../../formats/lines.js";
import { keyNames, type Scalar, type Setting } from "../../../../formats/setting.js";
import { splitCommands } from "../../../../formats/shell.js";
import { rewriteArguments, rewriteCommand, rewriteCommands, type Shell, shellFor } from "../commands/commands.js";
import { programName } from "../commands/programs.js";
import type { Draft } from "../embedded/draft.js";
import { rewriteLoosely } from "../loose-text.js";
import { rewriteName } from "../names.js";
import { likelyBases, rewritePath } from "../paths.js";
import { rewriteAs, rewriteItems } from "../roles.js";
import {
  COMMON_SETTINGS,
  KEYED_TABLES,
  SECTION_NAMES,
  type SettingRole,
  TABLES,
  TOOL_FILES,
  TOOL_SETTINGS,
} from "./known-settings.js";

export type Format = "toml" | "ini" | "yaml" | "json" | "python";

const MAX_WORKING_FOLDERS = 8;

export function rewriteSettings(draft: Draft, settings: Setting[], format: Format): void {
  // A CI file's paths count from the project, wherever the file is.
  const bases = format === "yaml" ? likelyBases(draft) : [posix.dirname(draft.file)];
  const workingFolders = settings.flatMap((setting) =>
    setting.keys.at(-1)?.text === "working-directory" ? setting.values.map(({ text }) => posix.join(text, ".")) : [],
  );
  const shell = shellFor(draft, true);
  shell.bases = [...new Set([...workingFolders.slice(0, MAX_WORKING_FOLDERS), ...shell.bases])];
  settings.forEach((setting, index) => {
    const path = settingPath(draft.file, setting, format);
    const role = roleOf(path);
    rewriteKey(draft, setting, path, format);
    if (role === "command") rewriteCommandSetting(draft, setting, settings.slice(Math.max(0, index - 2), index), shell);
    else if (role === "pytest-options") {
      const words = splitCommands(draft.text, setting.span).flat();
      const inner = words.flatMap((word) => (word.quote ? splitCommands(draft.text, word).flat() : word));
      rewriteArguments(draft, "pytest", format === "ini" ? words : inner, 0, { ...shell, bases });
    } else {
      for (const value of setting.values) {
        if (role === "entry-point") rewriteEntryPoints(draft, value);
        else if (role === "warning-filter") rewriteWarningFilter(draft, value);
        else if (role) rewriteItems(draft, value, role, bases);
        else rewriteDirective(draft, value);
      }
    }
  });
}

/** The keys, spelled so that a tool's setting has one path in every file that can hold it. */
function settingPath(file: string, setting: Setting, format: Format): string[] {
  const path = keyNames(setting);
  if (format === "ini") path.splice(0, 1, ...(path[0] ?? "").split(/[:.]/));
  if (path[0] === "tool") path.shift();
  if (path[0] === "options") path[0] = "setuptools";
  const tool = TOOL_FILES[posix.basename(file)];
  return tool ? [tool, ...path] : path;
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

function rewriteKey(draft: Draft, setting: Setting, path: string[], format: Format): void {
  const key = setting.keys.at(-1);
  const table = path.at(-2) ?? "";
  const bases = [posix.dirname(draft.file)];
  if (!key) return;
  if (format === "ini" && setting.keys.length === 1) {
    for (const [prefix, role] of SECTION_NAMES) {
      const length = prefix.exec(key.text)?.[0].length;
      if (length) rewriteItems(draft, { start: key.start + length, end: key.end }, role, bases);
    }
  } else if (format !== "ini" && Object.hasOwn(KEYED_TABLES, table)) {
    const count = draft.edits.length;
    rewriteAs(draft, key, KEYED_TABLES[table] ?? "other", bases);
    const edit = draft.edits[count];
    if (edit && format === "toml" && !key.quote) edit.text = `"${edit.text}"`;
  } else if (roleOf(path) === "entry-point" || roleOf(path) === "other") draft.settle(key);
}

function rewriteCommandSetting(draft: Draft, setting: Setting, previous: Setting[], shell: Shell): void {
  const { values } = setting;
  // Kubernetes splits one command into `command` and `args`.
  const program = setting.keys.at(-1)?.text === "args" ? previous.findLast(namesProgram)?.values : undefined;
  if (!setting.isList || (!program && listsCommands(values))) {
    for (const value of values) rewriteScript(draft, value, shell);
    return;
  }
  let words = [...(program ?? [])];
  for (const value of values) {
    const opensList = draft.text[value.start - value.quote.length - 1] === "[";
    if (opensList && value !== values[0]) {
      rewriteCommand(draft, words, shell);
      words = [];
    }
    words.push(value);
  }
  rewriteCommand(draft, words, shell);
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

function rewriteScript(draft: Draft, value: Scalar, shell: Shell): void {
  if (value.quote !== '"' || !value.text.includes("\\")) {
    rewriteCommands(draft, value, shell);
    return;
  }
  const excerpt = new Excerpt();
  addUnescaped(excerpt, draft.text, value, (text) => JSON.stringify(text).slice(1, -1));
  draft.within(excerpt, (inner) => {
    rewriteCommands(inner, inner.whole, shell);
    rewriteLoosely(inner, "configuration");
  });
  draft.settle(value);
}

/** `module:attr`, or lines of `name = module:attr`. */
function rewriteEntryPoints(draft: Draft, value: Scalar): void {
  for (const line of splitLines(draft.text, value)) {
    const start = line.start + line.text.indexOf("=") + 1;
    rewriteName(draft, trimmed(draft.text, { start, end: line.end }));
    draft.settle({ start: line.start, end: start });
  }
}

/** `action:message:category:module:line` */
function rewriteWarningFilter(draft: Draft, value: Scalar): void {
  const [category, module] = [...spansOf(/:([^:]*)/g, draft.text, value)].slice(1);
  if (category) rewriteAs(draft, category, "member", ["."]);
  if (!module) return;
  if (draft.slice(module).includes("\\")) return;
  rewriteName(draft, module);
}

/** Values that say what they are: setuptools' `attr:` and `file:`, logging's `ext://`, Paste's `call:`. */
function rewriteDirective(draft: Draft, value: Scalar): void {
  const prefix = /^(?:attr: *|file: *|ext:\/\/|call:|!!python\/(?:name|module|object(?:\/\w+)?):)/.exec(
    value.text,
  )?.[0];
  if (!prefix) return;
  const rest = { start: value.start + prefix.length, end: value.end };
  if (!prefix.startsWith("file")) rewriteName(draft, rest);
  else for (const path of spansOf(/[^\s,]+/g, draft.text, rest)) rewritePath(draft, path);
}
