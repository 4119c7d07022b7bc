import { type Span, spansOf } from "../../formats/lines.js";
import { excerptOf, oneLine } from "./code/embedded-python.js";
import { findCommands, shellFor } from "./commands/commands.js";
import { findVariables } from "./commands/variables.js";
import type { Reading } from "./reading.js";
import { settleUrls, sweep } from "./sweep.js";

const BLANK_LINE = /\n\r?\n/g;
const NAMES = String.raw`[\w.]+(?: as \w+)?(?:, ?[\w.]+(?: as \w+)?){0,50}`;
const LOOSE_IMPORT = new RegExp(
  String.raw`(?:^|[;:'"\`])[ \t]{0,80}((?:from [\w.]+ import (?:\*|\((?=[ \t]*$)|${NAMES})|import ${NAMES}))(?=[ \t]*(?:$|[;#'"\`]))`,
  "gm",
);

/** What can be recognised in any text, once the passes that know its format are done. */
export function findLoosely(reading: Reading, isForeign = false): void {
  settleUrls(reading);
  findVariables(reading);
  const paragraphs = tellingParagraphs(reading);
  for (const paragraph of paragraphs) findCommands(reading, paragraph, shellFor(reading, false));
  if (!isForeign) findLooseImports(reading);
  for (const paragraph of paragraphs) sweep(reading, paragraph, isForeign);
}

/** Most of a long document can be ruled out by its words. */
function tellingParagraphs(reading: Reading): Span[] {
  const { mayRefer } = reading.project;
  if (!mayRefer || reading.setting === "configuration") return [reading.whole];
  const breaks = [...spansOf(BLANK_LINE, reading.text)];
  const paragraphs = [...breaks, { start: reading.text.length }].map(({ start: end }, index) => ({
    start: breaks[index - 1]?.end ?? 0,
    end,
  }));
  return paragraphs.filter((paragraph) => mayRefer(reading.slice(paragraph)));
}

/** Imports that no pass has taken for code. Only `from` keeps the names that the text around it may use. */
function findLooseImports(reading: Reading): void {
  if (!reading.text.includes("import ")) return;
  for (const span of spansOf(LOOSE_IMPORT, reading.text)) {
    const text = reading.slice(span);
    const isFrom = text.startsWith("from");
    // A line of prose may well be "import settings, contacts".
    if (reading.isSettled(span) || (!isFrom && reading.setting === "prose")) continue;
    const excerpt = excerptOf(reading, [oneLine(span)]);
    if (text.endsWith("(")) excerpt.pad("_)\n");
    reading.addCode(excerpt, isFrom ? "certain" : "likely");
    reading.settle(span);
  }
}
