// AssemblyScript: the ends of string literals, by the rules of ../strings.ts. Negative if one never closes.
import * as T from "./text";

const MOST_NESTING = 20;

function isFieldLetter(byte: i32): bool {
  return (byte | 32) === 102 || (byte | 32) === 116;
}

function isRawLetter(byte: i32): bool {
  return (byte | 32) === 114;
}

/** 0 for a literal without replacement fields, 1 for one with them, 2 if that one is raw. */
function kindAt(open: i32): i32 {
  const last = T.byteAt(open - 1);
  if (!T.isNameByte(last)) return 0;
  const first = T.byteAt(open - 2);
  if (!T.isNameByte(first)) return isFieldLetter(last) ? 1 : 0;
  const isRawWithFields = (isFieldLetter(first) && isRawLetter(last)) || (isRawLetter(first) && isFieldLetter(last));
  return isRawWithFields && !T.isNameByte(T.byteAt(open - 3)) ? 2 : 0;
}

export function literalEnd(open: i32, nesting: i32): i32 {
  const quote = T.byteAt(open);
  const isTriple = T.byteAt(open + 1) === quote && T.byteAt(open + 2) === quote;
  const kind = kindAt(open);
  let at = open + (isTriple ? 3 : 1);
  while (at >= 0 && at < T.length) {
    if (kind === 0) at = T.findAny(at, quote, T.BACKSLASH, isTriple ? quote : T.LF, isTriple ? quote : T.CR);
    const byte = T.byteAt(at++);
    if (byte === quote) {
      if (!isTriple) return at;
      if (T.byteAt(at) === quote && T.byteAt(at + 1) === quote) return at + 2;
    } else if (byte === T.BACKSLASH) {
      const isNamedCharacter = kind === 1 && T.byteAt(at) === 78 && T.byteAt(at + 1) === T.OPEN_BRACE;
      if (isNamedCharacter) at += 2;
      else if (kind === 0 || T.byteAt(at) !== T.OPEN_BRACE) at = max(at + 1, T.afterLineEnd(at));
    } else if (!isTriple && (byte === T.LF || byte === T.CR)) return -1;
    else if (byte === T.OPEN_BRACE) at = T.byteAt(at) === T.OPEN_BRACE ? at + 1 : fieldEnd(at, nesting + 1);
  }
  return -1;
}

function fieldEnd(start: i32, nesting: i32): i32 {
  let depth = 0;
  for (let at = start; at >= 0 && at < T.length && depth >= 0 && nesting < MOST_NESTING; ) {
    const byte = T.byteAt(at);
    if (byte === T.QUOTE || byte === T.DOUBLE_QUOTE) at = literalEnd(at, nesting);
    else if (byte === T.HASH) at = T.lineEnd(at);
    else if (depth === 0 && byte === T.CLOSE_BRACE) return at + 1;
    else if (depth === 0 && byte === T.COLON) return formatEnd(at + 1, nesting);
    else {
      depth += bracketOf(byte);
      at++;
    }
  }
  return -1;
}

function formatEnd(start: i32, nesting: i32): i32 {
  for (let at = start; at >= 0 && at < T.length; ) {
    const byte = T.byteAt(at++);
    if (byte === T.CLOSE_BRACE) return at;
    if (byte === T.OPEN_BRACE) at = fieldEnd(at, nesting + 1);
  }
  return -1;
}

/** 1 for an opening bracket, -1 for a closing one, else 0. It has no branch, since none could be predicted. */
export function bracketOf(byte: i32): i32 {
  const opens = ((byte === 40) as i32) | (((byte | 32) === T.OPEN_BRACE) as i32);
  const closes = ((byte === 41) as i32) | (((byte | 32) === T.CLOSE_BRACE) as i32);
  return opens - closes;
}
