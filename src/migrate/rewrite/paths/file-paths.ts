import { topName } from "../../../python/names.js";
import type { Expression } from "../../../python/parser/syntax.js";
import { childrenOf, dottedNameOf, expressionsOf, forEachStatement, targetsOf } from "../../../python/parser/walk.js";
import { Evaluator, isAbsolutePath, symbol, textOf } from "../../../python/paths/evaluate.js";
import { isScript } from "../../../resolve/importer.js";
import type { Module } from "../../../resolve/module.js";
import { isOutside, parentPath, toAbsolutePath, toProjectPath } from "../../../scan/paths.js";
import { quoteCode } from "../names/string-edits.js";
import type { Unit } from "../unit.js";

/**
 * Evaluates each path built from `__file__` at the file's old and new place, and reports those that no longer lead
 * to what they led to, whether the file moved or the thing it names did.
 */
export function noteFilePaths(unit: Unit): void {
  const { relocation, before } = unit.context.map;
  const { dir } = before.project;
  const newFile = relocation.newPath(unit.file);
  const isProgram = isScript(before.project, unit.file);
  const [old, moved] = [unit.file, newFile].map(
    (file) => new Evaluator(unit.source, toAbsolutePath(dir, file), toAbsolutePath(dir, ""), isProgram),
  ) as [Evaluator, Evaluator];
  const movesAlone = relocation.pathMoves.has(unit.file) && parentPath(newFile) !== parentPath(unit.file);
  const reported = new Set<number>();

  /** True if nothing inside the expression needs a look of its own. */
  const check = (node: Expression): boolean => {
    if (node.kind === "name" && node.name === "__file__") {
      if (movesAlone)
        report(node, `__file__ is now in ${parentPath(newFile) || "."}/`, "check the paths built from it");
      return true;
    }
    const isRunTimeValue = node.kind === "subscript" && dottedNameOf(node.value)?.startsWith("sys.");
    if (isRunTimeValue || (node.kind === "string" && node.fields.length === 0)) return true;
    const [was, is] = [textOf(old.evaluate(node)), textOf(moved.evaluate(node))];
    if (was === undefined || is === undefined || !isAbsolutePath(was)) return false;
    const [target, reached] = [toProjectPath(dir, was), toProjectPath(dir, is)];
    const wanted = isOutside(target) ? target : relocation.newPath(target);
    if (reached !== wanted)
      report(
        node,
        `${quoteCode(unit, node)} now leads to ${reached || "."}`,
        `make it lead to ${wanted || "the project folder"}`,
      );
    return true;
  };
  const report = (node: Expression, message: string, advice: string) => {
    const line = unit.source.lineOf(node.start);
    if (!reported.has(line)) unit.note(node.start, "file-path", message, advice);
    reported.add(line);
  };

  forEachStatement(unit.facts.syntax, (statement) => {
    const pending = statement.kind === "assign" ? [statement.value] : [...expressionsOf(statement)];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const isPlainName = node.kind === "name" && node.name !== "__file__";
      if (!isPlainName && !check(node)) for (const child of childrenOf(node)) pending.push(child);
    }
    for (const evaluator of [old, moved]) {
      if (statement.kind === "assign") {
        const value = statement.operator === "=" ? evaluator.evaluate(statement.value) : undefined;
        for (const target of statement.targets) {
          for (const { name } of targetsOf(target).names)
            evaluator.variables.set(name, target.kind === "name" ? value : undefined);
        }
      } else if (statement.kind === "import") {
        const { from, names } = statement.statement;
        for (const { name, alias } of names) {
          evaluator.variables.set(
            alias ?? topName(name),
            symbol(from ? `${from.module}.${name}` : alias ? name : topName(name)),
          );
        }
      }
    }
  });
}

/** For a call that reads files from the folder of a module, as `Flask(__name__)` does. */
export function noteFilesLeftBehind(unit: Unit, call: Expression, { file, kind }: Module): void {
  const { relocation } = unit.context.map;
  if (kind !== "module" || file === undefined) return;
  const [wanted, reached] = [relocation.newPath(parentPath(file)), parentPath(relocation.newPath(file))];
  if (wanted === reached) return;
  const message = `${quoteCode(unit, call)} now looks for files in ${reached || "."}/`;
  unit.note(
    call.start,
    "file-path",
    message,
    `move the files that it uses there from ${wanted || "the project folder"}`,
  );
}
