import { parse, TomlError } from "smol-toml";
import { badInput, causeOf, type PkgtreeError } from "../errors.js";
import { decodeText } from "../python/encoding.js";

export type TomlTable = Record<string, unknown>;

export function isTable(value: unknown): value is TomlTable {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function valueAt(table: unknown, ...keys: string[]): unknown {
  return keys.reduce((at, key) => (isTable(at) && Object.hasOwn(at, key) ? at[key] : undefined), table);
}

const KEY_PART = /"((?:[^"\\]|\\.)*)"?|'([^']*)'|([^\s."'=[\]]+)/g;

/** A parsed TOML file that can point at the line of a key. */
export class TomlFile {
  readonly text: string;
  readonly table: TomlTable;

  constructor(
    readonly name: string,
    read: () => Buffer,
  ) {
    try {
      this.text = decodeText(read()).text;
    } catch (error) {
      throw badInput(`${name}: ${causeOf(error)}`);
    }
    try {
      // TOML forbids a lone carriage return and a form feed, which editors still write.
      this.table = parse(this.text.replace(/\r(?!\n)/g, "\n").replaceAll("\f", " "));
    } catch (error) {
      const place = error instanceof TomlError ? `${name}:${error.line}` : name;
      const cause = causeOf(error).split("\n")[0]?.replace("Invalid TOML document: ", "");
      throw badInput(`${place}: this is not valid TOML: ${cause}`, "Names and paths must stand in quotes.");
    }
  }

  /** The line that sets a key, or else the nearest table around it. */
  lineOf(keys: readonly string[]): number {
    const wanted = `${keys.join(".")}.`;
    let header = "";
    let best = { line: 1, length: 0 };
    for (const [index, line] of this.text.split(/\r\n?|\n/).entries()) {
      const isHeader = line.trimStart().startsWith("[");
      const end = line.indexOf(isHeader ? "]" : "=");
      if (end < 0 || line.trimStart().startsWith("#")) continue;
      const parts = [...line.slice(0, end).matchAll(KEY_PART)].map((match) => `${match[1] ?? match[2] ?? match[3]}.`);
      const key = (isHeader ? "" : header) + parts.join("");
      if (isHeader) header = key;
      if (key.startsWith(wanted)) return index + 1;
      if (wanted.startsWith(key) && key.length > best.length) best = { line: index + 1, length: key.length };
    }
    return best.line;
  }

  placeOf(keys: readonly string[]): string {
    return `${this.name}:${this.lineOf(keys)}`;
  }

  error(keys: readonly string[], message: string, hint?: string): PkgtreeError {
    return badInput(`${this.placeOf(keys)}: ${message}`, hint);
  }
}
