/*
 * AssemblyScript: reads a plain import statement, by the rules of ../import-statement.ts, into a record of numbers.
 *
 *   the statement's end, its `(` or 0, how many names it has
 *   the from clause: start or -1, end, level, the number of the module's name
 *   for each name: start, end, the alias's start and end, the number of the name, that of the alias
 *
 * A name's number is 0 if it got none. Anything unusual is left to JavaScript.
 */
import { numberOf } from "./names";
import * as T from "./text";

const IMPORT = T.pack("import");
const CIMPORT = T.pack("cimport");
const FROM = T.pack("from");
const LAZY = T.pack("lazy");
const AS = T.pack("as");

const NOT_PLAIN = -1;
const HEAD = 7;
const PER_NAME = 6;
const ROOM = ((T.NAMES - T.RECORDS) / 4) as i32;

let used = 0;

export function clearRecords(): void {
  used = 0;
}

export function mayStartImport(at: i32): bool {
  return T.isWord(at, FROM, 4) || T.isWord(at, IMPORT, 6) || T.isWord(at, CIMPORT, 7) || mayBeLazyKeyword(at);
}

/** After any blank but a space, JavaScript decides. */
function mayBeLazyKeyword(at: i32): bool {
  if (!T.isWord(at, LAZY, 4)) return false;
  const next = T.skipSpaces(at + 4);
  const byte = T.byteAt(next);
  if (byte === T.TAB || byte === T.FORM_FEED || byte === T.BACKSLASH) return true;
  return T.isWord(next, IMPORT, 6) || T.isWord(next, FROM, 4);
}

function put(index: i32, value: i32): void {
  store<i32>(index * 4, value, T.RECORDS);
}

function skipBlanks(start: i32, inBrackets: bool): i32 {
  let at = T.skipSpaces(start);
  while (inBrackets && (T.byteAt(at) === T.LF || T.byteAt(at) === T.CR || T.byteAt(at) === T.HASH)) {
    at = T.skipSpaces(T.byteAt(at) === T.HASH ? T.lineEnd(at) : at + 1);
  }
  return at;
}

/** The end of an ASCII name, dotted if that is allowed. */
function nameEnd(start: i32, dotted: bool): i32 {
  if (((T.byteAt(start) - 48) as u32) < 10) return NOT_PLAIN;
  for (let at = start, part = start; at <= T.length; at++) {
    const byte = T.byteAt(at);
    if (byte > 127) return NOT_PLAIN;
    if (T.isNameByte(byte)) continue;
    if (at === part) return NOT_PLAIN;
    if (byte !== T.DOT || !dotted) return at;
    part = at + 1;
  }
  return NOT_PLAIN;
}

/** Returns where the word `import` should stand. */
function readFromClause(start: i32): i32 {
  let at = start;
  while (T.byteAt(at) === T.DOT) at++;
  const hasName = T.isNameByte(T.byteAt(at));
  if (hasName ? mayStartImport(at) : at === start) return NOT_PLAIN;
  const end = hasName ? nameEnd(at, true) : at;
  if (end < 0) return NOT_PLAIN;
  put(used + 3, start);
  put(used + 4, end);
  put(used + 5, at - start);
  put(used + 6, hasName ? numberOf(at, end) : 0);
  return T.skipSpaces(end);
}

/** Returns the end of the name and its alias. */
function readName(start: i32, index: i32, inBrackets: bool, allowsStar: bool): i32 {
  const isStar = allowsStar && T.byteAt(start) === T.STAR;
  const end = isStar ? start + 1 : nameEnd(start, true);
  if (end < 0 || index + PER_NAME > ROOM) return NOT_PLAIN;
  const next = skipBlanks(end, inBrackets);
  const hasAlias = !isStar && T.isWord(next, AS, 2);
  const aliasStart = hasAlias ? skipBlanks(next + 2, inBrackets) : end;
  const aliasEnd = hasAlias ? nameEnd(aliasStart, false) : end;
  if (aliasEnd < 0) return NOT_PLAIN;
  put(index, start);
  put(index + 1, end);
  put(index + 2, aliasStart);
  put(index + 3, aliasEnd);
  put(index + 4, numberOf(start, end));
  put(index + 5, hasAlias ? numberOf(aliasStart, aliasEnd) : 0);
  return aliasEnd;
}

/** The index of the statement's record, or a negative number. */
export function readImport(start: i32): i32 {
  if (used + HEAD > ROOM) return NOT_PLAIN;
  const hasFrom = T.isWord(start, FROM, 4);
  put(used + 3, -1);
  let at = hasFrom ? readFromClause(T.skipSpaces(start + 4)) : start;
  if (at < 0 || !T.isWord(at, IMPORT, 6)) return NOT_PLAIN;
  at = T.skipSpaces(at + 6);
  const inBrackets = hasFrom && T.byteAt(at) === T.OPEN_PAREN;
  put(used + 1, inBrackets ? at++ : 0);

  let count = 0;
  let end = 0;
  do {
    at = skipBlanks(count > 0 ? at + 1 : at, inBrackets);
    if (inBrackets && count > 0 && T.byteAt(at) === T.CLOSE_PAREN) break;
    end = readName(at, used + HEAD + count++ * PER_NAME, inBrackets, hasFrom);
    if (end < 0) return NOT_PLAIN;
    at = skipBlanks(end, inBrackets);
  } while (T.byteAt(at) === T.COMMA);
  if (inBrackets && T.byteAt(at) !== T.CLOSE_PAREN) return NOT_PLAIN;
  if (inBrackets) end = at + 1;

  const after = T.skipSpaces(end);
  const next = after < T.length ? T.byteAt(after) : T.LF;
  if (next !== T.LF && next !== T.CR && next !== T.HASH && next !== T.SEMICOLON) return NOT_PLAIN;
  const record = used;
  put(record, end);
  put(record + 2, count);
  used += HEAD + count * PER_NAME;
  return record;
}
