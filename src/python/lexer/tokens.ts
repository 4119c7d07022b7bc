import { ALWAYS_AFFORDABLE, affordableTokens } from "../budget.js";
import * as B from "../bytes.js";
import type { Span } from "../source.js";
import { startsAfresh } from "./skim.js";
import { isStringPrefix, StringSkipper } from "./strings.js";

export type TokenKind = "name" | "number" | "string" | "operator" | "newline" | "end";

const LONG_OPERATORS = new Set(
  "** // >> << <= >= == != <> -> := += -= *= /= %= &= |= ^= @= **= //= >>= <<=".split(" "),
);

const CONTINUES_OPERATOR = new Uint8Array(256);
for (const operator of LONG_OPERATORS) CONTINUES_OPERATOR[operator.charCodeAt(1)] = 1;

const NUMBER = /^(?:0[xob][\da-f_]+|[\d_]*\.?[\d_]*(?:e[-+]?[\d_]+)?)[jl]?/i;

/** Thrown for a statement that does not parse. One shared object, since a stack trace would be wasted. */
export const SYNTAX_ERROR = new Error("syntax error");

const NO_BREAK_SPACE = Buffer.from("\u00a0");

/** The first no-break space in code, as pasting from a web page leaves. It would pass for part of a name. */
export function firstPastedSpace(bytes: Buffer): number | undefined {
  const last = bytes.lastIndexOf(NO_BREAK_SPACE);
  if (last < 0) return undefined;
  for (const tokens = new Tokens(bytes); tokens.start <= last; tokens.advance()) {
    // No tree is kept, so the tokens cost no memory.
    tokens.count = 0;
    if (tokens.isKind("name") && tokens.value.includes(" ")) return tokens.start;
  }
  return undefined;
}

/** A cursor over the tokens of a span. Its fields describe the current token. */
export class Tokens {
  kind: TokenKind = "newline";
  /** The text of a name or operator, or the prefix of a string. */
  value = "";
  start: number;
  end: number;
  previousEnd = 0;
  /** The replacement fields of the current string. */
  fields: Span[] = [];
  /** How many tokens the syntax tree holds. */
  count = 0;
  private affordable = ALWAYS_AFFORDABLE;

  constructor(
    readonly bytes: Buffer,
    start = 0,
    private readonly limit = bytes.length,
    private depth = 0,
    readonly strings = new StringSkipper(limit < bytes.length ? bytes.subarray(0, limit) : bytes),
  ) {
    this.start = start;
    this.end = start;
    this.advance();
  }

  /** Goes on from an offset outside any bracket. */
  seek(offset: number): void {
    this.end = offset;
    this.depth = 0;
    this.advance();
  }

  /** Whether the current token is this keyword or operator. */
  is(value: string): boolean {
    return this.value === value && this.kind !== "string";
  }

  isKind(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  accept(value: string): boolean {
    if (!this.is(value)) return false;
    this.advance();
    return true;
  }

  expect(value: string): void {
    if (!this.accept(value)) throw SYNTAX_ERROR;
  }

  get atLineEnd(): boolean {
    return this.kind === "newline" || this.kind === "end";
  }

  advance(): void {
    const { bytes } = this;
    if (++this.count > this.affordable) this.affordable = affordableTokens(this.count, this.end / bytes.length);
    this.previousEnd = this.end;
    const at = this.skipToToken(this.end);
    this.start = Math.min(at, this.limit);
    const byte = bytes[at];
    if (at >= this.limit) this.set("end", "", this.limit);
    else if (byte === B.LF || byte === B.CR) this.set("newline", "", B.afterLineEnd(bytes, at));
    else if (byte === B.QUOTE || byte === B.DOUBLE_QUOTE) this.readString("", at);
    else if (B.isDigit(byte) || (byte === B.DOT && B.isDigit(bytes[at + 1]))) this.readNumber(at);
    else if (B.isNameByte(byte)) this.readName(at);
    else this.readOperator(at);
  }

  private set(kind: TokenKind, value: string, end: number): void {
    this.kind = kind;
    this.value = value;
    this.end = Math.min(end, this.limit);
  }

  private skipToToken(start: number): number {
    const { bytes } = this;
    for (let at = B.skipBlanks(bytes, start); ; at = B.skipBlanks(bytes, at + 1)) {
      if (bytes[at] === B.HASH) at = B.lineEnd(bytes, at);
      if (this.depth === 0 || (bytes[at] !== B.LF && bytes[at] !== B.CR)) return at;
      if (startsAfresh(bytes, at + 1)) {
        this.depth = 0;
        return at;
      }
    }
  }

  private readName(start: number): void {
    const end = B.nameEnd(this.bytes, start);
    const name = B.nameAt(this.bytes, start, end);
    const next = this.bytes[end];
    if ((next === B.QUOTE || next === B.DOUBLE_QUOTE) && isStringPrefix(name)) this.readString(name, end);
    else this.set("name", name, end);
  }

  private readString(prefix: string, open: number): void {
    if (prefix || this.fields.length > 0) this.fields = [];
    this.strings.fields = this.fields;
    this.set("string", prefix, this.strings.skip(open));
    // A string takes more room in the tree than other tokens do.
    this.count += 1 + 2 * this.fields.length;
  }

  private readNumber(start: number): void {
    let end = start;
    while (B.isDigit(this.bytes[end])) end++;
    // Most numbers are plain; the pattern stops before a keyword, as in `1if x else 2`.
    if (B.isNameByte(this.bytes[end]) || this.bytes[end] === B.DOT) {
      end = B.nameEnd(this.bytes, end);
      if (this.bytes[end] === B.DOT) end = B.nameEnd(this.bytes, end + 1);
      if (this.bytes[end] === B.PLUS || this.bytes[end] === B.MINUS) end = B.nameEnd(this.bytes, end + 1);
      end = start + (NUMBER.exec(this.bytes.toString("latin1", start, end))?.[0].length || 1);
    }
    this.set("number", B.nameAt(this.bytes, start, end), end);
  }

  private readOperator(start: number): void {
    const byte = this.bytes[start] as number;
    let value = String.fromCharCode(byte);
    if (byte === B.OPEN_PAREN || byte === B.OPEN_BRACKET || byte === B.OPEN_BRACE) this.depth++;
    else if (byte === B.CLOSE_PAREN || byte === B.CLOSE_BRACKET || byte === B.CLOSE_BRACE) {
      this.depth = Math.max(0, this.depth - 1);
    } else if (byte === B.DOT) {
      if (this.bytes[start + 1] === B.DOT && this.bytes[start + 2] === B.DOT) value = "...";
    } else if (CONTINUES_OPERATOR[this.bytes[start + 1] ?? 0] === 1) {
      for (let next = this.bytes[start + 1] ?? 0; next > B.SPACE; next = this.bytes[start + value.length] ?? 0) {
        const longer = value + String.fromCharCode(next);
        if (!LONG_OPERATORS.has(longer)) break;
        value = longer;
      }
    }
    this.set("operator", value, start + value.length);
  }
}
