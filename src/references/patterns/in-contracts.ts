import { type Span, spansOf } from "../../formats/lines.js";
import { dividedEntry } from "../../formats/list-entries.js";
import { isWithinName } from "../../python/names.js";
import type { Reading } from "../files/reading.js";
import type { PlacedSetting } from "../files/settings/placed-setting.js";
import { findName, leadingName } from "../files/written-names.js";
import { packagesIn } from "./dialects.js";
import type { Selection } from "./selection.js";

const NAME = /[\p{L}\p{N}_.*]+/gu;

/** import-linter's layers: a line or a string for each, with `|` or `:` between siblings, counted from any containers. */
export function findLayers(reading: Reading, placed: PlacedSetting, selection: Selection): void {
  const containers = siblingValues(placed, "containers");
  const names = placed.setting.values.flatMap((value) => [...spansOf(NAME, reading.text, value)]);
  for (const span of names) {
    if (containers.length === 0) findName(reading, span, "scope");
    else findInContainers(reading, span, containers);
    reading.settle(span);
  }
  reading.addSelection({
    ...selection,
    dialect: containers.length > 0 ? packagesIn(containers.map((container) => `${container}.`)) : selection.dialect,
    isRanked: true,
    patterns: names.map((span, index) => ({ ...dividedEntry(reading, span, ""), outcome: `layer ${index}` })),
  });
}

/** What an interface of tach exposes counts from its modules. Each is an expression, which may start with a name. */
export function findExposed(reading: Reading, placed: PlacedSetting): void {
  for (const value of placed.setting.values)
    findInContainers(reading, leadingName(reading, value), siblingValues(placed, "from"));
}

/** In an array of inline tables the keys do not tell contracts apart, but each contract starts with its `name`. */
function siblingValues({ setting, settings }: PlacedSetting, key: string): string[] {
  const inTable = settings.filter(
    ({ keys }) => keys.length === setting.keys.length && keys.at(-2) === setting.keys.at(-2),
  );
  const starts = inTable.filter(({ keys }) => keys.at(-1)?.text === "name").map(({ span }) => span.start);
  const contractOf = (offset: number) => (starts.length > 1 ? starts.findLastIndex((start) => start <= offset) : 0);
  const sibling = inTable.find(
    ({ keys, span }) => keys.at(-1)?.text === key && contractOf(span.start) === contractOf(setting.span.start),
  );
  return sibling?.values.map(({ text }) => text) ?? [];
}

/** A layer of several containers cannot be renamed in one alone, and the proof will say what became of it. */
function findInContainers(reading: Reading, span: Span, [anchor, other]: string[]): void {
  const name = `${anchor}.${reading.slice(span)}`;
  if (!anchor || other || name.includes("*")) return;
  const reach = reading.project.name(name);
  const spell = (renamed: string, home: string) =>
    renamed !== home && isWithinName(renamed, home) ? renamed.slice(home.length + 1) : reading.slice(span);
  if (reach) reading.addName(span, { role: "scope", name, reach, anchor, spell });
}
