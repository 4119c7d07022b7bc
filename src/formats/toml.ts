import { parse } from "smol-toml";
import { MAX_NESTING, type Scalar, type Setting, scalarAt } from "./setting.js";

const BARE_KEY = /[^\s.=:,[\]{}"'#]+/y;
const BARE_VALUE = /(?:[^\s,[\]{}]|\$?\{\{[^{}\r\n]{0,200}\}\}| (?![ #])){1,2000}/y;

/** `smol-toml` keeps no spans. This skips what it does not understand, as in a template or a document's excerpt. */
class TomlReader {
  at = 0;
  readonly settings: Setting[] = [];

  constructor(readonly text: string) {}

  skipBlank(): void {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      if (text[this.at] === "#") this.skipLine();
      else if (text.charCodeAt(this.at) > 32) return;
    }
    this.at = text.length;
  }

  skipLine(): void {
    while (this.at < this.text.length && this.text[this.at] !== "\n" && this.text[this.at] !== "\r") this.at++;
  }

  /** A key, or dotted keys. */
  readKeys(): Scalar[] {
    const keys: Scalar[] = [];
    do {
      this.skipSpaces();
      const key = this.readString() ?? this.readBare(BARE_KEY);
      if (!key) break;
      keys.push(key);
      this.skipSpaces();
    } while (keys.length < MAX_NESTING && this.take("."));
    return keys;
  }

  take(char: string): boolean {
    const isNext = this.text[this.at] === char;
    if (isNext) this.at++;
    return isNext;
  }

  readValue(keys: Scalar[], depth = 0): void {
    this.skipBlank();
    const isList = this.text[this.at] === "[";
    const setting: Setting = { keys, values: [], span: { start: this.at, end: this.at }, isList };
    this.settings.push(setting);
    this.readInto(setting, depth);
    setting.span.end = this.at;
  }

  readString(): Scalar | undefined {
    const { text } = this;
    const char = text[this.at];
    if (char !== '"' && char !== "'") return undefined;
    const quote = text.startsWith(char.repeat(3), this.at) ? char.repeat(3) : char;
    const start = this.at + quote.length;
    let end = start;
    while (end < text.length && !text.startsWith(quote, end) && (quote !== char || text[end] !== "\n")) {
      end += char === '"' && text[end] === "\\" ? 2 : 1;
    }
    this.at = Math.min(end + quote.length, text.length);
    return scalarAt(text, { start, end: Math.min(end, text.length) }, quote);
  }

  private readInto(setting: Setting, depth: number): void {
    if (depth < MAX_NESTING && this.take("[")) this.readUntil("]", () => this.readInto(setting, depth + 1));
    else if (depth < MAX_NESTING && this.take("{")) this.readUntil("}", () => this.readPair(setting.keys, depth + 1));
    else {
      const scalar = this.readString() ?? this.readBare(BARE_VALUE);
      if (scalar) setting.values.push(scalar);
    }
  }

  private readPair(outer: Scalar[], depth: number): void {
    const keys = this.readKeys();
    this.skipBlank();
    if (this.take("=")) this.readValue([...outer, ...keys], depth);
  }

  private readUntil(close: string, readItem: () => void): void {
    for (this.skipBlank(); this.at < this.text.length && !this.take(close); this.skipBlank()) {
      const before = this.at;
      if (!this.take(",")) readItem();
      if (this.at === before) this.at++;
    }
  }

  private readBare(pattern: RegExp): Scalar | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.text)?.[0].trimEnd();
    if (!text) return undefined;
    this.at += text.length;
    return scalarAt(this.text, { start: this.at - text.length, end: this.at });
  }

  private skipSpaces(): void {
    while (this.take(" ") || this.take("\t"));
  }
}

export function isValidToml(text: string): boolean {
  try {
    parse(text);
    return true;
  } catch {
    return false;
  }
}

/** A table's header gives a setting with no values, whose span is the header. */
export function readToml(text: string): Setting[] {
  const reader = new TomlReader(text);
  let table: Scalar[] = [];
  for (reader.skipBlank(); reader.at < text.length; reader.skipBlank()) {
    const start = reader.at;
    if (reader.take("[")) {
      reader.take("[");
      table = reader.readKeys();
      reader.settings.push({ keys: table, values: [], span: { start, end: reader.at }, isList: false });
    } else {
      const keys = reader.readKeys();
      if (reader.take("=")) reader.readValue([...table, ...keys]);
    }
    reader.skipLine();
  }
  return reader.settings;
}
