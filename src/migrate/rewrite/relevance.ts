import * as B from "../../python/bytes.js";
import { Prose } from "../../python/lexer/prose.js";
import { leafName } from "../../python/names.js";
import type { PythonFile } from "../../python/python-file.js";
import type { Span } from "../../python/source.js";
import { IMPORTING_WORDS } from "../../references/names/known-positions.js";
import { WordSearch } from "../../references/word-search.js";
import { isInitFile } from "../../scan/module-files.js";
import type { Context } from "./context.js";
import { lostLoads } from "./imports/lost-loads.js";

/** Which of the costly analyses a file's bytes call for. */
export interface Relevance {
  /** It may reach a module as an attribute that will be gone, so it needs its scopes. */
  usesAttributes: boolean;
  /** A string in it may name a moved module. */
  namesInStrings: boolean;
  /** The comments that may. */
  comments: Span[];
  /** It moves, and may build a name on `__name__` or `__package__`. */
  usesOwnName: boolean;
  /** Where it may import a name that it computes, in order. */
  computedImports: number[];
}

/** How far along a line to look for the words that make a bare name a reference. */
const LINE_WINDOW = 200;
const INTRODUCES_NAME = /\b(?:import|from)\s|-m\s|::\s|>>>|\\n/;

const LISTS_NAMES = /^\s*(?:\w+(?: as \w+)?,\s*)*$/;
const ENDS_ITEM = /^(?:[\r\n,)]| as | +#)/;

/** Decides from bytes alone, so that most files are never parsed. It may say yes in vain, but never a wrong no. */
export class RelevanceFilter {
  private readonly attributes: WordSearch;
  private readonly importingWords: WordSearch;
  private readonly vacated: WordSearch;

  constructor(private readonly context: Context) {
    const { rules } = context.map.relocation;
    const leavers = rules.filter(({ module }) => module.parent).map(({ from }) => leafName(from));
    this.attributes = new WordSearch([...leavers, ...context.droppedNames]);
    this.vacated = new WordSearch([...context.vacated].map(({ name }) => leafName(name)));
    const repairsSiblings = context.map.before.strategy.needsInit;
    this.importingWords = new WordSearch(rules.length > 0 || repairsSiblings ? IMPORTING_WORDS : []);
  }

  private mayUseLostLoad(file: string, facts: PythonFile, isAttribute: (offset: number) => boolean): boolean {
    if (!this.vacated.outsideImports(facts, isAttribute)) return false;
    const leaves = lostLoads(this.context, file).map(({ name }) => leafName(name));
    return leaves.length > 0 && new WordSearch(leaves).outsideImports(facts, isAttribute);
  }

  /** `__name__` and `__package__` follow a module that moves on its own, and what they led to may not. */
  private mayUseOwnName(file: string, bytes: Buffer): boolean {
    const movesAlone = this.context.map.relocation.pathMoves.has(file);
    return movesAlone && /__package__|[(,]\s*__name__|\{__name__/.test(bytes.toString("latin1"));
  }

  private importingCalls({ source, imports }: PythonFile): number[] {
    const offsets = this.importingWords.offsetsIn(source.bytes);
    if (offsets.length === 0) return offsets;
    const aliases = imports.flatMap(({ names }) =>
      names.flatMap(({ name, alias }) => (alias && IMPORTING_WORDS.includes(name) ? alias : [])),
    );
    return offsets.concat(new WordSearch(aliases).offsetsIn(source.bytes)).sort((a, b) => a - b);
  }

  of(file: string, facts: PythonFile): Relevance {
    const { bytes } = facts.source;
    const mayBeBare = isInitFile(file) || facts.starImports.length > 0;
    const isAttribute = (at: number) => followsDot(bytes, at) || isQuote(bytes[at - 1]) || mayBeBare;
    const prose = new Prose(bytes);
    const isInString = (at: number) => prose.at(at)?.isComment === false;
    const comments = new Map<number, Span>();
    let namesInStrings = false;
    this.context.mentions.outsideImports(facts, (at) => {
      const around = prose.at(at);
      if (around?.isComment) comments.set(around.start, around);
      else if (around) namesInStrings ||= looksLikeReference(bytes, at);
      return false;
    });
    return {
      comments: [...comments.values()],
      usesAttributes:
        this.attributes.outsideImports(facts, isAttribute) || this.mayUseLostLoad(file, facts, isAttribute),
      namesInStrings:
        namesInStrings || this.attributes.outsideImports(facts, (at) => bytes[at - 1] === B.DOT && isInString(at)),
      usesOwnName: this.mayUseOwnName(file, bytes),
      computedImports: this.importingCalls(facts),
    };
  }
}

function isQuote(byte: number | undefined): boolean {
  return byte === B.QUOTE || byte === B.DOUBLE_QUOTE;
}

function followsDot(bytes: Buffer, offset: number): boolean {
  let at = offset - 1;
  while (at >= 0 && ((bytes[at] as number) <= B.SPACE || bytes[at] === B.BACKSLASH)) at--;
  return bytes[at] === B.DOT;
}

/** False for a word among other words, as in "returns a copy of it". */
function looksLikeReference(bytes: Buffer, offset: number): boolean {
  const end = B.nameEnd(bytes, offset);
  const isJoined = bytes[end] === B.DOT || bytes[end] === B.COLON ? (bytes[end + 1] ?? 0) > B.SPACE : bytes[end] === 47;
  if (isJoined || (bytes[offset - 1] ?? 0) > B.SPACE) return true;
  const before = bytes.toString("latin1", Math.max(0, offset - LINE_WINDOW), offset);
  // A line of names alone may be a list, as under `.. autosummary::` or in the brackets of an import.
  const line = before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1);
  return (
    INTRODUCES_NAME.test(line) || (LISTS_NAMES.test(line) && ENDS_ITEM.test(bytes.toString("latin1", end, end + 4)))
  );
}
