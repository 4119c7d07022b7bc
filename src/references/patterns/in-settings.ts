import { type Span, spansOf, trimmed } from "../../formats/lines.js";
import { bracedEntry, dividedEntry, type Entry, keyEntry, lineEntry, listEntry } from "../../formats/list-entries.js";
import { type Scalar, type Setting, scalarAt } from "../../formats/setting.js";
import type { Reading } from "../files/reading.js";
import { findAs } from "../files/roles.js";
import type { PlacedSetting } from "../files/settings/placed-setting.js";
import { findExposed, findLayers } from "./in-contracts.js";
import { PATTERN_SETTINGS, type PatternSetting } from "./known-patterns.js";
import type { Dialect, Pattern, Selection } from "./selection.js";

const ITEM = /(?:\{[^{}\s]*\}|[^\s,"'])+/g;
/** `a.py,b.py: E1,E2`, up to the next names or the end. */
const FILES_WITH_CODES = /(?<![^\s,"'])((?:[^\s,:]+\s?,\s*){0,50}[^\s,:]+)\s?:((?:[\s,]*[A-Z]{1,5}\d*(?![^\s,]))*)/g;

/** False if the setting is not one that selects. */
export function findPatternSetting(reading: Reading, placed: PlacedSetting): boolean {
  const dotted = placed.path.join(".");
  const [known, dialect, traits = {}] = PATTERN_SETTINGS.find(([path]) => path.test(dotted)) ?? [];
  // A row for keys is for those of its own table, and not of a table inside that.
  const isInner = () => known?.test(placed.path.slice(0, -1).join(".")) || placed.format === "ini";
  if (!dialect || (traits.form === "keys" && isInner())) return false;
  const selection = { ...traits, name: nameOf(placed, traits), dialect, base: placed.bases[0] ?? ".", patterns: [] };
  if (traits.form === "layers") findLayers(reading, placed, selection);
  else if (traits.form === "exposed") findExposed(reading, placed);
  else if (traits.form === "keys") findKey(reading, placed, selection, traits);
  else if (traits.form === "warning-filters")
    for (const value of placed.setting.values) findWarningFilter(reading, value, selection);
  else {
    const patterns = patternsOf(reading, placed, dialect, traits);
    for (const pattern of patterns) findLiteral(reading, pattern, dialect, traits, placed.bases);
    // Each side of an import selects on its own.
    for (const group of traits.form === "imports" ? patterns.map((pattern) => [pattern]) : [patterns])
      reading.addSelection({ ...selection, patterns: group }, traits.isRanked ? "" : undefined);
  }
  return true;
}

function nameOf({ path, setting }: PlacedSetting, { name, form }: PatternSetting): string {
  if (name) return name;
  const key = setting.keys.at(form === "keys" ? -2 : -1)?.text;
  if (form?.endsWith("section")) return "this section";
  return path[0] === "on" || path.length === 1 ? `this ${key} filter` : `the ${key} of ${path[0]}`;
}

/** A name or a path at the start of a pattern follows like any other. The rest is for the proof to judge. */
function findLiteral(reading: Reading, entry: Span, dialect: Dialect, { role }: PatternSetting, bases: string[]): void {
  const [, quote = ""] = /^(["']*)/.exec(reading.slice(entry)) ?? [];
  const span = { start: entry.start + quote.length, end: entry.end - quote.length };
  if (!dialect.isExpression)
    findAs(reading, span, role ?? (dialect.spells === "paths" ? "rooted-path" : "scope"), bases);
  if (reading.setting === "configuration") reading.settle(span);
}

function patternsOf(reading: Reading, placed: PlacedSetting, dialect: Dialect, traits: PatternSetting): Pattern[] {
  const { setting, format } = placed;
  const { form, divider } = traits;
  const [first] = setting.values;
  const items = (within: Span, item = ITEM) =>
    [...spansOf(item, reading.text, within)].map((span) => dividedEntry(reading, span, divider ?? ","));
  if (form === "section" || form === "braced-section") {
    const [header] = setting.keys;
    if (!header || setting.span.start > header.start) return [];
    if (form === "braced-section") return [bracedEntry(reading, header)];
    return items({ start: header.start + header.text.indexOf("-") + 1, end: header.end });
  }
  if (!first) return [];
  const whole = format === "ini" ? { start: first.start, end: setting.span.end } : first;
  if (form === "files-with-codes")
    return (setting.isList ? setting.values : [whole]).flatMap((span) => filesWithCodes(reading, span));
  if (form === "imports") return setting.values.flatMap((value) => items(value, /[\w.*]+/g));
  const isDivided = (value: Scalar) =>
    format === "ini" || divider === " " || divider === "," || /\s|,(?![^{]*\})/.test(value.text);
  let entries: Entry[];
  if (setting.isList) entries = setting.values.map((value) => listEntry(reading, setting, value, format));
  else if (dialect.isExpression && !divider)
    entries = [listEntry(reading, setting, format === "ini" ? scalarAt(reading.text, whole) : first, format)];
  else if (isDivided(first)) entries = setting.values.flatMap((value) => items(value));
  else entries = [listEntry(reading, setting, first, format)];
  if (form === "singular") return entries.map((entry) => withPluralKey(entry, setting));
  return traits.isRanked ? entries.map((entry) => rankedAs(entry, placed)) : entries;
}

/** `root_package` takes one name, and `root_packages` more. */
function withPluralKey(entry: Entry, { keys }: Setting): Entry {
  const end = keys.at(-1)?.end ?? 0;
  return { ...entry, append: (additions) => [{ start: end, end, text: "s" }, ...entry.append(additions)] };
}

function filesWithCodes(reading: Reading, within: Span): Pattern[] {
  const text = reading.slice(within).replace(/(?<!\S)#.*/g, (comment) => " ".repeat(comment.length));
  return [...text.matchAll(FILES_WITH_CODES)].flatMap(({ 0: whole, 1: names = "", 2: codes = "", index }) => {
    const start = within.start + index;
    const line = reading.lineAt(start);
    const hasOwnLine = !names.includes(",") && line.text.trimStart().startsWith(whole);
    return [...spansOf(ITEM, reading.text, { start, end: start + names.length })].map((name) => ({
      ...(hasOwnLine ? lineEntry(reading, name, start + whole.length) : dividedEntry(reading, name, ",")),
      outcome: codes.replace(/[\s,]+/g, " ").trim() || "nothing",
    }));
  });
}

/** Keys with equal values are one selection. */
function findKey(reading: Reading, placed: PlacedSetting, selection: Selection, traits: PatternSetting): void {
  const { setting, format, bases } = placed;
  const key = setting.keys.at(-1) as Scalar;
  const entry = keyEntry(reading, setting, key, format);
  const inner = reading.withinKey(key, format);
  findLiteral(inner, inner.whole, selection.dialect, traits, bases);
  if (traits.isRanked) reading.addSelection({ ...selection, patterns: [rankedAs(entry, placed)] }, "");
  else reading.addSelection({ ...selection, patterns: [entry] }, setting.values.map(({ text }) => text).join());
}

/** Where the nearest entry decides, each setting gives an outcome of its own. */
function rankedAs(entry: Entry, { settings, setting }: PlacedSetting): Pattern {
  return { ...entry, outcome: `setting ${settings.indexOf(setting)}` };
}

/** `action:message:category:module:line` */
function findWarningFilter(reading: Reading, value: Scalar, selection: Selection): void {
  const [category, module] = [...spansOf(/:([^:]*)/g, reading.text, value)]
    .slice(1)
    .map((span) => trimmed(reading.text, span));
  if (category) findAs(reading, category, "member", ["."]);
  if (module && !reading.slice(module).includes("\\")) findAs(reading, module, "scope", ["."]);
  // A name in the message is matched against the text of a warning, which stays.
  reading.settle(value);
  if (module && module.start < module.end)
    reading.addSelection({ ...selection, patterns: [dividedEntry(reading, module, "")] });
}
