import { Chalk } from "chalk";
import { isOutside, toAbsolutePath } from "../scan/paths.js";

export type Colours = InstanceType<typeof Chalk>;

export const PLAIN: Colours = new Chalk({ level: 0 });

export function coloursFor(isTerminal: boolean): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return !NO_COLOR && (isForced || (isTerminal && TERM !== "dumb" && FORCE_COLOR === undefined))
    ? new Chalk({ level: 1 })
    : PLAIN;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what it must find
const CONTROLS = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Makes text from a project safe for a terminal: control characters, line ends too, are spelled out. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (character) => {
    const code = character.charCodeAt(0);
    return code < 256 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

/** A path for people: as it is inside the project, absolute outside. */
export function displayPath(projectDir: string, path: string): string {
  return printable(isOutside(path) ? toAbsolutePath(projectDir, path) + (path.endsWith("/") ? "/" : "") : path);
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** The length of the longest text, for a column. */
export function widest(texts: Iterable<string>): number {
  let width = 0;
  for (const text of texts) width = Math.max(width, text.length);
  return width;
}
