import type { Span } from "./lines.js";

/** A word of a command, without its quotes. */
export interface Word extends Span {
  text: string;
  quote?: string;
}

/** Brackets and commas count as spaces, so that `["python", "-m", "x"]` reads like `python -m x`. */
const TOKEN =
  /(?<space>[ \t,[\]]+|\\(?:\r\n?|\n)|\\["'])|(?<stop>[\r\n;&|`()<>]|\$\((?![\w.-]{1,80}\)))|(?<word>(?:\$\([\w.-]{1,80}\)|\$\{\{[^{}\r\n]{0,200}\}\}|%\(\w{1,80}\)|,(?=[\w./*])|\\(?![\r\n"'])|\$(?!\()|[^\s,[\];&|`()<>"'\\$]){1,2000})/y;

/** Splits shell-like text into commands. It is forgiving, because the text may as well be prose. */
export function splitCommands(host: string, within: Span): Word[][] {
  const text = host.slice(within.start, within.end);
  const commands: Word[][] = [];
  let words: Word[] = [];
  const add = (start: number, end: number, quote?: string) =>
    words.push({ start: within.start + start, end: within.start + end, text: text.slice(start, end), quote });
  let at = 0;
  while (at < text.length) {
    const char = text[at];
    if (char === '"' || char === "'") {
      const isApostrophe = /\w/.test(text[at - 1] ?? "");
      const close = isApostrophe ? -1 : closingQuote(text, at, words.at(-1)?.text === "-c");
      if (close >= 0) add(at + 1, close, char);
      at = Math.max(at, close) + 1;
      continue;
    }
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text);
    const end = token ? TOKEN.lastIndex : at + 1;
    const startsComment = char === "#";
    if ((token?.groups?.stop || startsComment) && words.length > 0) {
      commands.push(words);
      words = [];
    }
    if (token?.groups?.word) add(at, end);
    at = end;
  }
  if (words.length > 0) commands.push(words);
  return commands;
}

function closingQuote(text: string, open: number, spansLines: boolean): number {
  for (let at = open + 1; at < text.length; at++) {
    const char = text[at];
    if (char === text[open]) return at;
    if (char === "\\") at += text.startsWith("\r\n", at + 1) ? 2 : 1;
    else if (!spansLines && (char === "\n" || char === "\r")) break;
  }
  return -1;
}

/**
 * What ends one word and starts the next, in the way that the command writes the word at `start`: with spaces, or as a
 * list of JSON or YAML. Undefined inside escaped quotes.
 */
export function wordBreakAt(text: string, start: number): string | undefined {
  const before = text.slice(Math.max(0, start - 200), start);
  const quote = /["']$/.exec(before)?.[0] ?? "";
  const listItem = /(?:\r\n?|\n)[ \t]*- +["']?$/.exec(before)?.[0];
  const comma = /,\s*["']?$/.exec(before)?.[0] ?? (/\[\s*["']$/.test(before) ? `, ${quote}` : undefined);
  return before.endsWith(`\\${quote}`) && quote ? undefined : quote + (listItem ?? comma ?? ` ${quote}`);
}
