import { addUnescaped, Excerpt, type Spelling } from "../../../formats/excerpt.js";
import { readJson } from "../../../formats/json.js";
import { indentOf, type Line } from "../../../formats/lines.js";
import { findSetting, type Setting } from "../../../formats/setting.js";
import { openBrackets } from "../code/embedded-python.js";
import { findCommands, shellFor } from "../commands/commands.js";
import { findLoosely } from "../loose-text.js";
import type { Reading } from "../reading.js";
import { findInDocument } from "./document.js";

interface Cell {
  type: string;
  source: Setting;
}

/** A magic that takes a statement, with its options. */
const STATEMENT_MAGIC = /^%(?:time|timeit|prun|memit)(?: +-[nrp] ?\d+| +-\w+){0,9} +/;
const MAGIC = /^(?:[\w, ]{1,80}= *)?[!%]|^\?|^[\w.]+\?\??$/;
const PYTHON_CELL_MAGIC = /^%%(?:time|timeit|capture|prun|cython|python3?|px|memit)\b/;
const SHELL_CELL_MAGIC = /^%%(?:bash|sh|script (?:ba)?sh)\b/;

/** Reads the cells' sources alone: outputs record a past run. */
export function findInNotebook(reading: Reading): void {
  reading.settle(reading.whole);
  const settings = readJson(reading.text);
  const language =
    findSetting(settings, "metadata.kernelspec.language") ?? findSetting(settings, "metadata.language-info.name");
  if (!/python/i.test(language?.values[0]?.text ?? "python")) return;
  const code = new Excerpt();
  for (const { type, source } of cellsOf(settings)) {
    const opening = source.values[0]?.text ?? "";
    if (type === "code" && (!opening.startsWith("%%") || PYTHON_CELL_MAGIC.test(opening)))
      addSource(reading, code, source);
    else if (type === "markdown" || SHELL_CELL_MAGIC.test(opening)) {
      const cell = new Excerpt();
      addSource(reading, cell, source);
      const inner = reading.within(cell, type === "markdown" ? "prose" : "configuration");
      if (type === "markdown") findInDocument(inner, "markdown");
      else findCommands(inner, inner.whole, shellFor(inner, true));
      findLoosely(inner);
    }
  }
  findCode(reading.within(code));
}

/** A cell's keys may come in any order, but each cell has one type and one source. */
function cellsOf(settings: Setting[]): Cell[] {
  const fields = settings.filter(({ keys }) => keys.at(-2)?.text === "cells" && keys.length <= 3);
  const named = (...names: string[]) => fields.filter(({ keys }) => names.includes(keys.at(-1)?.text ?? ""));
  const types = named("cell_type");
  return named("source", "input").map((source, index) => ({ type: types[index]?.values[0]?.text ?? "", source }));
}

function addSource(reading: Reading, excerpt: Excerpt, { values, isList, span }: Setting): void {
  const [first, second] = values;
  if (!first) return;
  const opening = reading.text.slice(span.start + 1, first.start - 1);
  const between = second ? reading.text.slice(first.end, second.start) : `",${opening || " "}"`;
  const spell: Spelling = (text) =>
    text
      .split("\n")
      .map((line) => JSON.stringify(line).slice(1, -1))
      .join(isList ? `\\n${between}` : "\\n");
  for (const value of values) addUnescaped(excerpt, reading.text, value, spell);
  excerpt.pad("\n");
}

/** All code cells are one program, in which each magic stands as `pass`. */
function findCode(reading: Reading): void {
  const program = new Excerpt();
  const keep = (start: number, end: number) =>
    program.add(reading.text.slice(start, end), { start, end }, (text) => text);
  const magics: Line[] = [];
  let depth = 0;
  for (const line of reading.lines) {
    const start = line.start + indentOf(line.text);
    const statement = line.text.trim();
    const prefix = STATEMENT_MAGIC.exec(statement)?.[0];
    keep(line.start, start);
    if (!prefix && depth <= 0 && MAGIC.test(statement)) {
      magics.push(line);
      program.pad("pass");
    } else {
      keep(start + (prefix?.length ?? 0), line.end);
      depth = Math.max(0, depth + openBrackets(statement));
    }
    const lineEnd = reading.text.startsWith("\r\n", line.end) ? 2 : 1;
    program.add("\n", { start: line.end, end: Math.min(line.end + lineEnd, reading.text.length) }, (text) => text);
  }
  reading.addCode(program);
  for (const line of magics) {
    const command = line.text.search(/[!%]/);
    const isShell = line.text[command] === "!";
    const start = line.start + Math.max(command, 0) + (isShell ? 1 : 0);
    findCommands(reading, { start, end: line.end }, shellFor(reading, true));
  }
}
