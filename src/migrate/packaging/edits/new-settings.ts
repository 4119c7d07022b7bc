import { applyEdits } from "../../../formats/edit.js";
import { lineEndOf, type Span } from "../../../formats/lines.js";
import { keyNames, type Setting } from "../../../formats/setting.js";
import { isValidToml } from "../../../formats/toml.js";
import { isIdentifier } from "../../../python/names.js";
import { BuildFile } from "../../../scan/builds/build-file.js";
import { endOfLine, inserted, outerSpan, withMemberAfter } from "./list-members.js";

/** A string in the quotes that the file mostly uses. */
export function literalIn({ text, format }: BuildFile, value: string): string {
  if (format === "ini") return value;
  const prefersSingle = text.split("'").length > text.split('"').length;
  return prefersSingle && !/['\\]/.test(value) ? `'${value}'` : JSON.stringify(value);
}

/** The file's text with a setting that it lacks. Undefined if there is no place for it. */
export function withNewSetting(file: BuildFile, keys: string[], literal: string): string | undefined {
  if (file.format === "python") return withArgument(file, keys, literal);
  if (file.format === "ini") return withIniOption(file, keys, literal);
  return tomlVersions(file, keys, literal).find(isValidToml);
}

function withArgument(file: BuildFile, keys: string[], literal: string): string | undefined {
  const [outer, key] = [keys.slice(0, -1), keys.at(-1)];
  if (key === undefined) return undefined;
  const parent = file.option("", ...outer).setting;
  const entry = `${literalIn(file, key)}: ${literal}`;
  if (!parent) return withArgument(file, outer, `{${entry}}`);
  const { holder } = parent;
  if (!holder) return undefined;
  if (holder.kind === "call" && !isIdentifier(key)) {
    const text = withBraces(file, parent.span, holder.members);
    return text && withArgument(new BuildFile(file.path, text), keys, literal);
  }
  const member = holder.kind === "call" ? `${key}=${literal}` : entry;
  const last = holder.members.at(-1);
  if (last) return withMemberAfter(file, last, member);
  const inside = holder.open + file.text.slice(holder.open).search(/[({]/) + 1;
  return inserted(file.text, inside, /^\s*[)}]/.test(file.text.slice(inside)) ? member : `${member}, `);
}

/** `dict(shop=[...])` as `{"shop": [...]}`, which can take a key with a dot. */
function withBraces(file: BuildFile, call: Span, members: readonly Span[]): string | undefined {
  const { text } = file;
  const keywords = members.map(({ start }) => /^(\w+) *= */.exec(text.slice(start)));
  if (!text.startsWith("dict(", call.start) || keywords.includes(null)) return undefined;
  return applyEdits(text, [
    { start: call.start, end: call.start + "dict(".length, text: "{" },
    ...members.map(({ start }, index) => {
      const [written = "", name = ""] = keywords[index] ?? [];
      return { start, end: start + written.length, text: `${literalIn(file, name)}: ` };
    }),
    { start: call.end - 1, end: call.end, text: "}" },
  ]);
}

/** The settings from a header up to the next. */
function ownSettings(file: BuildFile, header: Setting): Setting[] {
  return file.settings.filter(({ keys }) => keys[0] === header.keys[0]);
}

function withLineUnder(file: BuildFile, header: Setting, line: string): string {
  // The last setting may be a field of a table in a list, which ends further down.
  const end = Math.max(header.span.end, ...ownSettings(file, header).map(({ span }) => span.end));
  return inserted(file.text, endOfLine(file.text, end), lineEndOf(file.text) + line);
}

/** A new table follows those of the same tool. */
function withTable(file: BuildFile, name: string, line: string): string {
  const { text } = file;
  const end = lineEndOf(text);
  const table = `[${name}]${end}${line}`;
  const tool = /^(?:tool\.)?[^.]+/.exec(name)?.[0];
  const kin = file.settings.findLast(
    (setting) => isHeader(file, setting) && `${keyNames(setting).join(".")}.`.startsWith(`${tool}.`),
  );
  if (kin) return withLineUnder(file, kin, end + table);
  return text === "" ? table + end : `${text}${text.endsWith(end) ? "" : end}${end}${table}${end}`;
}

function isHeader({ text }: BuildFile, { span, isList, values }: Setting): boolean {
  return !isList && values.length === 0 && text.slice(span.start, span.end).trimStart().startsWith("[");
}

function withIniOption(file: BuildFile, keys: string[], literal: string): string {
  const line = `${keys.at(-1)} = ${literal}`;
  const header = file.option("", ...keys.slice(0, -1)).setting;
  return header && isHeader(file, header)
    ? withLineUnder(file, header, line)
    : withTable(file, keys.slice(0, -1).join("."), line);
}

/** A table may be inline, under a header, or implied by dotted keys, and TOML allows only the form that it has. */
function tomlVersions(file: BuildFile, keys: string[], literal: string): string[] {
  const dotted = (parts: string[]) => parts.map((key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key))).join(".");
  const versions: string[] = [];
  for (let depth = keys.length - 1; depth > 0; depth--) {
    const table = file.option("", ...keys.slice(0, depth)).setting;
    const line = `${dotted(keys.slice(depth))} = ${literal}`;
    if (table && file.text[table.span.start] === "{") return [withInlineMember(file, table, line)];
    if (table) versions.push(withLineUnder(file, table, line));
    else if (depth === keys.length - 1) versions.push(withTable(file, dotted(keys.slice(0, depth)), line));
  }
  return versions;
}

function withInlineMember(file: BuildFile, table: Setting, member: string): string {
  const inner = file.settings.filter(({ span }) => span.start > table.span.start && span.end < table.span.end);
  const last = inner.toSorted((a, b) => a.span.end - b.span.end).at(-1);
  const key = last?.keys[table.keys.length];
  if (!last || !key) return inserted(file.text, table.span.start + 1, member);
  return withMemberAfter(file, { start: outerSpan(key).start, end: last.span.end }, member);
}
