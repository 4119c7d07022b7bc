import { posix } from "node:path";
import type { Span } from "../../../../formats/lines.js";
import { splitCommands, type Word } from "../../../../formats/shell.js";
import type { Draft } from "../embedded/draft.js";
import { likelyBases } from "../paths.js";
import { type Role, rewriteAs, rewriteItems } from "../roles.js";
import { rewriteHereDocuments, rewriteInlineCode } from "./inline-python.js";
import { PROGRAMS, programName, WRAPPERS } from "./programs.js";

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
const LOOKS_LIKE_REFERENCE = /\.py$|\w:[A-Za-z_]/;

export function shellFor(draft: Draft, isCertain: boolean): Shell {
  return { isCertain, bases: likelyBases(draft), depth: 0 };
}

export function rewriteCommands(draft: Draft, within: Span, shell: Shell): void {
  rewriteHereDocuments(draft, within);
  let entered = { bases: [] as string[], until: 0 };
  for (const words of splitCommands(draft.text, within)) {
    const isInside = (words[0]?.start ?? 0) < entered.until;
    const bases = isInside ? entered.bases : [...new Set([...entered.bases, ...shell.bases])];
    const folder = words[words.findIndex((word) => /^@?cd$/.test(word.text)) + 1];
    rewriteCommand(draft, words, { ...shell, bases });
    if (!folder || folder === words[0] || /^[/$~]/.test(folder.text)) continue;
    const places = bases.map((base) => posix.join(base, folder.text, "."));
    const existing = places.filter((place) => place === "." || draft.renames.exists(place));
    // A folder that is made at run time holds nothing of the project's.
    entered = { bases: existing.length > 0 ? existing.slice(0, 2) : [OUTSIDE], until: endOfCommand(draft, folder) };
  }
}

/** Past this point a `cd` may or may not last, so both folders are tried. */
function endOfCommand(draft: Draft, word: Span): number {
  const line = draft.lineAt(word.start);
  return line.text.endsWith("\\") ? draft.lineAt(line.end + 2).end : line.end;
}

export function rewriteCommand(draft: Draft, words: Word[], shell: Shell): void {
  let isCertain = shell.isCertain;
  let index = 0;
  for (let word = words[0]; word; word = words[index]) {
    const program = programName(word.text);
    index++;
    if (program) {
      index = rewriteArguments(draft, program, words, index, { ...shell, isCertain });
      continue;
    }
    if (isCertain && /^\.{1,2}\/.*\.py$/.test(word.text)) rewriteAs(draft, word, "launched", shell.bases);
    rewriteQuotedCommand(draft, word, { ...shell, isCertain });
    isCertain &&= WRAPPERS.has(word.text.replace(/^@/, "")) || BEFORE_PROGRAM.test(word.text);
  }
}

function rewriteQuotedCommand(draft: Draft, word: Word, shell: Shell): void {
  if (word.quote && word.text.includes(" ") && shell.depth < MAX_QUOTING_DEPTH) {
    rewriteCommands(draft, word, { ...shell, depth: shell.depth + 1 });
  }
}

/** Returns the index of the first word that is not this program's. */
export function rewriteArguments(draft: Draft, name: string, words: Word[], from: number, shell: Shell): number {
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
      rewriteItems(draft, value, options[option] as Role, shell.bases);
    } else if (role === "script" && /^-[bBdEiIOqsSuvx]*m/.test(word.text)) {
      const glued = word.text.indexOf("m") + 1;
      const module = glued < word.text.length ? { start: word.start + glued, end: word.end } : next;
      if (module) rewriteAs(draft, module, "name", shell.bases);
      return index + 1;
    } else if (name === "python" && /^-[bBdEiIOqsSuvx]*c$/.test(word.text)) {
      if (next?.quote) rewriteInlineCode(draft, next);
      return index + 2;
    } else if (word.text.startsWith("-")) continue;
    else if (programName(word.text) && (isRunner || !shell.isCertain)) {
      if (role === "script" && word.text.endsWith(".py")) rewriteAs(draft, word, role, shell.bases);
      return index;
    } else if (role) {
      const mayBeOptionValue = role === "name" && index > from && words[index - 1]?.text.startsWith("-");
      const isSure = shell.isCertain && !mayBeOptionValue && (role !== "script" || name !== "uv");
      if (isSure || (role !== "path" && role !== "copied" && LOOKS_LIKE_REFERENCE.test(word.text))) {
        rewriteAs(draft, word, role, shell.bases);
      }
      if (role === "script" && (name === "python" || word.text.endsWith(".py"))) return index + 1;
    }
    if (!shell.isCertain) rewriteQuotedCommand(draft, word, shell);
  }
  return words.length;
}
