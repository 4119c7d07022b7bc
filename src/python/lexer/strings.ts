import { LIMITS } from "../../limits.js";
import * as B from "../bytes.js";
import type { Span } from "../source.js";

const PREFIX = /^(?:[rubft]|[ubft]r|r[bft])$/i;

export function isStringPrefix(word: string): boolean {
  return PREFIX.test(word);
}

/** Finds the ends of string literals, with replacement fields nested as Python 3.12 allows. */
export class StringSkipper {
  /** Where the first literal that never closes opens. */
  damage: number | undefined;
  /** When set, receives the expression of each replacement field. */
  fields: Span[] | undefined;
  /** After one runaway field, fields are no longer followed: a damaged file must not take quadratic time. */
  private followsFields = true;
  /** For the same reason: by quote, where a triple-quoted literal ran to the end of the file. */
  private runaways: Map<number | undefined, number> | undefined;

  constructor(private readonly bytes: Buffer) {}

  /** The offset after the literal whose first quote is at `open`. One that never closes ends with its line. */
  skip(open: number): number {
    let end = this.literalEnd(open, 0);
    if (end < 0 && this.followsFields && this.hasFields(open)) {
      this.followsFields = false;
      this.damage ??= open;
      if (this.fields) this.fields.length = 0;
      end = this.literalEnd(open, 0);
    }
    if (end >= 0) return end;
    this.damage ??= open;
    return B.lineEnd(this.bytes, open);
  }

  private hasFields(open: number): boolean {
    const { bytes } = this;
    if (open === 0 || !B.isNameByte(bytes[open - 1])) return false;
    const start = open > 1 && B.isNameByte(bytes[open - 2]) ? open - 2 : open - 1;
    if (start > 0 && B.isNameByte(bytes[start - 1])) return false;
    return /^(?:[ft]r?|r[ft])$/i.test(B.nameAt(bytes, start, open));
  }

  private literalEnd(open: number, nesting: number): number {
    const { bytes } = this;
    const { length } = bytes;
    const quote = bytes[open];
    const triple = open + 2 < length && bytes[open + 1] === quote && bytes[open + 2] === quote;
    const fields = this.followsFields && this.hasFields(open);
    if (triple && this.runaways && open >= (this.runaways.get(quote) ?? length)) return -1;
    let at = open + (triple ? 3 : 1);
    while (at < length) {
      const byte = bytes[at++];
      if (byte === quote) {
        if (!triple) return at;
        if (at + 1 < length && bytes[at] === quote && bytes[at + 1] === quote) return at + 2;
      } else if (byte === B.BACKSLASH) {
        at = fields ? this.afterEscapeAmongFields(open, at) : Math.max(at + 1, B.afterLineEnd(bytes, at));
      } else if (!triple && (byte === B.LF || byte === B.CR)) {
        return -1;
      } else if (fields && byte === B.OPEN_BRACE) {
        at =
          bytes[at] === B.OPEN_BRACE ? at + 1 : this.fieldEnd(at, nesting + 1, this.fields !== undefined && !nesting);
        if (at < 0) return -1;
      }
    }
    if (triple && !fields) this.runaways = new Map(this.runaways).set(quote, open);
    return -1;
  }

  private afterEscapeAmongFields(open: number, at: number): number {
    const { bytes } = this;
    if (bytes[at] === B.OPEN_BRACE) return at;
    const isNamedCharacter = bytes[at] === 78 && bytes[at + 1] === B.OPEN_BRACE;
    const isRaw = /r[ft]$|[ft]r$/i.test(bytes.toString("latin1", Math.max(0, open - 2), open));
    return isNamedCharacter && !isRaw ? at + 2 : Math.max(at + 1, B.afterLineEnd(bytes, at));
  }

  private fieldEnd(start: number, nesting: number, records: boolean): number {
    if (nesting > LIMITS.nestedBrackets) return -1;
    const { bytes } = this;
    let depth = 0;
    for (let at = start; at >= 0 && at < bytes.length; ) {
      const byte = bytes[at];
      if (byte === B.QUOTE || byte === B.DOUBLE_QUOTE) at = this.literalEnd(at, nesting);
      else if (byte === B.HASH) at = B.lineEnd(bytes, at);
      else if (depth === 0 && (byte === B.CLOSE_BRACE || byte === B.COLON)) {
        if (records) this.fields?.push({ start, end: at });
        return byte === B.COLON ? this.formatEnd(at + 1, nesting, records) : at + 1;
      } else {
        if (byte === B.OPEN_PAREN || byte === B.OPEN_BRACKET || byte === B.OPEN_BRACE) depth++;
        else if (byte === B.CLOSE_PAREN || byte === B.CLOSE_BRACKET || byte === B.CLOSE_BRACE) depth--;
        if (depth < 0) return -1;
        at++;
      }
    }
    return -1;
  }

  private formatEnd(start: number, nesting: number, records: boolean): number {
    for (let at = start; at >= 0 && at < this.bytes.length; ) {
      const byte = this.bytes[at++];
      if (byte === B.CLOSE_BRACE) return at;
      if (byte === B.OPEN_BRACE) at = this.fieldEnd(at, nesting + 1, records);
    }
    return -1;
  }
}
