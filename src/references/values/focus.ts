import { isNameByte } from "../../python/bytes.js";
import { RESERVED } from "../../python/names.js";
import type { PythonFile } from "../../python/python-file.js";

/** No module that people write is this large. A generated one takes seventy times its size as syntax and scopes. */
const HUGE = 4 * 2 ** 20;

/** With more, most of the file matters, and finding out what does not would only add to the work. */
const MOST_WORDS = 200;
const MOST_OFFSETS = 50_000;

const UNDERSCORE = 95;

/**
 * For a huge file, the offsets of all that can bear on some words: the statements that hold one or an imported name,
 * those that share a name with them, and so on. Undefined if the whole file should be parsed.
 */
export function focusOn(facts: PythonFile, wanted: Iterable<string>): number[] | undefined {
  const { source, imports } = facts;
  if (source.bytes.length < HUGE || facts.starImports.length > 0) return undefined;
  const words = new Set([...wanted, "__"]);
  const offsets = imports.map(({ start }) => start);
  for (let searched = 0; searched < words.size; ) {
    for (const word of [...words].slice(searched)) {
      if (!addOffsets(source.bytes, word, offsets)) return undefined;
    }
    searched = words.size;
    offsets.sort((a, b) => a - b);
    for (const { start, end } of facts.syntaxAround(offsets)) {
      for (const [word] of source.slice(start, end).matchAll(/(?<![\p{L}\d_])[\p{L}_][\p{L}\d_]*/gu)) {
        if (!RESERVED.has(word) && words.add(word).size > MOST_WORDS) return undefined;
      }
    }
  }
  return offsets;
}

/** A word counts between underscores too, as in an alias that a rewrite might choose. False if there are too many. */
function addOffsets(bytes: Buffer, word: string, offsets: number[]): boolean {
  const needle = Buffer.from(word);
  const isEdge = (byte: number | undefined) => word === "__" || byte === UNDERSCORE || !isNameByte(byte);
  for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + needle.length)) {
    if (isEdge(bytes[at - 1]) && isEdge(bytes[at + needle.length]) && offsets.push(at) > MOST_OFFSETS) return false;
  }
  return true;
}
