import { type Span, spansOf } from "../../formats/lines.js";
import { findImageCopies } from "../patterns/in-images.js";
import { findCommands, shellFor } from "./commands/commands.js";
import { findScriptVariables } from "./commands/variables.js";
import { findLoadedData, findLoadedLines } from "./loaded-values.js";
import type { Reading } from "./reading.js";
import { findAs } from "./roles.js";
import { addWrittenName, writtenName } from "./written-names.js";
import { findPath, likelyBases } from "./written-paths.js";

const RULE = /^[^\s#=:][^=:]*::?(?![=:])/;
/** As the image of a serverless function names its handler. */
const LONE_ARGUMENT = /^CMD +\[ *"([\w./]+\.\w+)(?=" *\])/gm;
const COMPILED = /\.(?:[ch](?:c|pp|xx)?|cu|rs)$/;
const C_IMPORT = /\b(?:PyImport_\w{1,30}|module_?::import|\.import|\.import_module)\((?:py, )?"([\w.]+)/g;

export function findInShellScript(reading: Reading): void {
  findCommands(reading, reading.whole, shellFor(reading, true));
  findLoadedLines(reading);
  findScriptVariables(reading);
}

export function findInDockerfile(reading: Reading): void {
  findImageCopies(reading);
  for (const span of spansOf(LONE_ARGUMENT, reading.text)) findAs(reading, span, "handler", likelyBases(reading.file));
  findInShellScript(reading);
}

/** Also serves for a justfile, whose recipes are indented too. */
export function findInMakefile(reading: Reading): void {
  const recipes: Span[] = [];
  let continues = false;
  for (const line of reading.lines) {
    const last = recipes.at(-1);
    const isRecipe: boolean = continues || /^\s/.test(line.text);
    if (continues && last) last.end = line.end;
    else if (isRecipe) recipes.push({ start: line.start, end: line.end });
    else if (RULE.test(line.text)) findInRule(reading, line);
    continues = isRecipe && line.text.endsWith("\\");
  }
  for (const recipe of recipes) findCommands(reading, recipe, shellFor(reading, true));
  findScriptVariables(reading);
}

/** A bare word in a rule is a target, whatever else has its name. */
function findInRule(reading: Reading, rule: Span): void {
  const comment = reading.slice(rule).indexOf("#");
  const within = { start: rule.start, end: comment < 0 ? rule.end : rule.start + comment };
  for (const word of spansOf(/[^\s:;()]+/g, reading.text, within)) {
    if (/[./]/.test(reading.slice(word))) findPath(reading, word, likelyBases(reading.file));
    else reading.settle(word);
  }
}

/** Imports that C, C++ or Rust make through Python's API. */
export function findForeignImports(reading: Reading): void {
  for (const span of spansOf(C_IMPORT, reading.text)) {
    const written = writtenName(reading, span);
    // In JavaScript, `System.import("util")` means a module of its own.
    const setting = COMPILED.test(reading.file) ? "configuration" : reading.setting;
    if (written.reach) addWrittenName(reading, written, "name", { setting });
  }
}

export function findInData(reading: Reading): void {
  findLoadedData(reading);
  findForeignImports(reading);
}
