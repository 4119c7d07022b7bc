import { badInput } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import * as B from "../bytes.js";
import { type FastSkimmer, NO_IMPORT, skimmerFor } from "./fast-skim.js";
import { asGuarded, type Block, catchesImportError, contextWithin } from "./import-context.js";
import { type ImportStatement, isLazyKeyword, readImport } from "./import-statement.js";
import { LineSkimmer } from "./skim.js";

export interface LexedImports {
  statements: ImportStatement[];
  /** The offset of the first unclosed string or bracket, or broken import, among the imports. */
  damage: number | undefined;
}

const IMPORT = Buffer.from("import");

const BLOCK_KEYWORDS: string[][] = Array.from({ length: 256 }, () => []);
for (const word of "def class if elif else try except finally with for while case cdef cpdef".split(" ")) {
  BLOCK_KEYWORDS[word.charCodeAt(0)]?.push(word);
}

function blockKeywordAt(bytes: Buffer, at: number): string | undefined {
  const first = bytes[at] as number;
  if (first === 97 && B.isWord(bytes, at, "async")) {
    const next = B.skipBlanks(bytes, at + 5);
    return B.isWord(bytes, next, "def") ? "def" : B.isWord(bytes, next, "for") ? "for" : undefined;
  }
  const words = BLOCK_KEYWORDS[first] as string[];
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as string;
    if (B.isWord(bytes, at, word)) return word === "cdef" || word === "cpdef" ? "def" : word;
  }
  return undefined;
}

/** Finds every import statement of Python 2 or 3 source without parsing it. This is the hot path. */
export function findImports(bytes: Buffer): LexedImports {
  const skimmer = skimmerFor(bytes);
  return (skimmer && visitStops(bytes, skimmer)) ?? visitEveryStatement(bytes);
}

/** Visits only the statements that the skimmer picks. Undefined for a damaged or odd file. */
export function visitStops(bytes: Buffer, skimmer: FastSkimmer): LexedImports | undefined {
  const count = skimmer.skim(bytes);
  const { stops } = skimmer;
  const statements: ImportStatement[] = [];
  const blocks: Block[] = [];
  for (let index = 0; index < count * 4; index += 4) {
    const start = stops[index] as number;
    const indent = stops[index + 2] as number;
    const record = stops[index + 3] as number;
    if (indent >= 0 && (record === NO_IMPORT || blocks.length > 0)) enterLine(bytes, blocks, indent, start);
    if (record === NO_IMPORT) continue;
    const line = stops[index + 1] as number;
    const statement = record < 0 ? readImport(bytes, start, line) : skimmer.importAt(record, start, line);
    if (!statement) return undefined;
    keep(bytes, blocks, statements, statement);
  }
  return count < 0 ? undefined : { statements, damage: undefined };
}

/** Visits the start of each statement, up to the last place where the word `import` occurs. */
export function visitEveryStatement(bytes: Buffer): LexedImports {
  const statements: ImportStatement[] = [];
  const last = lastImportWord(bytes);
  const skimmer = new LineSkimmer(bytes);
  const blocks: Block[] = [];
  let brokenImport: number | undefined;
  let line = 1;
  let counted = 0;
  let startsLine = true;

  for (let at = 0; at < bytes.length; ) {
    // A `try` stays of interest until its handlers have shown what they catch.
    if (at > last && !blocks.some((block) => block.covered)) break;
    const start = B.skipBlanks(bytes, at);
    if (start >= bytes.length) break;
    const first = bytes[start];
    if (first === B.LF || first === B.CR || first === B.HASH) {
      at = B.lineEnd(bytes, start) + 1;
      startsLine = true;
      continue;
    }
    if (startsLine) enterLine(bytes, blocks, B.indentWidth(bytes, at, start), start);

    at = start;
    if (mayStartImport(bytes, start)) {
      line += B.countLineEnds(bytes, counted, start);
      counted = start;
      const statement = readImport(bytes, start, line);
      if (statement) {
        keep(bytes, blocks, statements, statement);
        at = statement.end;
      } else if (first !== 99) brokenImport ??= start;
    }
    at = skimmer.nextStatement(at);
    startsLine = skimmer.atLineStart;
  }
  return { statements, damage: skimmer.damage ?? brokenImport };
}

function keep(bytes: Buffer, blocks: Block[], statements: ImportStatement[], statement: ImportStatement): void {
  if (blocks.length > 0) place(bytes, blocks, statement);
  if (statements.push(statement) > LIMITS.importsInFile || statement.end - statement.start > LIMITS.nameLength) {
    checkLimits(statement, statements.length);
  }
}

function checkLimits({ from, names, line }: ImportStatement, count: number): void {
  if (count > LIMITS.importsInFile) throw badInput(`has more than ${LIMITS.importsInFile} imports`);
  if ([from?.module ?? "", ...names.map(({ name }) => name)].some(({ length }) => length > LIMITS.nameLength)) {
    throw badInput(`imports a name of more than ${LIMITS.nameLength} characters on line ${line}`);
  }
}

function lastImportWord(bytes: Buffer): number {
  let at = bytes.lastIndexOf(IMPORT);
  while (at > 0 && B.isNameByte(bytes[at + IMPORT.length])) at = bytes.lastIndexOf(IMPORT, at - 1);
  return at;
}

function mayStartImport(bytes: Buffer, at: number): boolean {
  const first = bytes[at];
  if (first === 102) return B.isWord(bytes, at, "from");
  if (first === 105) return B.isWord(bytes, at, "import");
  return first === 99 ? B.isWord(bytes, at, "cimport") : isLazyKeyword(bytes, at);
}

function enterLine(bytes: Buffer, blocks: Block[], indent: number, start: number): void {
  let previous: Block | undefined;
  while (blocks.length > 0 && (blocks[blocks.length - 1] as Block).indent >= indent) previous = blocks.pop();
  if (previous?.indent !== indent) previous = undefined;
  const keyword = blockKeywordAt(bytes, start);
  if (keyword === undefined || blocks.length > LIMITS.nestedBlocks) return;
  const covered = keyword === "except" ? previous?.covered : undefined;
  if (covered && catchesImportError(bytes, start)) {
    for (const statement of covered.splice(0)) statement.context = asGuarded(statement.context);
  }
  blocks.push({ keyword, indent, header: start, previousHeader: previous?.header ?? start, flags: -1, covered });
}

function place(bytes: Buffer, blocks: Block[], statement: ImportStatement): void {
  statement.context = contextWithin(bytes, blocks, statement.context.lazy);
  for (let index = blocks.length - 1; index >= 0; index--) {
    const block = blocks[index] as Block;
    if (block.keyword === "def") break;
    if (block.keyword !== "try") continue;
    block.covered ??= [];
    block.covered.push(statement);
  }
}
