import { FlowReader } from "./flow.js";
import { indentOf, isBlank, type Line, splitLines, trimmed } from "./lines.js";
import { MAX_NESTING, type Scalar, type Setting, scalarAt } from "./setting.js";

const DASHES = /^ *(?:-(?: +|$)){0,20}/;
const KEY = /^(?:"([^"]*)"|'([^']*)'|([^\s"'[{#][^\s]{0,200}?)) ?:(?: +|$)/;
const BLOCK_SCALAR = /^[|>][-+\d]{0,2}\s*(?:#|$)/;

/** Reads YAML by its indentation. A block scalar is one value, with `|` for its quote. */
export function readYaml(text: string): Setting[] {
  const reader = new FlowReader(text);
  const lines = splitLines(text);
  const open: { column: number; setting: Setting }[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as Line;
    if (line.start < reader.at || /^\s*(?:#|$)|^---/.test(line.text)) continue;
    const dashes = DASHES.exec(line.text)?.[0] ?? "";
    const isItem = dashes.includes("-");
    // A list may stand at the same column as its key.
    const depth = indentOf(line.text) + (isItem ? 1 : 0);
    while ((open.at(-1)?.column ?? -1) >= depth) open.pop();

    let start = line.start + dashes.length;
    const key = KEY.exec(line.text.slice(dashes.length));
    if (key && open.length < MAX_NESTING) {
      const keys = [...(open.at(-1)?.setting.keys ?? []), keyAt(text, start, key)];
      start += key[0].length;
      const setting = { keys, values: [], span: { start, end: start }, isList: false };
      reader.settings.push(setting);
      open.push({ column: dashes.length, setting });
    }
    const owner = open.at(-1);
    if (!owner) continue;
    owner.setting.isList ||= isItem && !key;
    const rest = text.slice(start, line.end);
    if (BLOCK_SCALAR.test(rest)) {
      const first = lines[index + 1];
      const column = key ? dashes.length : indentOf(line.text);
      while (isInside(lines[index + 1], column)) index++;
      const end = lines[index]?.end ?? line.end;
      if (first && first.start < end) owner.setting.values.push(scalarAt(text, { start: first.start, end }, "|"));
    } else if (/^(?:\[|\{(?![{%]))/.test(rest)) {
      reader.at = start;
      reader.readValue(owner.setting.keys);
    } else addScalar(reader, owner.setting, { start, end: line.end, text: rest });
  }
  return reader.settings;
}

function keyAt(text: string, start: number, [, double, single, bare]: RegExpExecArray): Scalar {
  const quote = bare === undefined ? (text[start] ?? "") : "";
  const name = double ?? single ?? bare ?? "";
  return scalarAt(text, { start: start + quote.length, end: start + quote.length + name.length }, quote);
}

function isInside(line: Line | undefined, column: number): boolean {
  return line !== undefined && (isBlank(line) || indentOf(line.text) > column);
}

function addScalar(reader: FlowReader, setting: Setting, rest: Line): void {
  reader.at = rest.start;
  const comment = rest.text.search(/(?:^|\s)#/);
  const plain = trimmed(reader.text, { start: rest.start, end: comment < 0 ? rest.end : rest.start + comment });
  const value = reader.readString() ?? scalarAt(reader.text, plain);
  if (value.text !== "") setting.values.push(value);
}
