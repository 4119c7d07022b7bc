import { Tokens } from "../lexer/tokens.js";
import type { Source } from "../source.js";
import { partValue } from "./literal.js";

/** Enough for any first line, however long the docstring is. */
const WINDOW = 2000;

/** The first line of a module's docstring that holds words. Only the start of the file is read. */
export function docstringSummary(source: Source): string | undefined {
  const tokens = new Tokens(source.bytes);
  while (tokens.isKind("newline")) tokens.advance();
  const prefix = tokens.value.toLowerCase();
  if (!tokens.isKind("string") || /[bft]/.test(prefix)) return undefined;
  const open = tokens.start + prefix.length;
  const quote = /^(?:"""|'''|.)/.exec(source.slice(open, open + 3))?.[0] ?? "";
  const start = open + quote.length;
  const end = Math.min(tokens.end - quote.length, start + WINDOW);
  do tokens.advance();
  while (tokens.isKind("string"));
  if (!tokens.atLineEnd && !tokens.is(";")) return undefined;
  const lines = partValue(source, { start, end, prefix, quote }).split(/\r\n?|\n/);
  // A title may stand under a row of `=`.
  return lines.find((line) => /[\p{L}\p{N}\p{So}]/u.test(line))?.trim();
}
