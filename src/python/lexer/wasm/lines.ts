// AssemblyScript: runs from statement to statement, by the rules of ../skim.ts.
import { mayStartImport } from "./imports";
import { bracketOf, literalEnd } from "./strings";
import * as T from "./text";

export const GIVE_UP = -1;

const DEF = T.pack("def");
const CLASS = T.pack("class");

/** The indentation that `skipIndentation` last passed, with Python 2's tab stops. */
export let width = 0;

export function skipIndentation(start: i32): i32 {
  let at = T.skipSpaces(start);
  width = at - start;
  for (; T.byteAt(at) === T.TAB || T.byteAt(at) === T.SPACE; at++) {
    width += T.byteAt(at) === T.TAB ? 8 - (width & 7) : 1;
  }
  return at;
}

/** A bit for each quote, bracket, line end, `#`, `:`, `;` and backslash: both halves of its byte must be in one row. */
function punctuationIn(block: v128): i32 {
  const byLow = i8x16.swizzle(
    i8x16(0, 0, 2, 2, 0, 0, 0, 2, 2, 2, 5, 28, 8, 25, 0, 0),
    v128.and(block, i8x16.splat(15)),
  );
  const byHigh = i8x16.swizzle(i8x16(1, 0, 2, 4, 0, 8, 0, 16, 0, 0, 0, 0, 0, 0, 0, 0), i8x16.shr_u(block, 4));
  return ~i8x16.bitmask(T.is(v128.and(byLow, byHigh), 0)) & 0xffff;
}

/** The offset after the `:`, `;` or line end at which a statement may next start. */
export function nextStatement(start: i32): i32 {
  let depth = 0;
  for (let base = start; base >= 0 && base < T.length; ) {
    let next = base + 16;
    for (let hits = punctuationIn(T.blockAt(base)); hits; hits &= hits - 1) {
      const at = base + ctz(hits);
      const byte = T.byteAt(at);
      const bracket = bracketOf(byte);
      if (bracket) depth = max(depth + bracket, 0);
      else if (byte === T.QUOTE || byte === T.DOUBLE_QUOTE || byte === T.HASH || byte === T.BACKSLASH) {
        next = byte === T.HASH ? T.lineEnd(at) : byte === T.BACKSLASH ? T.afterLineEnd(at + 1) : literalEnd(at, 0);
        if (next < 0) return GIVE_UP;
        break;
      } else if (depth === 0) return at + 1;
      else if (byte <= T.CR) {
        // These words show that a bracket was left open.
        const word = skipIndentation(at + 1);
        if (T.isWord(word, DEF, 3) || T.isWord(word, CLASS, 5) || mayStartImport(word)) return GIVE_UP;
      }
    }
    base = next;
  }
  return depth > 0 ? GIVE_UP : T.length;
}

/** The start of the first line after `start` that is indented by at most `indent`. */
export function blockEnd(start: i32, indent: i32): i32 {
  let at = nextStatement(start);
  for (; at >= 0 && at < T.length; at = nextStatement(at)) {
    if (T.byteAt(at - 1) > T.CR) continue;
    const first = T.byteAt(skipIndentation(at));
    if (first === T.FORM_FEED || first === T.BACKSLASH) return GIVE_UP;
    if (first !== T.LF && first !== T.CR && first !== T.HASH && width <= indent) return at;
  }
  return at;
}
