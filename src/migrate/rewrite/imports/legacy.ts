import { afterLineEnd, lineEnd, lineStart } from "../../../python/bytes.js";
import type { ImportStatement } from "../../../python/lexer/import-statement.js";
import { topName } from "../../../python/names.js";
import type { Statement } from "../../../python/parser/syntax.js";
import { forEachStatement } from "../../../python/parser/walk.js";
import type { Span } from "../../../python/source.js";
import { usesAbsoluteImport } from "../../../resolve/resolver.js";
import { hasInit } from "../../../scan/module-files.js";
import { parentPath } from "../../../scan/paths.js";
import type { Context } from "../context.js";
import type { Unit } from "../unit.js";
import type { NewImport } from "./spelling.js";

/** Whether Python 2 would take a sibling for one of these absolute names, in a file at its new place. */
export function isCapturedInPython2({ map, targetsPython2 }: Context, file: string, names: Iterable<string>): boolean {
  if (!targetsPython2 || usesAbsoluteImport(map.before.project.sources.get(file).imports)) return false;
  const path = map.relocation.newPath(file);
  const importer = map.after.importerOf(path);
  if (!importer.packageName || !hasInit(map.planned, parentPath(path))) return false;
  const around = map.after.enclosingPackage(importer, 0);
  return [...names].some(
    (name) => (map.after.finder.findChild(around, topName(name))?.kind ?? "namespace") !== "namespace",
  );
}

export function absoluteNamesOf(imports: readonly NewImport[]): string[] {
  return imports.map(({ from, name }) => from ?? name).filter((name) => !name.startsWith("."));
}

/** Where a `__future__` import goes: after the shebang, the coding line, other comments and the docstring. */
export function futureImportOffset({ facts, source }: Unit): number {
  const [first, second] = facts.syntax;
  const isDocstring = first?.kind === "expression" && first.keyword === "" && first.values[0]?.kind === "string";
  const next = isDocstring ? second : first;
  if (next && (next.kind === "import" || source.before(next.start) !== "")) return next.start;
  if (isDocstring) return afterLineEnd(source.bytes, lineEnd(source.bytes, first.end));
  return next?.start ?? source.bytes.length;
}

/** Takes out `__path__ = addpack(...)`, and returns the imports of `addpack` itself, which go with it. */
export function removeScopedPaths(unit: Unit): Set<ImportStatement> {
  const { before } = unit.context.map;
  const isScoped = before.strategy.name === "scoped-path" && !unit.host;
  const edits = isScoped
    ? before.editor.packagePathEditsOf(unit.file).filter(({ change }) => change.kind === "addpack")
    : [];
  if (edits.length === 0) return new Set();
  const helpers = [...unit.imports].filter(([, names]) =>
    names.every(
      ({ name, target }) =>
        name.name === "addpack" && (target.status !== "found" || target.module.origin !== "project"),
    ),
  );
  const starts = new Set([
    ...edits.map(({ statement }) => statement.start),
    ...helpers.map(([statement]) => statement.start),
  ]);
  const removeFrom = (body: readonly Statement[], mayBeEmpty: boolean) => {
    const removed = body.filter(({ start }) => starts.has(start));
    for (const [index, statement] of removed.entries())
      removeStatement(unit, statement, !mayBeEmpty && removed.length === body.length && index === 0);
  };
  removeFrom(unit.facts.syntax, true);
  forEachStatement(unit.facts.syntax, (statement) => "body" in statement && removeFrom(statement.body, false));
  return new Set(helpers.map(([statement]) => statement));
}

function removeStatement(unit: Unit, statement: Span, needsPlaceholder: boolean): void {
  const { source } = unit;
  const after = source.after(statement.end);
  const isAlone = source.before(statement.start).trim() === "" && !after.trimStart().startsWith(";");
  if (needsPlaceholder || !isAlone) unit.replace(statement, "pass");
  else if (after.trim() !== "") unit.replace({ start: statement.start, end: statement.end + after.indexOf("#") }, "");
  else
    unit.replace(
      {
        start: lineStart(source.bytes, statement.start),
        end: afterLineEnd(source.bytes, lineEnd(source.bytes, statement.end)),
      },
      "",
    );
}
