import type { Edit } from "../../../formats/edit.js";
import { lineStart } from "../../../python/bytes.js";
import type { ImportedName, ImportStatement } from "../../../python/lexer/import-statement.js";
import { isTypeChecking, leavesOf } from "../../../python/outline/blocks.js";
import { holds, type Imported, type Outline } from "../../../python/outline/outline.js";
import type { Statement } from "../../../python/parser/syntax.js";
import { forEachStatement } from "../../../python/parser/walk.js";
import type { Source, Span } from "../../../python/source.js";
import { NameList } from "../../rewrite/imports/name-list.js";
import { cutLines, nextLine } from "../line-edits.js";

export function importsIn({ facts }: Pick<Outline, "facts">): Imported[] {
  return facts.imports.flatMap((statement) => statement.names.map((name) => ({ statement, name })));
}

/** Takes names out of their statements. An empty statement goes, and so does an empty `if TYPE_CHECKING`. */
export function removeImports(outline: Outline, names: ReadonlySet<ImportedName>, whole: readonly Span[] = []): Edit[] {
  const { source, facts } = outline;
  const isGone = (each: Statement) => each.kind === "import" && each.statement.names.every((name) => names.has(name));
  const emptied = outline.blocks.filter(
    (block) =>
      !whole.includes(block) && isTypeChecking(block.statements[0]) && leavesOf(block.statements).every(isGone),
  );
  const cuts = [...whole, ...emptied];
  const isCut = ({ start }: Span) =>
    whole.some((span) => holds(span, start)) || emptied.some((span) => holds(span, start));
  const edits = facts.imports
    .filter((statement) => !isCut(statement) && statement.names.some((name) => names.has(name)))
    .flatMap((statement) => withoutNames(source, statement, names) ?? []);
  const clear = (body: readonly Statement[], mayBeEmpty: boolean) => {
    const gone = body.filter((each) => isGone(each) && !isCut(each));
    for (const each of gone) {
      const isAlone = source.before(each.start).trim() === "" && /^\s*(?:#|$)/.test(source.after(each.end));
      const separator = /^\s*;\s*(?=[^\s#])/.exec(source.after(each.end))?.[0];
      if (!mayBeEmpty && gone.length === body.length && each === body.at(-1)) edits.push(passFor(each));
      else if (isAlone) cuts.push({ start: lineStart(source.bytes, each.start), end: nextLine(source, each.end) });
      else edits.push(separator ? { start: each.start, end: each.end + separator.length, text: "" } : passFor(each));
    }
  };
  clear(outline.syntax, true);
  forEachStatement(outline.syntax, (statement) => "body" in statement && clear(statement.body, false));
  return [...edits, ...cutLines(source, cuts)];
}

function passFor({ start, end }: Span): Edit {
  return { start, end, text: "pass" };
}

/** Undefined if no name is left. */
export function withoutNames(
  source: Source,
  statement: ImportStatement,
  names: ReadonlySet<ImportedName>,
): Edit | undefined {
  const { start, end, openParen } = statement;
  const kept = statement.names.filter((name) => !names.has(name));
  if (kept.length === 0) return undefined;
  const head = source.slice(start, openParen ?? (statement.names[0] as ImportedName).start).replace(/[\s\\]+$/, "");
  const items = kept.map((name): [ImportedName, string] => [name, source.slice(name.start, name.end)]);
  return { start, end, text: new NameList(source, statement).render(head, items) };
}
