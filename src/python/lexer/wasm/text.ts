// AssemblyScript: searches in the file's bytes, sixteen at a time. Offsets count from the start of the file.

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
export const COMMA = 44;
export const DOT = 46;
export const COLON = 58;
export const SEMICOLON = 59;
export const BACKSLASH = 92;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;

// The memory, in order. Only the pages that are used cost anything.
export const LEVELS: usize = 4096;
export const STOPS: usize = 8192;
export const RECORDS: usize = 1 << 20;
export const NAMES: usize = 2 << 20;
/** Where the caller puts the file. Zero bytes stand before it, and at least 32 after. */
export const TEXT: usize = 6 << 20;

export let length = 0;

export function setLength(value: i32): void {
  length = value;
  memory.fill(TEXT + length, 0, 32);
}

export function byteAt(at: i32): i32 {
  return load<u8>(at + 16, TEXT - 16);
}

export function blockAt(at: i32): v128 {
  return v128.load(at, TEXT);
}

export function is(block: v128, byte: i32): v128 {
  return i8x16.eq(block, i8x16.splat(byte as i8));
}

export function isNameByte(byte: i32): bool {
  return (((byte | 32) - 97) as u32) < 26 || ((byte - 48) as u32) < 10 || byte === 95 || byte > 127;
}

/** Up to seven ASCII letters as one number, for `isWord` to compare at once. */
export function pack(word: string): u64 {
  let letters: u64 = 0;
  for (let index = 0; index < word.length; index++) letters |= (word.charCodeAt(index) as u64) << (index * 8);
  return letters;
}

export function isWord(at: i32, word: u64, size: i32): bool {
  const letters = load<u64>(at, TEXT) & (((1 as u64) << (size * 8)) - 1);
  return letters === word && !isNameByte(byteAt(at + size));
}

/** The next of four bytes, else the end of the file. */
export function findAny(start: i32, one: i32, two: i32, three: i32, four: i32): i32 {
  for (let at = start; at < length; at += 16) {
    const block = blockAt(at);
    const hits = i8x16.bitmask(
      v128.or(v128.or(is(block, one), is(block, two)), v128.or(is(block, three), is(block, four))),
    );
    if (hits) return at + ctz(hits);
  }
  return length;
}

export function lineEnd(start: i32): i32 {
  return findAny(start, LF, CR, LF, CR);
}

export function afterLineEnd(at: i32): i32 {
  if (byteAt(at) === CR) return byteAt(at + 1) === LF ? at + 2 : at + 1;
  return byteAt(at) === LF ? at + 1 : at;
}

export function skipSpaces(start: i32): i32 {
  let at = start;
  while (i8x16.all_true(is(blockAt(at), SPACE))) at += 16;
  return at + ctz(~i8x16.bitmask(is(blockAt(at), SPACE)));
}

export function countLineEnds(start: i32, end: i32): i32 {
  let count = 0;
  for (let at = start; at < end; at += 16) {
    const block = blockAt(at);
    const ends = i8x16.bitmask(v128.or(is(block, LF), v128.andnot(is(block, CR), is(blockAt(at + 1), LF))));
    count += popcnt(ends & ((1 << min(end - at, 16)) - 1));
  }
  return count;
}
