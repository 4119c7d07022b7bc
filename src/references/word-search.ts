import { isNameByte } from "../python/bytes.js";
import type { PythonFile } from "../python/python-file.js";

/** Below this many words, searching for each beats one pass over every identifier. */
const FEW_WORDS = 12;

/** A byte search for whole words. It rules a file out before anything parses it. */
export class WordSearch {
  private readonly needles: Buffer[];
  private readonly latin1Words: Set<string>;

  constructor(words: Iterable<string>) {
    const spellings = new Set([...words].flatMap((word) => [word, word.normalize("NFD")]));
    this.needles = [...spellings].map((word) => Buffer.from(word));
    this.latin1Words = new Set(this.needles.map((needle) => needle.toString("latin1")));
  }

  test(text: string): boolean {
    return this.some(Buffer.from(text), () => true);
  }

  /** Whether a word occurs at an offset that `counts`. */
  some(bytes: Buffer, counts: (offset: number) => boolean): boolean {
    if (this.needles.length > FEW_WORDS) {
      for (const match of bytes.toString("latin1").matchAll(/(?:\\[nt])?([\w\x80-\xff]+)/g)) {
        if (this.latin1Words.has(match[1] as string) && counts(match.index)) return true;
      }
      return false;
    }
    return this.needles.some((needle) => {
      for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + needle.length)) {
        const startsWord = !isNameByte(bytes[at - 1]) || bytes[at - 2] === 92;
        if (startsWord && !isNameByte(bytes[at + needle.length]) && counts(at)) return true;
      }
      return false;
    });
  }

  /** In no order. */
  offsetsIn(bytes: Buffer): number[] {
    const offsets: number[] = [];
    this.some(bytes, (offset) => {
      offsets.push(offset);
      return false;
    });
    return offsets;
  }

  /** Whether a word occurs anywhere but in an import statement, at an offset that `counts`. */
  outsideImports({ source, imports }: PythonFile, counts: (offset: number) => boolean = () => true): boolean {
    return this.some(source.bytes, (offset) => {
      let [low, high] = [0, imports.length];
      while (low < high) {
        const middle = (low + high) >>> 1;
        if ((imports[middle]?.end ?? 0) <= offset) low = middle + 1;
        else high = middle;
      }
      return offset < (imports[low]?.start ?? Number.POSITIVE_INFINITY) && counts(offset);
    });
  }
}
