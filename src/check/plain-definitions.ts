import { isWord, LF, nameAt, nameEnd, SPACE } from "../python/bytes.js";
import { runsAtLoad } from "../python/lexer/import-context.js";
import { topName } from "../python/names.js";
import type { PythonFile } from "../python/python-file.js";
import type { Sources } from "../scan/sources.js";

/** Long strings are matched only to be passed over. */
export const AT_MARGIN =
  /"""[\s\S]*?"""|'''[\s\S]*?'''|(?:\n|^)(?:(?:def|class|async def) \w+|\w+(?: *:[^\n=]*)? *=(?!=)|del [^\n"']*)/g;

const EQUALS = 61;

const known = new WeakMap<PythonFile, Map<string, number>>();

/**
 * Where a file first binds a name in the plainest way: at the margin, or by an import. One scan of the text answers
 * nearly every question that a parse would, many times faster. Undefined says nothing: the parse must then decide.
 */
export function plainBindingOf(sources: Sources, file: string, name: string): number | undefined {
  const facts = sources.get(file);
  let offsets = known.get(facts);
  if (!offsets) {
    offsets = plainBindings(facts, sources.matchesIn(file, AT_MARGIN));
    known.set(facts, offsets);
  }
  return offsets.get(name);
}

function plainBindings({ source, imports }: PythonFile, matches: ArrayLike<number>): Map<string, number> {
  const { bytes } = source;
  const offsets = new Map<string, number>();
  const bind = (name: string, offset: number) =>
    offset < (offsets.get(name) ?? offset + 1) && offsets.set(name, offset);
  for (const { start, names, context } of imports) {
    if (context.scope !== "module" || !runsAtLoad(context)) continue;
    for (const { name, alias } of names) bind(alias ?? topName(name), start);
  }
  const deletions: string[] = [];
  for (let index = 0; index < matches.length; index += 2) {
    const start = (matches[index] as number) + Number(bytes[matches[index] as number] === LF);
    const end = matches[index + 1] as number;
    if (nameEnd(bytes, start) === start) continue;
    if (isWord(bytes, start, "del")) deletions.push(source.after(start));
    else {
      const first = bytes[end - 1] === EQUALS ? start : bytes.lastIndexOf(SPACE, end - 1) + 1;
      bind(nameAt(bytes, first, nameEnd(bytes, first)), start);
    }
  }
  // A bracket or a backslash may carry the list on to further lines.
  if (deletions.some((list) => /[([\\]/.test(list))) return new Map();
  for (const name of deletions.flatMap((list) => list.split(/[\s,;#]+/))) offsets.delete(name);
  return offsets;
}
