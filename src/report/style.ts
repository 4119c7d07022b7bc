import { Chalk } from "chalk";
import { isOutside, toAbsolutePath } from "../scan/paths.js";
import { printable } from "../wording.js";

export { plural, printable } from "../wording.js";

export type Colours = InstanceType<typeof Chalk>;

export const PLAIN: Colours = new Chalk({ level: 0 });

export function coloursFor(isTerminal: boolean): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return !NO_COLOR && (isForced || (isTerminal && TERM !== "dumb" && FORCE_COLOR === undefined))
    ? new Chalk({ level: 1 })
    : PLAIN;
}

/** A path for people: as it is inside the project, absolute outside. */
export function displayPath(projectDir: string, path: string): string {
  return printable(isOutside(path) ? toAbsolutePath(projectDir, path) + (path.endsWith("/") ? "/" : "") : path);
}

/** The length of the longest text, for a column. */
export function widest(texts: Iterable<string>): number {
  let width = 0;
  for (const text of texts) width = Math.max(width, text.length);
  return width;
}
