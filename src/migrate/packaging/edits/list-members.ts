import { applyEdits } from "../../../formats/edit.js";
import { lineEndOf, type Span } from "../../../formats/lines.js";
import type { Scalar } from "../../../formats/setting.js";
import type { BuildFile } from "../../../scan/builds/build-file.js";

/* The members of a list, a table or a call, added and removed in the style that they are written in. */

export function outerSpan(item: Scalar): Span {
  return { start: item.start - item.quote.length - (item.prefixLength ?? 0), end: item.end + item.quote.length };
}

export function replaced(text: string, { start, end }: Span, by: string): string {
  return text.slice(0, start) + by + text.slice(end);
}

export function inserted(text: string, offset: number, addition: string): string {
  return replaced(text, { start: offset, end: offset }, addition);
}

export function endOfLine(text: string, offset: number): number {
  return offset + text.slice(offset).search(/[\r\n]|$/);
}

function startOfLine(text: string, offset: number): number {
  return Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;
}

/** The indentation of a member that starts its line. */
function marginOf(text: string, member: Span): string | undefined {
  const before = text.slice(startOfLine(text, member.start), member.start);
  return before.trim() === "" ? before : undefined;
}

/** What follows a member that ends its line: its comma, and then a comment. */
function tailOf(text: string, member: Span): { comma: string } | undefined {
  const match = /^[ \t]*(,?)[ \t]*(?:#.*)?$/.exec(text.slice(member.end, endOfLine(text, member.end)));
  return match ? { comma: match[1] ?? "" } : undefined;
}

export function withMemberBefore({ text, format }: BuildFile, next: Span, literal: string): string {
  const margin = marginOf(text, next);
  const separator = margin === undefined ? ", " : (format === "ini" ? "" : ",") + lineEndOf(text) + margin;
  return inserted(text, next.start, literal + separator);
}

/** The new member comes between no other and its comment. */
export function withMemberAfter({ text, format }: BuildFile, last: Span, literal: string): string {
  const margin = marginOf(text, last);
  if (margin === undefined) return inserted(text, last.end, `, ${literal}`);
  const line = lineEndOf(text) + margin + literal;
  const tail = tailOf(text, last);
  if (!tail) return inserted(text, last.end, `,${line}`);
  const end = endOfLine(text, last.end);
  const comma = tail.comma || format === "ini" ? "" : ",";
  return applyEdits(text, [
    { start: last.end, end: last.end, text: comma },
    { start: end, end, text: line + tail.comma },
  ]);
}

export function withoutMember({ text }: BuildFile, member: Span): string {
  if (marginOf(text, member) !== undefined && tailOf(text, member)) {
    const start = startOfLine(text, member.start) - lineEndOf(text).length;
    return replaced(text, { start, end: endOfLine(text, member.end) }, "");
  }
  const following = /^[ \t]*,[ \t]*/.exec(text.slice(member.end, endOfLine(text, member.end)))?.[0].length ?? 0;
  const leading =
    following > 0 ? 0 : (/,[ \t]*$/.exec(text.slice(startOfLine(text, member.start), member.start))?.[0].length ?? 0);
  return replaced(text, { start: member.start - leading, end: member.end + following }, "");
}
