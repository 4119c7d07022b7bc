import type { Edit } from "../../formats/edit.js";
import { lineEnd } from "../../python/bytes.js";
import type { Statement } from "../../python/parser/syntax.js";
import type { Source } from "../../python/source.js";
import type { Code } from "../../references/values/code.js";

/** A class or a function. */
interface Suite {
  code: Code;
  definition: { start: number; body: readonly Statement[] };
}

const indentAt = (source: Source, offset: number) => /^[ \t]*/.exec(source.before(offset))?.[0] ?? "";

/** Lines below a statement and its comment, indented as it is. */
export function linesAfter(source: Source, { start, end }: Statement, lines: readonly string[]): Edit {
  const [at, indent] = [lineEnd(source.bytes, end - 1), indentAt(source, start)];
  return { start: at, end: at, text: lines.map((line) => source.newlineAt(start) + (line && indent + line)).join("") };
}

/** Lines at the end of a file. */
export function linesAtEnd(source: Source, lines: readonly string[]): Edit {
  const { length } = source.bytes;
  const opensLine = source.before(length) !== "";
  const added = length === 0 ? lines.slice(lines.findIndex(Boolean)) : lines;
  return { start: length, end: length, text: [...(opensLine ? [""] : []), ...added, ""].join(source.newlineAt(0)) };
}

/** Lines below the plain statements of a body and above its functions. A tab in them is one level of indentation. */
export function linesInBody({ code: { source }, definition }: Suite, lines: readonly string[]): Edit {
  const { body } = definition;
  const first = body[0] as Statement;
  const outer = indentAt(source, definition.start);
  const isOneLine = source.before(first.start).trim() !== "";
  const indent = isOneLine ? outer + (outer.includes("\t") ? "\t" : "    ") : indentAt(source, first.start);
  const own = lines.map((line) => line.replaceAll("\t", indent.slice(outer.length)));
  const newline = source.newlineAt(first.start);
  const below = (texts: readonly string[]) => texts.map((line) => newline + (line && indent + line)).join("");
  const bare = own.filter(Boolean);
  if (isOneLine) {
    const start = source.bytes.lastIndexOf(":", first.start - 1) + 1;
    const { end } = body.at(-1) as Statement;
    const kept = source.slice(first.start, end);
    return { start, end, text: below(kept === "pass" ? bare : [kept, ...own]) };
  }
  if (body.length === 1 && /^(?:pass|\.\.\.)$/.test(source.slice(first.start, first.end))) {
    return { start: first.start, end: first.end, text: below(bare).slice(newline.length + indent.length) };
  }
  const isMethod = (each: Statement) => each.kind === "def" || (each.kind === "expression" && each.keyword === "@");
  const methods = body.findIndex(isMethod);
  const last = body.slice(0, methods < 0 ? undefined : methods).findLast((each) => !("body" in each));
  if (last) return linesAfter(source, last, own);
  const text = `${below(bare).slice(newline.length + indent.length)}${newline}${newline}${indent}`;
  return { start: first.start, end: first.start, text };
}
