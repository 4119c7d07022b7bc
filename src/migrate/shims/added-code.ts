import { refusal } from "../../errors.js";
import { isBareString } from "../../python/outline/blocks.js";
import type { Statement } from "../../python/parser/syntax.js";
import { forEachStatement } from "../../python/parser/walk.js";
import { PythonFile } from "../../python/python-file.js";
import { Source } from "../../python/source.js";
import { isInitFile } from "../../scan/module-files.js";
import type { NameShim } from "../../scan/name-shims.js";
import { nameShimText } from "./name-shim-text.js";
import { shimText } from "./shim-text.js";

/*
 * A shim is held against the text that pkgtree writes, statement by statement and word by word. So a formatter or a
 * comment changes nothing, and a statement more does.
 */

const STRING_OR_COMMENT = /\w{0,2}(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|#.*/g;

export function refuseIfModuleShimHasCode(facts: PythonFile): void {
  const written = shimText({
    table: [["old", "new"]],
    isPackage: isInitFile(facts.path),
    shebang: undefined,
    toRoot: "..",
  });
  refuseIfAdded(facts, facts.syntax, written, () => false);
}

export function refuseIfNameShimHasCode(facts: PythonFile, shim: NameShim): void {
  const homes = new Set(shim.names.map(({ home }) => home));
  const written = nameShimText({
    homes: [...homes].map(() => ({ statement: "pass", names: ["name"] })),
    renames: [["old", "new"]],
    listed: [],
    hasFallback: shim.function.parameters.names.length > 1,
  });
  refuseIfAdded(facts, [shim.function], written, (each) => each.kind === "import" && homes.has(each.statement));
}

function refuseIfAdded(
  facts: PythonFile,
  body: readonly Statement[],
  written: string,
  isOwn: (statement: Statement) => boolean,
): void {
  const model = new PythonFile("", { read: () => Source.fromText(written) });
  const expected: Set<string>[] = [];
  forEachStatement(model.syntax, (statement) => expected.push(new Set(wordsOf(model.source, statement))));
  expected.sort((a, b) => a.size - b.size);
  forEachStatement(body, (statement) => {
    if (isBareString(statement) || isOwn(statement)) return;
    const words = wordsOf(facts.source, statement);
    const index = expected.findIndex((own) => own.has(words[0] ?? "") && words.every((word) => own.has(word)));
    if (index >= 0) expected.splice(index, 1);
    else
      throw refusal(
        `${facts.path}:${facts.source.lineOf(statement.start)} is code that was added to a shim, and would be lost with it`,
        "Move that code elsewhere, or delete it, first.",
      );
  });
}

/** Of a compound statement, those of its first line. */
function wordsOf(source: Source, statement: Statement): string[] {
  const end = ("body" in statement && statement.body[0]?.start) || statement.end;
  return (
    source
      .slice(statement.start, end)
      .replace(STRING_OR_COMMENT, " ")
      .match(/[\p{L}_][\p{L}\d_]*/gu) ?? []
  );
}
