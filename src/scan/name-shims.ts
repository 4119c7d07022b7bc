import { lineStart } from "../python/bytes.js";
import type { ImportStatement } from "../python/lexer/import-statement.js";
import { stringValue } from "../python/parser/literal.js";
import type { Expression, Statement } from "../python/parser/syntax.js";
import { expressionsOf, forEachExpression } from "../python/parser/walk.js";
import type { PythonFile } from "../python/python-file.js";
import type { Source, Span } from "../python/source.js";

/** It differs from the mark of a module's shim, whose whole file may be deleted. */
export const NAME_SHIM_MARK = "# pkgtree name shim 1:";

export interface ShimmedName {
  name: string;
  newName: string;
  /** It imports the module where the definition is now. */
  home: ImportStatement;
}

/** The `__getattr__` that `migrate --shims` leaves in a module for definitions that have left it. */
export interface NameShim extends Span {
  function: Statement & { kind: "def" };
  names: ShimmedName[];
  /** The names that a line below the function adds to `__all__`. */
  listed: string[];
}

export function nameShimIn(facts: PythonFile): NameShim | undefined {
  const { source } = facts;
  const start = source.bytes.lastIndexOf(NAME_SHIM_MARK);
  if (start < 0 || lineStart(source.bytes, start) !== start) return undefined;
  const hook = facts.syntax.find(({ end }) => end > start);
  if (hook?.kind !== "def" || hook.start < start || hook.name.name !== "__getattr__") return undefined;
  const renames = stringsIn(source, hook.body.filter(({ kind }) => kind === "assign").flatMap(expressionsOf));
  const names = hook.body.flatMap((clause) => {
    const [first] = clause.kind === "compound" ? clause.body : [];
    if (first?.kind !== "import") return [];
    return stringsIn(source, expressionsOf(clause)).map((name) => {
      const index = renames.findIndex((each, at) => at % 2 === 0 && each === name);
      return { name, newName: (index >= 0 && renames[index + 1]) || name, home: first.statement };
    });
  });
  const next = facts.syntax[facts.syntax.indexOf(hook) + 1];
  const isListing = next && /^__all__ = \[\s*\*__all__,[\s\w"',]*\]$/.test(source.slice(next.start, next.end));
  const listed = isListing ? stringsIn(source, expressionsOf(next)) : [];
  const isOwn = isListing && listed.every((each) => names.some(({ name }) => name === each));
  return { start, end: isOwn ? next.end : hook.end, function: hook, names, listed: isOwn ? listed : [] };
}

function stringsIn(source: Source, expressions: readonly Expression[]): string[] {
  const strings: string[] = [];
  forEachExpression(expressions, (node) => {
    const text = stringValue(source, node);
    if (text !== undefined) strings.push(text);
  });
  return strings;
}
