import { Excerpt } from "../../formats/excerpt.js";
import { spansOf, splitLines } from "../../formats/lines.js";
import { findProgram, indentedBlock, oneLine, openBrackets } from "../files/code/embedded-python.js";
import { findCommands, shellFor } from "../files/commands/commands.js";
import type { Findings } from "../files/findings.js";
import { Reading } from "../files/reading.js";
import type { Surroundings } from "../files/surroundings.js";
import { HOLE } from "../values/composed-text.js";
import { type Composed, isPosition, type StringCode, type StringEnding } from "./string-name.js";

const NAME = String.raw`[\w${HOLE}]+(?:\.[\w${HOLE}]+)*(?: as \w+)?`;
const STATEMENT_START = String.raw`(?:^|[;:])[ \t]*`;
const STATEMENT_END = String.raw`[ \t]*(?:$|[;#])`;
const FROM_IMPORT = new RegExp(
  `${STATEMENT_START}from [\\w.]+ import (?:[*(\\\\]|${NAME}(?:, ?${NAME})*,?${STATEMENT_END})`,
  "m",
);
const PLAIN_IMPORT = new RegExp(`${STATEMENT_START}import (${NAME}(?:, ?${NAME})*)${STATEMENT_END}`, "m");
const IMPORTING_CALL = /\b(?:__import__|(?:importlib\.)?import_module)\(["'][\w.]+["']\)(?:\.\w+)*/g;
const INLINE_PYTHON = new RegExp(`(?:python[\\d.]*|${HOLE})["']? +(?:-\\w+ +)*-c `);

/** Whether a string is code, by what it holds and where it goes. `import data` alone may be a line of help. */
export function readCode(string: Composed, endingsOf: () => StringEnding[]): StringCode | undefined {
  const { text } = string.text;
  const plain = PLAIN_IMPORT.exec(text);
  const isProgram = FROM_IMPORT.test(text) || (plain !== null && /[.;\n]| as /.test(text));
  if (!isProgram && !/[\s(]/.test(text)) return undefined;
  const endings = endingsOf();
  const goesTo = (role: "code" | "command") =>
    endings.some((ending) => isPosition(ending, role) && ending.at.shape.length === 0);
  if (goesTo("command") || INLINE_PYTHON.test(text)) return { ...string, language: "shell", evidence: "certain" };
  const isWhole = /^\s*\w/.test(text) && openBrackets(text) === 0;
  if (!isProgram && !plain && !(goesTo("code") && isWhole)) {
    return text.search(IMPORTING_CALL) >= 0 ? { ...string, language: "fragment", evidence: "certain" } : undefined;
  }
  const isOnlyShown = endings.length > 0 && endings.every((ending) => isPosition(ending, "shown"));
  const call = string.code.parentOf(string.node);
  const isWritten = call?.kind === "call" && /\.write(?:_text|_?line)?$/.test(string.code.text(call.callee));
  const isCertain = goesTo("code") || ((isProgram || isWritten) && !isOnlyShown);
  return { ...string, language: "python", evidence: isCertain ? "certain" : "likely" };
}

/** What the code refers to. Offsets count in the string's text, and its paths are left to the finder of paths. */
export function findInCode({ code, text, language, evidence }: StringCode, surroundings: Surroundings): Findings {
  const excerpt = new Excerpt();
  let start = 0;
  for (const piece of text.pieces) {
    const span = { start, end: start + piece.text.length };
    start = span.end;
    if (piece.kind === "literal") excerpt.add(piece.text, span, (written) => written);
    // The separator of a `join`.
    else if (piece.kind === "constant" && !piece.node) excerpt.pad(piece.text);
    else
      excerpt.pad(
        language === "shell" && /python|exe/i.test(piece.node ? code.text(piece.node) : "") ? "python" : "_field_",
      );
  }
  const reading = new Reading(code.file, text.text, surroundings, "configuration").within(excerpt);
  const lines = splitLines(reading.text);
  if (language === "shell") findCommands(reading, reading.whole, shellFor(reading, true));
  else if (language === "fragment") findProgram(reading, [...spansOf(IMPORTING_CALL, reading.text)].map(oneLine));
  else findProgram(reading, [/[\r\n]/.test(reading.text) ? indentedBlock(reading, lines) : oneLine(reading.whole)]);
  const found = reading.finish();
  return { ...found, paths: [], code: found.code.map((each) => ({ ...each, evidence })) };
}
