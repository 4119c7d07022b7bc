import type { Resolver } from "../../resolve/resolver.js";
import { WordSearch } from "../word-search.js";
import { Code } from "./code.js";
import { focusOn } from "./focus.js";

/** After this many searches, listing every word of every file once is cheaper than searching on. */
const SEARCHES_BEFORE_INDEX = 150;

/** The project's Python, parsed file by file as a value leads there. */
export class CodeBase {
  private readonly parsed = new Map<string, Code>();
  private readonly byWord = new Map<string, string[]>();
  private readonly functions = new Map<string, { file: string; offset: number }[]>();
  private readonly offsets = new Map<string, number[]>();
  private isIndexed = false;

  constructor(
    readonly resolver: Resolver,
    readonly files: readonly string[],
    /** If only these words are of interest, a huge file is parsed no further than they lead. */
    private readonly words?: readonly string[],
  ) {}

  codeOf(file: string): Code {
    let code = this.parsed.get(file);
    if (!code) {
      const { resolver, words } = this;
      const facts = resolver.project.sources.get(file);
      code = new Code(resolver, facts, resolver.importerOf(file), undefined, words && focusOn(facts, words));
      this.parsed.set(file, code);
    }
    return code;
  }

  /** How many files are held. */
  get size(): number {
    return this.parsed.size;
  }

  isParsed(file: string): boolean {
    return this.parsed.get(file)?.isParsed ?? false;
  }

  /** Lets go of a file's syntax, so that a whole project never sits in memory. */
  release(file: string): void {
    this.parsed.delete(file);
    this.resolver.project.sources.get(file).releaseSyntax();
  }

  bytesOf(file: string): Buffer {
    return this.resolver.project.sources.get(file).source.bytes;
  }

  filesWith(word: string): readonly string[] {
    if (!this.isIndexed && this.byWord.size >= SEARCHES_BEFORE_INDEX) this.indexEveryWord();
    let files = this.byWord.get(word);
    if (!files && (!this.isIndexed || /\W/.test(word))) {
      const search = new WordSearch([word]);
      files = this.files.filter((file) => search.some(this.bytesOf(file), () => true));
      this.byWord.set(word, files);
    }
    return files ?? [];
  }

  /** Where a word stands in a file, at the offsets that `counts` picks from the bytes alone. */
  offsetsOf(word: string, file: string, counts: (bytes: Buffer, offset: number) => boolean): number[] {
    const bytes = this.bytesOf(file);
    const key = `${word} ${file}`;
    const offsets = this.offsets.get(key) ?? new WordSearch([word]).offsetsIn(bytes);
    this.offsets.set(key, offsets);
    return offsets.filter((offset) => counts(bytes, offset));
  }

  /** Where the name of each `def` that has it stands. */
  functionsNamed(name: string): readonly { file: string; offset: number }[] {
    const followsDef = (bytes: Buffer, at: number) => bytes.toString("latin1", at - 4, at) === "def ";
    const places =
      this.functions.get(name) ??
      this.filesWith(name).flatMap((file) =>
        this.offsetsOf(name, file, followsDef).map((offset) => ({ file, offset })),
      );
    this.functions.set(name, places);
    return places;
  }

  /** Whether a file has a string that is just this text. */
  quotes(file: string, text: string): boolean {
    const bytes = this.bytesOf(file);
    return bytes.includes(`"${text}"`) || bytes.includes(`'${text}'`);
  }

  private indexEveryWord(): void {
    this.byWord.clear();
    for (const file of this.files) {
      for (const word of new Set(this.bytesOf(file).toString("latin1").match(/\w+/g))) {
        if (!this.byWord.get(word)?.push(file)) this.byWord.set(word, [file]);
      }
    }
    this.isIndexed = true;
  }
}
