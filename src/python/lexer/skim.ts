import * as B from "../bytes.js";
import { type FastSkimmer, skimmerFor } from "./fast-skim.js";
import { isLazyKeyword, readImport } from "./import-statement.js";
import { StringSkipper } from "./strings.js";

const PLAIN = 0;
const QUOTE = 1;
const COMMENT = 2;
const OPEN = 3;
const CLOSE = 4;
const LINE_END = 5;
const SEPARATOR = 6;
const BACKSLASH = 7;

const CLASSES = new Uint8Array(256);
for (const [kind, characters] of ["", "'\"", "#", "([{", ")]}", "\r\n", ":;", "\\"].entries()) {
  for (const character of characters) CLASSES[character.charCodeAt(0)] = kind;
}

/** Whether the line at `start` opens with words that cannot stand inside brackets, so one was left unclosed. */
export function startsAfresh(bytes: Buffer, start: number): boolean {
  let at = start;
  while (at < bytes.length && (bytes[at] === B.SPACE || bytes[at] === B.TAB)) at++;
  if (at >= bytes.length) return false;
  switch (bytes[at]) {
    case 99:
      return B.isWord(bytes, at, "class");
    case 100:
      return B.isWord(bytes, at, "def");
    case 102:
      return B.isWord(bytes, at, "from") && readImport(bytes, at, 0) !== undefined;
    case 105:
      return B.isWord(bytes, at, "import");
    default:
      return isLazyKeyword(bytes, at);
  }
}

/** Runs from statement to statement, over strings, comments and brackets, without making tokens. */
export class LineSkimmer {
  /** Whether the last stop was after a line end, rather than after a `;` or `:`. */
  atLineStart = true;
  private readonly strings: StringSkipper;
  private unclosedBracket: number | undefined;
  /** Dropped once it gives up, since each attempt on a damaged file may run to its end. */
  private fast: FastSkimmer | undefined | null = null;

  constructor(private readonly bytes: Buffer) {
    this.strings = new StringSkipper(bytes);
  }

  get damage(): number | undefined {
    return this.strings.damage ?? this.unclosedBracket;
  }

  /** The next offset at which a statement may start. */
  nextStatement(start: number): number {
    const { bytes } = this;
    const { length } = bytes;
    let depth = 0;
    let at = start;
    while (at < length) {
      const kind = CLASSES[bytes[at++] as number];
      if (kind === PLAIN) continue;
      if (kind === OPEN) depth++;
      else if (kind === CLOSE) depth = depth > 0 ? depth - 1 : 0;
      else if (kind === QUOTE) at = this.strings.skip(at - 1);
      else if (kind === COMMENT) at = B.lineEnd(bytes, at);
      else if (kind === BACKSLASH) at = B.afterLineEnd(bytes, at);
      else if (depth === 0) {
        this.atLineStart = kind !== SEPARATOR;
        return at;
      } else if (kind === LINE_END && startsAfresh(bytes, at)) break;
    }
    if (depth > 0) this.unclosedBracket ??= start;
    this.atLineStart = true;
    return at;
  }

  /** The start of the first line after `start` that is indented by at most `indent`. */
  blockEnd(start: number, indent: number): number {
    if (this.fast === null) this.fast = skimmerFor(this.bytes);
    const end = this.fast?.blockEnd(this.bytes, start, indent) ?? -1;
    if (end >= 0) return end;
    this.fast = undefined;
    return this.blockEndByBytes(start, indent);
  }

  blockEndByBytes(start: number, indent: number): number {
    const { bytes } = this;
    for (let at = this.nextStatement(start); at < bytes.length; at = this.nextStatement(at)) {
      if (!this.atLineStart) continue;
      const first = B.skipBlanks(bytes, at);
      const isBlank = bytes[first] === B.LF || bytes[first] === B.CR || bytes[first] === B.HASH;
      if (!isBlank && B.indentWidth(bytes, at, first) <= indent) return at;
    }
    return bytes.length;
  }
}
