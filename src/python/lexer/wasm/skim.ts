/*
 * AssemblyScript, which the build compiles to WebAssembly. It lists the few statements of a file that the lexer must
 * look at: the imports, the blocks around them, and the lines that end those blocks. It gives up on anything damaged
 * or odd, and the lexer then visits every statement itself.
 */
import { clearRecords, mayStartImport, readImport } from "./imports";
import { GIVE_UP, nextStatement, skipIndentation, width } from "./lines";
import * as T from "./text";

export { blockEnd } from "./lines";
export { RECORDS, STOPS, setLength, TEXT } from "./text";

const NO_IMPORT = -2;
const MOST_STOPS = 65000;
const MOST_LEVELS = 100;

const IMPORT = T.pack("import");
const TRY = T.pack("try");
const EXCEPT = T.pack("except");

// For each open level of indentation: its width, its latest line, the line before that, and whether it holds an import.
const WIDTHS: usize = T.LEVELS;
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

/** Four numbers: the offset, the line, the indentation or -1 after `:` or `;`, and the record of an import. */
function addStop(offset: i32, indent: i32): void {
  if (offset <= lastStop || stops === MOST_STOPS) return;
  line += T.countLineEnds(max(lastStop, 0), offset);
  lastStop = offset;
  set(T.STOPS, stops * 4, offset);
  set(T.STOPS, stops * 4 + 1, line);
  set(T.STOPS, stops * 4 + 2, indent);
  set(T.STOPS, stops * 4 + 3, mayStartImport(offset) ? readImport(offset) : NO_IMPORT);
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

function enterLine(start: i32): void {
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

/** Fills `STOPS` and `RECORDS` for the text, and returns how many stops there are. */
export function skim(): i32 {
  const length = T.length;
  clearRecords();
  levels = 0;
  stops = 0;
  lastStop = -1;
  line = 1;
  const last = lastImportWord();
  let startsLine = true;
  for (let at = 0; at < length && (at <= last || awaitsHandler()); ) {
    const start = skipIndentation(at);
    const first = T.byteAt(start);
    if (first === T.LF || first === T.CR || first === T.HASH || start >= length) {
      at = (first === T.HASH ? T.lineEnd(start) : start) + 1;
      startsLine = true;
      continue;
    }
    if (first === T.FORM_FEED || first === T.BACKSLASH || levels === MOST_LEVELS) return GIVE_UP;
    if (startsLine) enterLine(start);
    if (mayStartImport(start)) addImport(start);
    at = nextStatement(start);
    if (at < 0) return GIVE_UP;
    startsLine = T.byteAt(at - 1) <= T.CR;
  }
  return stops < MOST_STOPS ? stops : GIVE_UP;
}
