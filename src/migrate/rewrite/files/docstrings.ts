import type { StringLiteral } from "../../../python/parser/syntax.js";
import type { Span } from "../../../python/source.js";
import { rewriteCode } from "../embedded-code.js";
import type { Unit } from "../unit.js";
import type { Renames } from "./renames.js";
import { rewriteProse } from "./rewrite.js";

const MORE_THAN_WORDS = /[`/]|\w[.:]\w|-m |import /;

/** A docstring is a small reST document, with examples that run in the module's globals. */
export function rewriteDocstring(unit: Unit, literal: StringLiteral, renames: Renames): void {
  const { source, context } = unit;
  const hasDoctests = source.bytes.subarray(literal.start, literal.end).includes(">>>");
  const inModule: Renames = {
    ...renames,
    code: (code, file, hostLine, isShown) =>
      rewriteCode(context, renames, code, file, { unit, hasDoctests, hostLine, isShown }),
  };
  for (const { start, end, quote } of literal.parts) {
    const fits = (text: string) => !text.includes(quote) && (quote.length === 3 || !/[\r\n]/.test(text));
    rewriteInPython(unit, { start, end }, inModule, fits, hasDoctests);
  }
}

/** A comment is read like a docstring of one line: what it marks up as code follows, and the rest is a mention. */
export function rewriteComment(unit: Unit, comment: Span, renames: Renames): void {
  if (!MORE_THAN_WORDS.test(unit.source.slice(comment.start, comment.end))) return;
  rewriteInPython(unit, comment, renames, (text) => !/[\r\n]/.test(text), false);
}

function rewriteInPython(unit: Unit, span: Span, renames: Renames, fits: (text: string) => boolean, runs: boolean) {
  const { source, context, file } = unit;
  if (!context.mentions.some(source.bytes.subarray(span.start, span.end), () => true)) return;
  const body = source.slice(span.start, span.end);
  const { edits, notes } = rewriteProse(file, source.lineOf(span.start), body, renames);
  for (const note of notes) unit.notes.push(note);
  const offsetOf = (index: number) => span.start + Buffer.byteLength(body.slice(0, index));
  for (const edit of edits) {
    const [start, end] = [offsetOf(edit.start), offsetOf(edit.end)];
    if (fits(edit.text) && context.decisions.verdictOn(file, source.lineOf(start), "certain") === "rewrite") {
      unit.edits.push({ start, end, text: edit.text });
      unit.counts.strings++;
    } else {
      const advice = `write ${edit.text.trim().replace(/\s+/g, " ")}`;
      unit.note(start, runs ? "unchanged-string" : "mention", "this text names a moved module", advice);
    }
  }
}
