import * as B from "../../python/bytes.js";
import { Prose } from "../../python/lexer/prose.js";
import type { PythonFile } from "../../python/python-file.js";
import type { Span } from "../../python/source.js";
import { WordSearch } from "../word-search.js";
import { IMPORTING_WORDS } from "./known-positions.js";

/** How far along a line to look for the words that make a bare name a reference. */
const LINE_WINDOW = 200;
const INTRODUCES_NAME = /\b(?:import|from|module|DEBUG|INFO|WARNING|ERROR|CRITICAL)\s|-m\s|::\s|>>>|\\n/;
const LISTS_NAMES = /^\s*(?:\w+(?: as \w+)?,\s*)*$/;
const ENDS_ITEM = /^(?:[\r\n,)]| as | +#)/;

/** After a package's name: the string ends, or a component is only begun. */
const ENDS_PREFIX = /^(?:\.?["']|\.\w*[{%]|\.\w*_["'])/;
/** Only what is built on a module's own name, or takes it apart, or asks for its distribution, can go stale. */
const USES_OWN_NAME =
  /(?<![\w.])__package__|(?<=(?<![\w.])__spec__\.)parent|(?<=\{|% ?\(?|format\(|\[|=\s|(?:version|distribution|metadata|require|entry_?points|translation|domain|_dir)\w*\(|(?:group|prog)=)__name__(?! ==)|(?<![\w.])__name__(?= \+|\.r?(?:split|partition))/g;

const PLAIN_CALL = /^import_(?:module|string)\(\s*((?:[^()]|\([^()]*\))*)\)/;

const importingWords = new WordSearch(IMPORTING_WORDS);

/** Where a file's strings and comments hold one of the words. From bytes alone, so that most files are never parsed. */
export function wordsInProse(facts: PythonFile, words: WordSearch): { strings: number[]; comments: Span[] } {
  const { bytes } = facts.source;
  const prose = new Prose(bytes);
  const strings: number[] = [];
  const comments = new Map<number, Span>();
  words.outsideImports(facts, (at) => {
    const around = prose.at(at);
    if (around?.isComment) comments.set(around.start, around);
    else if (around && looksLikeReference(bytes, at)) strings.push(at);
    return false;
  });
  return { strings, comments: [...comments.values()] };
}

/** Where a string may hold a package's name as the start of a name that is finished elsewhere. */
export function prefixOffsets({ source: { bytes } }: PythonFile, packages: WordSearch): number[] {
  return packages.offsetsIn(bytes).filter((at) => {
    const end = B.nameEnd(bytes, at);
    return (bytes[at - 1] ?? 0) > B.SPACE && ENDS_PREFIX.test(bytes.toString("latin1", end, end + 40));
  });
}

export function ownNameOffsets({ source: { bytes } }: PythonFile): number[] {
  const mayUse = ["__name__", "__package__", "__spec__"].some((name) => bytes.includes(name));
  return mayUse ? [...bytes.toString("latin1").matchAll(USES_OWN_NAME)].map(({ index }) => index) : [];
}

/** Where a file calls something that imports by name. */
export function importingOffsets({ source, imports }: PythonFile): number[] {
  const offsets = importingWords.offsetsIn(source.bytes);
  if (offsets.length === 0) return offsets;
  const aliases = imports.flatMap(({ names }) =>
    names.flatMap(({ name, alias }) => (alias && IMPORTING_WORDS.includes(name) ? alias : [])),
  );
  const isCall = (at: number) => source.bytes[B.nameEnd(source.bytes, at)] === B.OPEN_PAREN;
  return offsets.concat(new WordSearch(aliases).offsetsIn(source.bytes)).filter(isCall);
}

/**
 * What the bytes alone show of the call at such an offset: its span, if its name starts with something unknown, and
 * `spelled` if with a written word, which the search for words has seen. Undefined if only a parse can tell.
 */
export function plainCallAt(bytes: Buffer, offset: number): Span | "spelled" | undefined {
  const before = bytes.toString("latin1", B.lineStart(bytes, offset), offset);
  const [call, argument = ""] = PLAIN_CALL.exec(bytes.toString("latin1", offset, offset + LINE_WINDOW)) ?? [];
  const owner = /(?:importlib\.)?$/.exec(before)?.[0] ?? "";
  if (call === undefined || argument.includes("__")) return undefined;
  if (/^f?["']\w/.test(argument)) return "spelled";
  const isCode = !/["'#`]|\bdef |\.$/.test(before.slice(0, before.length - owner.length));
  const startsUnknown = /^(?:[a-z]\w*(?![\w"'])|["']%|f?["']\{[a-z}])/.test(argument);
  return isCode && startsUnknown ? { start: offset - owner.length, end: offset + call.length } : undefined;
}

/** False for a word among other words, as in "returns a copy of it". */
function looksLikeReference(bytes: Buffer, offset: number): boolean {
  const end = B.nameEnd(bytes, offset);
  const isDot = bytes[end] === B.DOT || bytes[end] === B.COLON || bytes[end] === B.BACKSLASH;
  const isJoined = isDot ? (bytes[end + 1] ?? 0) > B.SPACE : bytes[end] === 47;
  if (isJoined || (bytes[offset - 1] ?? 0) > B.SPACE) return true;
  const before = bytes.toString("latin1", Math.max(0, offset - LINE_WINDOW), offset);
  // A line of names alone may be a list, as under `.. autosummary::` or in the brackets of an import.
  const line = before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1);
  return (
    INTRODUCES_NAME.test(line) || (LISTS_NAMES.test(line) && ENDS_ITEM.test(bytes.toString("latin1", end, end + 4)))
  );
}
