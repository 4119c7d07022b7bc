import { readIni } from "../../formats/ini.js";
import { readJson } from "../../formats/json.js";
import { spansOf } from "../../formats/lines.js";
import { type Scalar, type Setting, scalarAt } from "../../formats/setting.js";
import { readToml } from "../../formats/toml.js";
import { readYaml } from "../../formats/yaml.js";
import { kindByName } from "./file-kinds.js";
import type { Reading } from "./reading.js";
import { addWrittenName, writtenName } from "./written-names.js";

export const SETTINGS_READERS = { toml: readToml, ini: readIni, yaml: readYaml, json: readJson };

const NAME_ON_ITS_LINE = /^[ \t]*([\p{L}_][\p{L}\p{N}_.:]*)(?=[ \t]*(?:#.*)?$)/gmu;
const ASSIGNMENT = /^[ \t]*(?:export |ENV )?(\w+)[ \t]*=[ \t]*["']?([\w.:]+(?:, ?[\w.:]+)*)(?=["']?[ \t]*(?:#.*)?$)/gm;

/** Any value that spells a module or a member is a name, if the project's own code loads it. */
export function findLoaded(reading: Reading, setting: Setting, value: Scalar): void {
  const { isLoaded } = reading.project;
  if (!isLoaded || reading.isSettled(value)) return;
  const items = [...spansOf(/[^\s,]+/g, reading.text, value)].map((item) => scalarAt(reading.text, item));
  for (const item of items.length === 1 || value.text.includes(",") ? items : []) {
    const written = writtenName(reading, item);
    const isWellFormed = written.end === item.end && written.reach && written.reach.rest !== "unknown";
    if (isWellFormed && isLoaded(reading.file, { ...setting, values: [item] }))
      addWrittenName(reading, written, "name", { setting: "configuration" });
  }
}

/** In a text of no format: a name on each line, or variables of the environment. */
export function findLoadedLines(reading: Reading): void {
  const { text } = reading;
  const find = (keys: Scalar[], value: Scalar) =>
    findLoaded(reading, { keys, values: [value], span: value, isList: keys.length === 0 }, value);
  for (const span of spansOf(NAME_ON_ITS_LINE, text)) find([], scalarAt(text, span));
  for (const { 0: whole, 1: name = "", 2: value = "", index } of text.matchAll(ASSIGNMENT)) {
    const [start, end] = [index + whole.indexOf(name), index + whole.length];
    find([scalarAt(text, { start, end: start + name.length })], scalarAt(text, { start: end - value.length, end }));
  }
}

/** Recorded data is edited only where the project's code loads it. */
export function findLoadedData(reading: Reading): void {
  const kind = kindByName(reading.file);
  if (kind !== "toml" && kind !== "ini" && kind !== "yaml" && kind !== "json") findLoadedLines(reading);
  else if (reading.project.isLoaded) {
    for (const setting of SETTINGS_READERS[kind](reading.text))
      for (const value of setting.values) findLoaded(reading, setting, value);
  }
}
