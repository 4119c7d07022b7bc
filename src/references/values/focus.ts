import { isNameByte, isWord, lineEnd } from "../../python/bytes.js";
import { RESERVED } from "../../python/names.js";
import type { PythonFile } from "../../python/python-file.js";
import type { Span } from "../../python/source.js";
import { importingOffsets } from "../names/string-offsets.js";
import { RepeatedUses, type Repeats } from "../uses/repeated-uses.js";

/** No module that people write is this large. A generated one takes seventy times its size as syntax and scopes. */
const HUGE = 4 * 2 ** 20;

/** With more, most of the file matters, and finding out what does not would only add to the work. */
const MOST_WORDS = 200;
const MOST_OFFSETS = 50_000;

const UNDERSCORE = 95;

/** The part of a file that is parsed. */
export interface Focus {
  /** Only the imports and the statements at these offsets. */
  offsets: readonly number[];
  /** Uses in the rest of the file that are like one in that part. */
  repeats?: Repeats;
}

/**
 * For a huge file, all that can bear on some words: the statements that hold one or an imported name, those that share
 * a name with them, and so on. Undefined if the whole file should be parsed.
 */
export function focusOn(facts: PythonFile, wanted: Iterable<string>): Focus | undefined {
  const { source, imports } = facts;
  if (source.bytes.length < HUGE || facts.starImports.length > 0) return undefined;
  const seeds = new Set([...wanted, "__", ...imports.flatMap((statement) => wordsIn(facts, statement))]);
  const offsets = imports.map(({ start }) => start);
  const isFew = widen(facts, offsets, seeds, 0, (word) =>
    everyOffset(source.bytes, word, (at) => offsets.push(at) <= MOST_OFFSETS),
  );
  return isFew ? { offsets } : focusAmongRepeats(facts, seeds);
}

/** Where too many statements hold the words, as in a module of generated functions, most may differ in nothing that matters. */
function focusAmongRepeats(facts: PythonFile, seeds: ReadonlySet<string>): Focus | undefined {
  if (seeds.size > MOST_WORDS) return undefined;
  const { bytes } = facts.source;
  const plain = new RepeatedUses(facts);
  const words = [...seeds].filter((word) => word !== "__");
  if (!plain.read(offsetsOf(bytes, words), neverPlain(facts), MOST_OFFSETS)) return undefined;

  const offsets = plain.others;
  const opened = new Set<number>();
  const take = (word: string, at: number) => {
    const statement = plain.around(at);
    if (!statement) offsets.push(at);
    else if (!opened.has(statement.start) && plain.isShared(word, at)) {
      opened.add(statement.start);
      for (let end = statement.start; end < statement.end; end = lineEnd(bytes, end + 1)) offsets.push(end);
      offsets.push(statement.end - 1);
    }
    return offsets.length <= MOST_OFFSETS;
  };
  const isFew = widen(facts, offsets, seeds, seeds.size, (word) => everyOffset(bytes, word, (at) => take(word, at)));
  return isFew ? { offsets: [...offsets, ...plain.repeats.keys()], repeats: plain.repeats } : undefined;
}

/** Imports, calls that import, and names such as `__name__` mean more than their spelling. */
function neverPlain(facts: PythonFile): Int32Array {
  const { bytes } = facts.source;
  const isInInit = (at: number) => isWord(bytes, at, "__init__") || isWord(bytes, at - "__init".length, "__init__");
  const special = offsetsOf(bytes, ["__"]).filter((at) => !isInInit(at));
  return Int32Array.from([...special, ...importingOffsets(facts), ...facts.imports.map(({ start }) => start)]).sort();
}

function offsetsOf(bytes: Buffer, words: readonly string[]): Int32Array {
  const offsets: number[] = [];
  for (const word of words) everyOffset(bytes, word, (at) => offsets.push(at) > 0);
  return new Int32Array(offsets).sort();
}

/** Has `search` add the offsets of each word past the `searched` ones, and of the words in the statements there. */
function widen(
  facts: PythonFile,
  offsets: number[],
  seeds: ReadonlySet<string>,
  searched: number,
  search: (word: string) => boolean,
): boolean {
  const words = new Set(seeds);
  for (let done = searched; words.size <= MOST_WORDS; ) {
    if (![...words].slice(done).every(search)) return false;
    done = words.size;
    offsets.sort((a, b) => a - b);
    for (const statement of facts.syntaxAround(offsets)) {
      if (!wordsIn(facts, statement).every((word) => words.add(word).size <= MOST_WORDS)) return false;
    }
    if (done === words.size) return true;
  }
  return false;
}

/** No more than show that there are too many. */
function wordsIn({ source }: PythonFile, { start, end }: Span): string[] {
  const words = new Set<string>();
  for (const [word] of source.slice(start, end).matchAll(/(?<![\p{L}\d_])[\p{L}_][\p{L}\d_]*/gu)) {
    if (!RESERVED.has(word) && words.add(word).size > MOST_WORDS) break;
  }
  return [...words];
}

/** A word counts between underscores too, as in an alias that a rewrite might choose. */
function everyOffset(bytes: Buffer, word: string, take: (offset: number) => boolean): boolean {
  const needle = Buffer.from(word);
  const isEdge = (byte: number | undefined) => word === "__" || byte === UNDERSCORE || !isNameByte(byte);
  for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + needle.length)) {
    if (isEdge(bytes[at - 1]) && isEdge(bytes[at + needle.length]) && !take(at)) return false;
  }
  return true;
}
