import { leafName } from "../../python/names.js";
import type { Statement } from "../../python/parser/syntax.js";
import { dottedNameOf, forEachStatement } from "../../python/parser/walk.js";
import type { PythonFile } from "../../python/python-file.js";

const WIDER_GUARD = /\bMYPY\b|\b(?:not|and)[\s(\\]+[\w.]*TYPE_CHECKING|TYPE_CHECKING[\s)\\]+and\b/;

/**
 * The offsets of the imports that `exclude_type_checking_imports` leaves out. import-linter takes only a bare
 * `if TYPE_CHECKING` for a guard, where the lexer knows more forms, so a file with one of those is parsed.
 */
export function typeCheckingImports(facts: PythonFile): Set<number> {
  const guarded = facts.imports.filter(({ context }) => context.typeChecking).map(({ start }) => start);
  if (guarded.length === 0 || !WIDER_GUARD.test(facts.source.text)) return new Set(guarded);
  const guards: Statement[] = [];
  forEachStatement(facts.syntax, (statement) => {
    const test = statement.kind === "compound" && /^(?:el)?if$/.test(statement.keyword) && statement.values[0];
    if (test && leafName(dottedNameOf(test) ?? "") === "TYPE_CHECKING") guards.push(statement);
  });
  return new Set(guarded.filter((offset) => guards.some(({ start, end }) => start <= offset && offset < end)));
}
