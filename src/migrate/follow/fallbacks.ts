import type { ImportStatement } from "../../python/lexer/import-statement.js";
import { topName } from "../../python/names.js";
import type { Statement } from "../../python/parser/syntax.js";
import { forEachStatement } from "../../python/parser/walk.js";
import type { PythonFile } from "../../python/python-file.js";
import type { Branches } from "../../resolve/branches.js";
import { isStandardAnywhere, StandardLibrary } from "../../scan/standard-library.js";

/**
 * Whether an import belongs to code that serves both versions of a library: it is one side of a `try` that imports on
 * both sides, or stands in a branch for another Python.
 */
export function servesOtherVersion(branches: Branches, facts: PythonFile, statement: ImportStatement): boolean {
  const { guarded, fallback, conditional } = statement.context;
  if (!(guarded || fallback || conditional) || !facts.imports.includes(statement)) return false;
  if ((guarded || fallback) && hasAlternative(facts.syntax, statement)) return true;
  const { runs, isSystemSpecific } = branches.of(facts.path, statement);
  return (isSystemSpecific && runs === false) || isUnderVersionFlag(facts, statement);
}

const VERSION_FLAG = /\b(?:is_)?py(?:thon)?_?[23]k?\b/i;

/** The lists of statements that lead to an offset, each with the place of the one that holds it. */
function placesAround(syntax: readonly Statement[], offset: number): { body: readonly Statement[]; index: number }[] {
  const index = syntax.findIndex(({ start, end }) => start <= offset && offset < end);
  const holder = syntax[index];
  return holder ? [{ body: syntax, index }, ...("body" in holder ? placesAround(holder.body, offset) : [])] : [];
}

function keywordOf(statement: Statement | undefined): string | undefined {
  return statement?.kind === "compound" ? statement.keyword : undefined;
}

function hasAlternative(syntax: readonly Statement[], { start }: ImportStatement): boolean {
  return placesAround(syntax, start).some(({ body, index }) => {
    const keyword = keywordOf(body[index]);
    const other = keyword === "try" ? body[index + 1] : keyword === "except" ? body[index - 1] : undefined;
    let imports = false;
    forEachStatement(other ? [other] : [], (each) => {
      imports ||= each.kind === "import" && !needsPython2(each.statement);
    });
    return imports;
  });
}

/** `cStringIO` with `StringIO` to fall back on serves only one version. */
function needsPython2({ from, names }: ImportStatement): boolean {
  const top = from?.level ? "" : topName(from?.module ?? names[0]?.name ?? "");
  return isStandardAnywhere(top) && !new StandardLibrary(undefined).has(top);
}

/** `if PY2:`, whose flag may come from anywhere. */
function isUnderVersionFlag({ syntax, source }: PythonFile, { start }: ImportStatement): boolean {
  return placesAround(syntax, start).some(({ body, index }) => {
    const test = keywordOf(body[index]) === "else" ? body[index - 1] : body[index];
    const condition = test?.kind === "compound" && test.keyword.endsWith("if") ? test.values[0] : undefined;
    return condition !== undefined && VERSION_FLAG.test(source.slice(condition.start, condition.end));
  });
}
