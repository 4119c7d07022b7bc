import type { PythonFile } from "../python/python-file.js";
import type { PackageNode } from "../scan/package-tree.js";
import type { Sources } from "../scan/sources.js";
import { type Habits, habitsOf } from "./habits.js";
import { countInto, greatest } from "./tally.js";
import { splitCompound, stemOf, wordsOf } from "./words.js";

/** What a module's name and text say that it is about. */
export interface Profile {
  name: string;
  label: string;
  file: string;
  /** The words of its name, and the parts of those that are run together. */
  nameWords: string[];
  /** The words of the first paragraph of its docstring. */
  summaryWords: string[];
  /** The stems of its whole docstring. */
  docStems: Set<string>;
  /** How often each stem occurs in its code, comments and docstrings. */
  vocabulary: Map<string, number>;
  /** The stems that occur in its sentences, other than in capitals. */
  prose: Set<string>;
  /** The names of several words in its text, such as `max_length` and `HttpRequest`. */
  identifiers: Set<string>;
  /** Its commonest words, as it spells them. */
  frequentWords: string[];
  habits: Habits;
}

/** The subject of a file shows long before this, and a generated table says nothing more. */
const BYTES_READ = 64 * 1024;
const DOCSTRING_LENGTH = 1500;
const SUMMARY_LENGTH = 200;
const FREQUENT_WORDS = 40;
/** No package should be named after its author. */
const CREDIT = /^\W{0,8}(?:_*authors?_*\s?[:=]|copyright\b|licen[cs]e:|created on\b)/i;
/** Four plain words in a row are rare in code. */
const PROSE = /\b[A-Za-z]{1,30}(?: [A-Za-z]{1,30}){3,200}\b/g;

/** Also returns, for each word, the number of modules in which it is written. */
export function readProfiles(sources: Sources, modules: readonly PackageNode[]) {
  const [wordsIn, stem] = [remembering(wordsOf), remembering(stemOf)];
  const frequencies = new Map<string, number>();
  const profiles = modules.map(({ name, label, file }): Profile => {
    const facts = sources.get(file);
    const { heading, text } = textWithoutImports(facts);
    facts.release();
    const tokens = new Map<string, number>();
    for (const token of text.match(/[A-Za-z\u00c0-\uffff]+/g) ?? []) countInto(tokens, token);
    const words = new Map<string, number>();
    for (const [token, count] of tokens) for (const word of wordsIn(token)) countInto(words, word, count);
    const vocabulary = new Map<string, number>();
    for (const [word, count] of words) {
      countInto(frequencies, word);
      countInto(vocabulary, stem(word), count);
    }
    const proseTokens = new Set(text.match(PROSE)?.flatMap((run) => run.split(" ")));
    const prose = new Set(
      [...proseTokens]
        .filter((token) => token !== token.toUpperCase())
        .flatMap(wordsIn)
        .map(stem),
    );
    const docstring = docstringOf(text);
    return {
      name,
      label,
      file,
      nameWords: wordsOf(label),
      summaryWords: wordsOf(docstring.slice(0, SUMMARY_LENGTH).split(/\n\s*\n/, 1)[0] as string),
      docStems: new Set(wordsOf(docstring).map(stemOf)),
      vocabulary,
      prose,
      identifiers: new Set(text.match(/\w+/g)?.filter((token) => /[^_]_[^_]|[a-z][A-Z]/.test(token))),
      frequentWords: greatest(words, FREQUENT_WORDS).map(([word]) => word),
      habits: habitsOf(heading, text),
    };
  });
  for (const { nameWords } of profiles) {
    nameWords.push(...nameWords.flatMap((word) => splitCompound(word, (part) => frequencies.get(part) ?? 0)));
  }
  return { profiles, frequencies };
}

/** A project repeats a few thousand words. */
function remembering<Result>(work: (word: string) => Result): (word: string) => Result {
  const results = new Map<string, Result>();
  return (word) => {
    if (!results.has(word)) results.set(word, work(word));
    return results.get(word) as Result;
  };
}

/** Imports are evidence of their own, and the comments that open a file are mostly its licence. */
function textWithoutImports({ source, imports }: PythonFile): { heading: string; text: string } {
  const pieces: string[] = [];
  let at = 0;
  for (const { start, end } of imports) {
    if (start >= BYTES_READ) break;
    pieces.push(source.slice(at, start));
    at = end;
  }
  pieces.push(source.slice(at, BYTES_READ));
  const lines = pieces.join("").split(/\r\n?|\n/);
  const first = lines.findIndex((line) => line.trim() !== "" && !line.startsWith("#"));
  const body = first < 0 ? [] : lines.splice(first);
  const credits = body.filter((line) => CREDIT.test(line));
  return { heading: [...lines, ...credits].join("\n"), text: body.filter((line) => !CREDIT.test(line)).join("\n") };
}

function docstringOf(text: string): string {
  const opening = /^[ruRU]{0,2}("""|'''|"|')/.exec(text);
  if (!opening) return "";
  const body = text.slice(opening[0].length, DOCSTRING_LENGTH);
  return (body.split(opening[1] as string, 1)[0] as string).trim();
}
