export const TAB = 9;
export const LF = 10;
export const FORM_FEED = 12;
export const CR = 13;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const HASH = 35;
export const QUOTE = 39;
export const OPEN_PAREN = 40;
export const CLOSE_PAREN = 41;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const COLON = 58;
export const SEMICOLON = 59;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;

const NAME_BYTES = new Uint8Array(256).fill(1, 48, 58).fill(1, 65, 91).fill(1, 95, 96).fill(1, 97, 123).fill(1, 128);

export function isNameByte(byte: number | undefined): boolean {
  return byte !== undefined && NAME_BYTES[byte] === 1;
}

export function isDigit(byte: number | undefined): boolean {
  return byte !== undefined && byte >= 48 && byte <= 57;
}

export function nameEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && NAME_BYTES[bytes[at] as number] === 1) at++;
  return at;
}

/** Names recur, and one that is used again costs no allocation, and no hashing as a key. */
const recentNames = new Array<string>(1 << 15).fill("");

/** The identifier in a span, normalised as Python does. */
export function nameAt(bytes: Buffer, start: number, end: number): string {
  let slot = 0;
  for (let at = start; at < end; at++) slot = (slot * 33 + (bytes[at] as number)) & (recentNames.length - 1);
  const recent = recentNames[slot] as string;
  let same = 0;
  if (recent.length === end - start)
    while (start + same < end && recent.charCodeAt(same) === bytes[start + same]) same++;
  if (same > 0 && start + same === end) return recent;
  const name = bytes.toString("utf8", start, end);
  if (name.length !== end - start || name.includes("\ufffd")) return name.normalize("NFKC");
  recentNames[slot] = name;
  return name;
}

/** Whether the whole word at `at` is `word`, which is ASCII. */
export function isWord(bytes: Buffer, at: number, word: string): boolean {
  if (at + word.length > bytes.length) return false;
  for (let index = 0; index < word.length; index++) if (bytes[at + index] !== word.charCodeAt(index)) return false;
  return !isNameByte(bytes[at + word.length]);
}

/** Where an ASCII word may be a variable: it stands on its own, and follows no dot or quote. */
export function wordOffsets(bytes: Buffer, word: string): number[] {
  const offsets: number[] = [];
  for (let at = word ? bytes.indexOf(word) : -1; at >= 0; at = bytes.indexOf(word, at + word.length)) {
    const before = bytes[at - 1];
    const isPart = isNameByte(before) || before === DOT || before === QUOTE || before === DOUBLE_QUOTE;
    if (!isPart && !isNameByte(bytes[at + word.length])) offsets.push(at);
  }
  return offsets;
}

/** The offset of the next line end, or of the end of the file. */
export function lineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

export function lineStart(bytes: Buffer, offset: number): number {
  let at = offset;
  while (at > 0 && bytes[at - 1] !== LF && bytes[at - 1] !== CR) at--;
  return at;
}

/** Steps over one line end, if there is one. */
export function afterLineEnd(bytes: Buffer, at: number): number {
  if (bytes[at] === CR) return bytes[at + 1] === LF ? at + 2 : at + 1;
  return bytes[at] === LF ? at + 1 : at;
}

export function countLineEnds(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number;
    if (byte <= CR && (byte === LF || (byte === CR && bytes[at + 1] !== LF))) count++;
  }
  return count;
}

/** Skips blanks and backslash continuations; inside brackets, line ends and comments too. */
export function skipBlanks(bytes: Buffer, start: number, inBrackets = false): number {
  let at = start;
  while (at < bytes.length) {
    const byte = bytes[at];
    if (byte === SPACE || byte === TAB || byte === FORM_FEED) at++;
    else if (byte === BACKSLASH && (bytes[at + 1] === LF || bytes[at + 1] === CR)) at = afterLineEnd(bytes, at + 1);
    else if (inBrackets && (byte === LF || byte === CR)) at++;
    else if (inBrackets && byte === HASH) at = lineEnd(bytes, at);
    else break;
  }
  return at;
}

/** The width of the indentation in a span, with Python 2's tab stops. */
export function indentWidth(bytes: Buffer, start: number, end: number): number {
  let width = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === SPACE) width++;
    else if (byte === TAB) width += 8 - (width % 8);
    else if (byte === FORM_FEED) width = 0;
    else break;
  }
  return width;
}
