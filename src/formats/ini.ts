import { indentOf, type Line, type Span, spansOf, splitLines, trimmed } from "./lines.js";
import { type Scalar, type Setting, scalarAt } from "./setting.js";

/** Each line of a value is one scalar. A section's header gives a setting with no values, whose span is the header. */
export function readIni(text: string): Setting[] {
  const settings: Setting[] = [];
  let section: Scalar[] = [];
  let open: { setting: Setting; indent: number } | undefined;
  for (const line of splitLines(text)) {
    const indent = indentOf(line.text);
    const first = line.text[indent];
    if (first === undefined || first === "#" || first === ";") continue;
    if (open && indent > open.indent) addValue(text, open.setting, line);
    else if (first === "[" && line.text.includes("]")) {
      const name = { start: line.start + indent + 1, end: line.start + line.text.lastIndexOf("]") };
      section = [scalarAt(text, name)];
      settings.push({ keys: section, values: [], span: line, isList: false });
      open = undefined;
    } else {
      const setting = readOption(text, line, section);
      open = setting && { setting, indent };
      if (setting) settings.push(setting);
    }
  }
  return settings;
}

function readOption(text: string, line: Line, section: Scalar[]): Setting | undefined {
  const separator = line.text.search(/[=:]/);
  if (separator < 0) return undefined;
  const key = scalarAt(text, trimmed(text, { start: line.start, end: line.start + separator }));
  const start = line.start + separator + 1;
  const setting: Setting = { keys: [...section, key], values: [], span: { start, end: start }, isList: false };
  addValue(text, setting, { start, end: line.end });
  return setting;
}

function addValue(text: string, setting: Setting, line: Span): void {
  const comment = text.slice(line.start, line.end).search(/\s#/);
  const value = trimmed(text, { start: line.start, end: comment < 0 ? line.end : line.start + comment });
  if (value.start === value.end) return;
  setting.values.push(scalarAt(text, value));
  setting.span.end = value.end;
}

/** The items of a list, which commas or lines divide. */
export function iniItems(text: string, setting: Setting): Scalar[] {
  return setting.values.flatMap((value) => [...spansOf(/[^\s,]+/g, text, value)].map((item) => scalarAt(text, item)));
}

/** The values by section and key, with continuation lines joined by line ends. Keys before any section are under `""`. */
export function iniValues(text: string): Map<string, Map<string, string>> {
  const sections = new Map([["", new Map<string, string>()]]);
  for (const { keys, values, span } of readIni(text)) {
    const [first, second] = keys.map((key) => key.text);
    const isHeader = second === undefined && span.start < (keys[0]?.start ?? 0);
    const value = values.map((line) => line.text).join("\n");
    if (isHeader) sections.set(first ?? "", sections.get(first ?? "") ?? new Map());
    else sections.get(second === undefined ? "" : (first ?? ""))?.set(second ?? first ?? "", value);
  }
  return sections;
}
