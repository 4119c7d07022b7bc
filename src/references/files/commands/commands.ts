import { posix } from "node:path";
import type { Span } from "../../../formats/lines.js";
import { splitCommands, type Word } from "../../../formats/shell.js";
import { type Argument, findSelectingArguments } from "../../patterns/in-commands.js";
import type { Reading } from "../reading.js";
import { findAs, findItems, type Role } from "../roles.js";
import { findSourcePath, likelyBases } from "../written-paths.js";
import { findHereDocuments, findInlineCode } from "./inline-python.js";
import { PROGRAMS, programName, WRAPPERS } from "./known-programs.js";

export interface Shell {
  /** False in text that may be prose, where "pytest plugins" is no command but `python -m util` still is. */
  isCertain: boolean;
  /** The folders that the command may run in. */
  bases: string[];
  depth: number;
}

const MAX_QUOTING_DEPTH = 3;
const OUTSIDE = "../outside";
/** An option, an assignment, a Procfile's `web:`, a variable, or a number. */
const BEFORE_PROGRAM = /^@?[-$\d]|=|:$/;
/** An option whose value is no operand, whatever the program. */
const LEAVES_OUT = /^(?:--[\w-]*(?:exclude|ignore|skip|config|src|root)[\w-]*=?|-[xs])$/;
const PRINTS = /^@?(?:echo|printf|#.*|\w+[?:+]?=.*)$/;
const LOOKS_LIKE_REFERENCE = /\.py$|\w:[A-Za-z_]/;

export function shellFor(reading: Reading, isCertain: boolean): Shell {
  return { isCertain, bases: likelyBases(reading.file), depth: 0 };
}

export function findCommands(reading: Reading, within: Span, shell: Shell): void {
  findHereDocuments(reading, within);
  let entered = { bases: [] as string[], until: 0 };
  for (const words of splitCommands(reading.text, within)) {
    const isInside = (words[0]?.start ?? 0) < entered.until;
    const bases = isInside ? entered.bases : [...new Set([...entered.bases, ...shell.bases])];
    const folder = words[words.findIndex((word) => /^@?cd$/.test(word.text)) + 1];
    findCommand(reading, words, { ...shell, bases });
    if (!folder || folder === words[0] || /^[/$~]/.test(folder.text)) continue;
    const places = bases.map((base) => posix.join(base, folder.text, "."));
    const existing = places.filter((place) => place === "." || reading.project.exists(place));
    // A folder that is made at run time holds nothing of the project's.
    entered = { bases: existing.length > 0 ? existing.slice(0, 2) : [OUTSIDE], until: endOfCommand(reading, folder) };
  }
}

/** Past this point a `cd` may or may not last, so both folders are tried. */
function endOfCommand(reading: Reading, word: Span): number {
  const line = reading.lineAt(word.start);
  return line.text.endsWith("\\") ? reading.lineAt(line.end + 2).end : line.end;
}

export function findCommand(reading: Reading, words: Word[], shell: Shell): void {
  let isCertain = shell.isCertain;
  let index = 0;
  for (let word = words[0]; word; word = words[index]) {
    const program = programName(word.text);
    index++;
    if (program) {
      index = findArguments(reading, program, words, index, { ...shell, isCertain });
      continue;
    }
    if (isCertain && /^\.{1,2}\/.*\.py$/.test(word.text)) findAs(reading, word, "launched", shell.bases);
    if (shell.isCertain && !PRINTS.test(words[0]?.text ?? "")) findSourcePath(reading, word, shell.bases);
    findQuotedCommand(reading, word, { ...shell, isCertain });
    isCertain &&= WRAPPERS.has(word.text.replace(/^@/, "")) || BEFORE_PROGRAM.test(word.text);
  }
}

function findQuotedCommand(reading: Reading, word: Word, shell: Shell): void {
  if (word.quote && word.text.includes(" ") && shell.depth < MAX_QUOTING_DEPTH) {
    findCommands(reading, word, { ...shell, depth: shell.depth + 1 });
  }
}

/** Returns the index of the first word that is not this program's. */
export function findArguments(reading: Reading, name: string, words: Word[], from: number, shell: Shell): number {
  const found: Argument[] = [];
  const end = findEachArgument(reading, name, words, from, shell, found);
  if (shell.isCertain) findSelectingArguments(reading, name, found, shell.bases);
  return end;
}

function findEachArgument(
  reading: Reading,
  name: string,
  words: Word[],
  from: number,
  shell: Shell,
  found: Argument[],
): number {
  const { options = {}, switches = {}, operands, isRunner } = PROGRAMS[name] ?? {};
  let role = operands;
  for (let index = from; index < words.length; index++) {
    const word = words[index] as Word;
    const next = words[index + 1];
    const [option = "", attached] = word.text.split("=", 2);
    if (Object.hasOwn(switches, word.text)) role = switches[word.text];
    else if (Object.hasOwn(options, option)) {
      const value = attached ? { start: word.start + option.length + 1, end: word.end } : next;
      if (!value || (value === next && next.text.startsWith("-"))) continue;
      if (value === next) index++;
      found.push({ word, option, value });
      findItems(reading, value, options[option] as Role, shell.bases);
    } else if (role === "script" && /^-[bBdEiIOqsSuvx]*m/.test(word.text)) {
      const glued = word.text.indexOf("m") + 1;
      const module = glued < word.text.length ? { start: word.start + glued, end: word.end } : next;
      if (module) findAs(reading, module, "module", shell.bases);
      return index + 1;
    } else if (name === "python" && /^-[bBdEiIOqsSuvx]*c$/.test(word.text)) {
      if (next?.quote) findInlineCode(reading, next);
      return index + 2;
    } else if (word.text.startsWith("-")) continue;
    else if (programName(word.text) && (isRunner || !shell.isCertain)) {
      if (role === "script" && word.text.endsWith(".py")) findAs(reading, word, role, shell.bases);
      return index;
    } else if (role) {
      const mayBeOptionValue = role === "name" && index > from && words[index - 1]?.text.startsWith("-");
      if (role === operands && !LEAVES_OUT.test(words[index - 1]?.text ?? ""))
        found.push({ word, option: "", value: word });
      const isSure = shell.isCertain && !mayBeOptionValue && (role !== "script" || name !== "uv");
      if (isSure || (role !== "path" && role !== "copied" && LOOKS_LIKE_REFERENCE.test(word.text))) {
        findAs(reading, word, role, shell.bases);
      }
      if (role === "script" && (name === "python" || word.text.endsWith(".py"))) return index + 1;
    }
    if (!shell.isCertain) findQuotedCommand(reading, word, shell);
  }
  return words.length;
}
