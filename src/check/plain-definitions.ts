import { runsAtLoad } from "../python/lexer/import-context.js";
import { topName } from "../python/names.js";
import type { PythonFile } from "../python/python-file.js";

/** Long strings are matched only to be passed over. */
const AT_MARGIN =
  /"""[\s\S]*?"""|'''[\s\S]*?'''|\n(?:(?:def|class|async def) (\w+)|(\w+)(?: *:[^\n=]*)? *=(?!=)|(del) )/g;

const known = new WeakMap<PythonFile, Map<string, number>>();

/**
 * Where a file first binds a name in the plainest way: at the margin, or by an import. One scan of the text answers
 * nearly every question that a parse would, many times faster. Undefined says nothing: the parse must then decide.
 */
export function plainBindingOf(facts: PythonFile, name: string): number | undefined {
  let offsets = known.get(facts);
  if (!offsets) {
    offsets = scan(facts);
    known.set(facts, offsets);
  }
  return offsets.get(name);
}

function scan({ source, imports }: PythonFile): Map<string, number> {
  const offsets = new Map<string, number>();
  const bind = (name: string, offset: number) =>
    offset < (offsets.get(name) ?? offset + 1) && offsets.set(name, offset);
  for (const { start, names, context } of imports) {
    if (context.scope !== "module" || !runsAtLoad(context)) continue;
    for (const { name, alias } of names) bind(alias ?? topName(name), start);
  }
  const text = `\n${source.bytes.toString("latin1")}`;
  AT_MARGIN.lastIndex = 0;
  for (let match = AT_MARGIN.exec(text); match; match = AT_MARGIN.exec(text)) {
    const name = match[1] ?? match[2];
    if (match[3]) return new Map();
    if (name !== undefined) bind(name, match.index);
  }
  return offsets;
}
