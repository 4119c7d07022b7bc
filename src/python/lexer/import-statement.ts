import * as B from "../bytes.js";
import type { Span } from "../source.js";
import { type ImportContext, LAZY_TOP_LEVEL, TOP_LEVEL } from "./import-context.js";

/** One item of an import list: `a.b as c`, `a` or `*`. The span covers the alias too. */
export interface ImportedName extends Span {
  name: string;
  nameEnd: number;
  alias: string | undefined;
}

/** What stands between `from` and `import`. The span covers the dots too. */
export interface FromClause extends Span {
  level: number;
  module: string;
}

/** The span covers a leading `lazy`. */
export interface ImportStatement extends Span {
  line: number;
  keyword: "import" | "cimport";
  from: FromClause | undefined;
  names: ImportedName[];
  /** The offset of the `(` around the names. */
  openParen: number | undefined;
  context: ImportContext;
}

/** Where the last `readDottedName` stopped; kept apart so that the hot path allocates no pair. */
let dottedEnd = 0;

function readDottedName(bytes: Buffer, start: number): string | undefined {
  let end = B.nameEnd(bytes, start);
  if (end === start || B.isDigit(bytes[start])) return undefined;
  let spaced = false;
  for (let dot = B.skipBlanks(bytes, end); bytes[dot] === B.DOT; dot = B.skipBlanks(bytes, end)) {
    const next = B.skipBlanks(bytes, dot + 1);
    spaced ||= next !== end + 1;
    end = B.nameEnd(bytes, next);
    if (end === next) return undefined;
  }
  dottedEnd = end;
  const name = B.nameAt(bytes, start, end);
  return spaced ? name.replace(/[\s\\]/g, "") : name;
}

function keywordAt(bytes: Buffer, at: number): ImportStatement["keyword"] | undefined {
  if (B.isWord(bytes, at, "import")) return "import";
  return B.isWord(bytes, at, "cimport") ? "cimport" : undefined;
}

function isModuleNamedCimport(bytes: Buffer, at: number): boolean {
  if (bytes[at] !== 99) return false;
  const next = B.skipBlanks(bytes, at + "cimport".length);
  return bytes[next] === B.DOT || B.isWord(bytes, next, "import");
}

function readFromClause(bytes: Buffer, start: number): FromClause | undefined {
  let level = 0;
  let end = start;
  let at = start;
  while (bytes[at] === B.DOT) {
    level++;
    end = at + 1;
    at = B.skipBlanks(bytes, end);
  }
  if (level > 0 && keywordAt(bytes, at) && !isModuleNamedCimport(bytes, at)) return { start, end, level, module: "" };
  const module = readDottedName(bytes, at);
  return module === undefined ? undefined : { start, end: dottedEnd, level, module };
}

function readName(bytes: Buffer, start: number, inBrackets: boolean): ImportedName | undefined {
  if (bytes[start] === B.STAR) return { start, end: start + 1, name: "*", nameEnd: start + 1, alias: undefined };
  const name = readDottedName(bytes, start);
  if (name === undefined) return undefined;
  const nameEnd = dottedEnd;
  const next = B.skipBlanks(bytes, nameEnd, inBrackets);
  if (!B.isWord(bytes, next, "as")) return { start, end: nameEnd, name, nameEnd, alias: undefined };
  const aliasStart = B.skipBlanks(bytes, next + 2, inBrackets);
  const end = B.nameEnd(bytes, aliasStart);
  return end === aliasStart ? undefined : { start, end, name, nameEnd, alias: B.nameAt(bytes, aliasStart, end) };
}

/** Whether `lazy` stands here as the keyword of an import. Anywhere else it is an ordinary name. */
export function isLazyKeyword(bytes: Buffer, at: number): boolean {
  if (bytes[at] !== 108 || !B.isWord(bytes, at, "lazy")) return false;
  const next = B.skipBlanks(bytes, at + 4);
  return B.isWord(bytes, next, "import") || B.isWord(bytes, next, "from");
}

/** Reads the import statement that starts at `start`, or gives undefined if none does. */
export function readImport(bytes: Buffer, start: number, line: number): ImportStatement | undefined {
  let from: FromClause | undefined;
  const isLazy = isLazyKeyword(bytes, start);
  let at = isLazy ? B.skipBlanks(bytes, start + 4) : start;
  if (B.isWord(bytes, at, "from")) {
    from = readFromClause(bytes, B.skipBlanks(bytes, at + 4));
    if (!from) return undefined;
    at = B.skipBlanks(bytes, from.end);
  }
  const keyword = keywordAt(bytes, at);
  if (!keyword) return undefined;
  at = B.skipBlanks(bytes, at + keyword.length);
  const openParen = from && bytes[at] === B.OPEN_PAREN ? at++ : undefined;
  const inBrackets = openParen !== undefined;

  const names: ImportedName[] = [];
  for (;;) {
    at = B.skipBlanks(bytes, at, inBrackets);
    if (inBrackets && names.length > 0 && bytes[at] === B.CLOSE_PAREN) break;
    const name = readName(bytes, at, inBrackets);
    if (!name || (name.name === "*" && !from)) return undefined;
    names.push(name);
    at = B.skipBlanks(bytes, name.end, inBrackets);
    if (bytes[at] !== B.COMMA) break;
    at++;
  }
  if (inBrackets && bytes[at] !== B.CLOSE_PAREN) return undefined;
  const end = inBrackets ? at + 1 : (names[names.length - 1] as ImportedName).end;
  if (!endsStatement(bytes, B.skipBlanks(bytes, end))) return undefined;
  return { start, end, line, keyword, from, names, openParen, context: isLazy ? LAZY_TOP_LEVEL : TOP_LEVEL };
}

const END_OF_FILE_MARK = 26;

function endsStatement(bytes: Buffer, at: number): boolean {
  const byte = at < bytes.length ? bytes[at] : B.LF;
  return byte === B.LF || byte === B.CR || byte === B.HASH || byte === B.SEMICOLON || byte === END_OF_FILE_MARK;
}

/** The one that starts at an offset, among a file's imports in order. */
export function importAt(statements: readonly ImportStatement[], offset: number): ImportStatement | undefined {
  for (let low = 0, high = statements.length; low < high; ) {
    const middle = (low + high) >>> 1;
    const statement = statements[middle] as ImportStatement;
    if (statement.start === offset) return statement;
    if (statement.start < offset) low = middle + 1;
    else high = middle;
  }
  return undefined;
}

/** Each name's result repeats its statement, so a generated list would make the output quadratic. */
const MOST_NAMES_SHOWN = 1000;

/** The statement on one line and without comments, as messages show it. */
export function describeImport({ from, keyword, names, context }: ImportStatement): string {
  const shown = names.length > MOST_NAMES_SHOWN ? [...names.slice(0, 3), { name: "...", alias: undefined }] : names;
  const list = shown.map(({ name, alias }) => (alias ? `${name} as ${alias}` : name)).join(", ");
  return `${context.lazy ? "lazy " : ""}${from ? `from ${".".repeat(from.level)}${from.module} ` : ""}${keyword} ${list}`;
}
