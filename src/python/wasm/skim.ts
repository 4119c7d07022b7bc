/*
 * AssemblyScript, which the build compiles to WebAssembly. It lists the few statements of a file that the lexer must
 * look at: the imports, the blocks around them, and the lines that end those blocks. It gives up on anything damaged
 * or odd, and the lexer then visits every statement itself.
 */
import { bracketOf, literalEnd } from "./strings";
import * as T from "./text";

export const TEXT: usize = T.TEXT;

const GIVE_UP = -1;
const MOST_STOPS = 65536;
const MOST_LEVELS = 100;

const IMPORT = T.pack("import");
const CIMPORT = T.pack("cimport");
const FROM = T.pack("from");
const TRY = T.pack("try");
const EXCEPT = T.pack("except");
const DEF = T.pack("def");
const CLASS = T.pack("class");

/** Three numbers for each stop: its offset, its line, and its indentation, or -1 after `:` or `;`. */
export const STOPS: usize = 8192;

// For each open level of indentation: its width, its latest line, the line before that, and whether it holds an import.
const WIDTHS: usize = 4096;
const LINES: usize = WIDTHS + 512;
const PREVIOUS_LINES: usize = LINES + 512;
const HOLDS_IMPORT: usize = PREVIOUS_LINES + 512;

let levels = 0;
let stops = 0;
let lastStop = 0;
let line = 0;

function get(column: usize, level: i32): i32 {
  return load<i32>(column + level * 4);
}

function set(column: usize, level: i32, value: i32): void {
  store<i32>(column + level * 4, value);
}

function addStop(offset: i32, indent: i32): void {
  if (offset <= lastStop || stops === MOST_STOPS) return;
  line += T.countLineEnds(max(lastStop, 0), offset);
  lastStop = offset;
  set(STOPS, stops * 3, offset);
  set(STOPS, stops * 3 + 1, line);
  set(STOPS, stops * 3 + 2, indent);
  stops++;
}

/** The line before each block comes too, for an `else` to see its `if`. */
function addImport(offset: i32): void {
  for (let level = 0; level < levels; level++) {
    const header = get(LINES, level);
    if (T.byteAt(header) === 101) addStop(get(PREVIOUS_LINES, level), get(WIDTHS, level));
    addStop(header, get(WIDTHS, level));
    set(HOLDS_IMPORT, level, 1);
  }
  addStop(offset, -1);
}

function enterLine(start: i32, width: i32): void {
  let previous = -1;
  let endsImport = 0;
  while (levels > 0 && get(WIDTHS, levels - 1) >= width) {
    if (get(WIDTHS, --levels) === width) previous = get(LINES, levels);
    endsImport |= get(HOLDS_IMPORT, levels);
  }
  set(WIDTHS, levels, width);
  set(LINES, levels, start);
  set(PREVIOUS_LINES, levels, previous);
  // A handler tells whether the imports of its `try` are guarded, and so does the next handler.
  set(HOLDS_IMPORT, levels++, endsImport && T.isWord(start, EXCEPT, 6));
  if (endsImport) addStop(start, width);
}

function awaitsHandler(): bool {
  for (let level = 0; level < levels && get(HOLDS_IMPORT, level); level++) {
    if (T.isWord(get(LINES, level), TRY, 3) || T.isWord(get(LINES, level), EXCEPT, 6)) return true;
  }
  return false;
}

function mayStartImport(at: i32): bool {
  return T.isWord(at, FROM, 4) || T.isWord(at, IMPORT, 6) || T.isWord(at, CIMPORT, 7);
}

function lastImportWord(): i32 {
  for (let at = T.length & ~15; at >= 0; at -= 16) {
    let hits = i8x16.bitmask(v128.and(T.is(T.blockAt(at + 1), 109), T.is(T.blockAt(at + 2), 112)));
    while (hits) {
      const index = 31 - clz(hits);
      if (T.isWord(at + index, IMPORT, 6)) return at + index;
      hits ^= 1 << index;
    }
  }
  return -1;
}

function skipBlanks(start: i32): i32 {
  let at = T.skipSpaces(start);
  while (T.byteAt(at) === T.TAB || T.byteAt(at) === T.SPACE) at++;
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
function nextStatement(start: i32): i32 {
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
        const word = skipBlanks(at + 1);
        if (T.isWord(word, DEF, 3) || T.isWord(word, CLASS, 5) || mayStartImport(word)) return GIVE_UP;
      }
    }
    base = next;
  }
  return depth > 0 ? GIVE_UP : T.length;
}

/** Fills `STOPS` for the `length` bytes at `TEXT`, and returns how many there are. */
export function skim(length: i32): i32 {
  T.setLength(length);
  memory.fill(T.TEXT + length, 0, 32);
  levels = 0;
  stops = 0;
  lastStop = -1;
  line = 1;
  const last = lastImportWord();
  let startsLine = true;
  for (let at = 0; at < length && (at <= last || awaitsHandler()); ) {
    let start = T.skipSpaces(at);
    let width = start - at;
    for (; T.byteAt(start) === T.TAB || T.byteAt(start) === T.SPACE; start++) {
      width += T.byteAt(start) === T.TAB ? 8 - (width & 7) : 1;
    }
    const first = T.byteAt(start);
    if (first === T.LF || first === T.CR || first === T.HASH || start >= length) {
      at = (first === T.HASH ? T.lineEnd(start) : start) + 1;
      startsLine = true;
      continue;
    }
    if (first === T.FORM_FEED || first === T.BACKSLASH || levels === MOST_LEVELS) return GIVE_UP;
    if (startsLine) enterLine(start, width);
    if (mayStartImport(start)) addImport(start);
    at = nextStatement(start);
    if (at < 0) return GIVE_UP;
    startsLine = T.byteAt(at - 1) <= T.CR;
  }
  return stops < MOST_STOPS ? stops : GIVE_UP;
}
