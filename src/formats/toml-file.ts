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

/** The strings of a value that may be one, or a list of them. */
export function stringsIn(value: unknown): string[] {
  return (Array.isArray(value) ? value : [value]).filter((item) => typeof item === "string");
}

const KEY_PART = /"((?:[^"\\]|\\.)*)"?|'([^']*)'|([^\s."'=[\]]+)/g;

interface KeyLines {
  /** The first line that sets this key or one inside it, and the first that sets this very key. */
  first: number;
  own?: number;
  inner: Map<string, KeyLines>;
}

function indexLines(text: string, visit?: (node: KeyLines, line: number) => void): KeyLines {
  const top: KeyLines = { first: 1, inner: new Map() };
  let table = top;
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const isHeader = line.trimStart().startsWith("[");
    const end = line.indexOf(isHeader ? "]" : "=");
    if (end < 0 || line.trimStart().startsWith("#")) continue;
    let node = isHeader ? top : table;
    for (const match of line.slice(0, end).matchAll(KEY_PART)) {
      for (const part of (match[1] ?? match[2] ?? match[3] ?? "").split(".")) {
        const inner = node.inner.get(part) ?? { first: index + 1, inner: new Map() };
        node.inner.set(part, inner);
        node = inner;
      }
    }
    node.own ??= index + 1;
    visit?.(node, index + 1);
    if (isHeader) table = node;
  }
  return top;
}

/** The earlier line that sets the same key or table as a line does. */
function firstSetting(text: string, line: number): number | undefined {
  let first = line;
  indexLines(text, (node, at) => {
    if (at === line) first = node.first;
  });
  return first < line ? first : undefined;
}

/** A parsed TOML file that can point at the line of a key. */
export class TomlFile {
  readonly text: string;
  readonly table: TomlTable;
  private readonly isGuessed: boolean;
  private lines: KeyLines | undefined;

  constructor(
    readonly name: string,
    read: () => Buffer,
  ) {
    try {
      const { text, encoding } = decodeText(read());
      [this.text, this.isGuessed] = [text, encoding.guessed];
    } catch (error) {
      throw badInput(`${name}: ${causeOf(error)}`);
    }
    try {
      // TOML forbids a lone carriage return and a form feed, which editors still write.
      this.table = parse(this.text.replace(/\r(?!\n)/g, "\n").replaceAll("\f", " "));
    } catch (error) {
      const place = error instanceof TomlError ? `${name}:${error.line}` : name;
      const cause = causeOf(error).split("\n")[0]?.replace("Invalid TOML document: ", "");
      const line = error instanceof TomlError ? this.text.split(/\r\n?|\n/)[error.line - 1] : undefined;
      const repeats =
        error instanceof TomlError && /redefine/.test(cause ?? "") ? firstSetting(this.text, error.line) : undefined;
      const advice = repeats ? `It is first set at ${name}:${repeats}. Keep one of the two.` : adviceOn(line ?? "");
      throw badInput(`${place}: this is not valid TOML: ${cause}`, advice);
    }
  }

  /** The line that sets a key, or else the nearest table around it. */
  lineOf(keys: readonly string[]): number {
    this.lines ??= indexLines(this.text);
    let node = this.lines;
    let nearest = 1;
    for (const part of keys.join(".").split(".")) {
      const inner = node.inner.get(part);
      if (!inner) return nearest;
      node = inner;
      nearest = node.own ?? nearest;
    }
    return node.first;
  }

  /** Refuses a value whose letters depend on which code page the file is in. */
  checkLetters(keys: readonly string[], value: unknown): void {
    if (!this.isGuessed || !/[\u0080-\u00ff]/.test(JSON.stringify([keys, value]))) return;
    throw this.error(keys, "this file is not UTF-8, so the letters here cannot be read", "Save it as UTF-8.");
  }

  placeOf(keys: readonly string[]): string {
    return `${this.name}:${this.lineOf(keys)}`;
  }

  error(keys: readonly string[], message: string, hint?: string): PkgtreeError {
    return badInput(`${this.placeOf(keys)}: ${message}`, hint);
  }
}

function adviceOn(badLine: string): string {
  if (badLine.includes("\u00a0")) return "This line has a no-break space. Replace it with a plain one.";
  if (/[\u2018\u2019\u201c\u201d]/.test(badLine)) return "This line has curly quotes. Replace them with straight ones.";
  return badLine.startsWith("```")
    ? "This line is a Markdown fence. Delete it."
    : "Names and paths must stand in quotes.";
}
