import { partValue } from "../../../python/parser/literal.js";
import type { StringLiteral } from "../../../python/parser/syntax.js";
import type { Unit } from "../unit.js";

/**
 * Turns the start of a literal from `before` into `after`, touching only the part that differs. Under
 * `--strings none`, or where escapes or a join stand in the way, it leaves a note instead.
 */
export function replaceInLiteral(unit: Unit, literal: StringLiteral, before: string, after: string): boolean {
  if (before === after) return true;
  const { source } = unit;
  let kept = 0;
  while (kept < before.length && kept < after.length && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  const [old, fresh] = [before.slice(0, before.length - kept), after.slice(0, after.length - kept)];
  const [part] = literal.parts;
  const isPlain = part && source.slice(part.start, part.end).startsWith(old) && partValue(source, part).startsWith(old);
  if (!isPlain || unit.context.strings === "none") {
    unit.note(literal.start, "unchanged-string", `"${before}" names a moved module`, `write "${after}"`);
    return false;
  }
  unit.edits.push({ start: part.start, end: part.start + Buffer.byteLength(old), text: fresh });
  unit.counts.strings++;
  return true;
}

export function quoteCode({ source }: Unit, { start, end }: { start: number; end: number }): string {
  const code = source.slice(start, Math.min(end, start + 400)).replace(/\s+/g, " ");
  return code.length > 70 ? `${code.slice(0, 67)}...` : code;
}
