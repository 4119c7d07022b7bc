import type { Edit } from "../../../formats/edit.js";
import type { Span } from "../../../python/source.js";
import { ownNameFor } from "../../../references/names/own-names.js";
import type { StringName } from "../../../references/names/string-name.js";
import { ComposedText, HOLE, type Piece } from "../../../references/values/composed-text.js";
import type { Context } from "../context.js";
import type { Unit } from "../unit.js";
import { renamed } from "./map-name.js";

/** What a text comes to afterwards with no edit of its own: `__name__` follows its file, and a constant may be rewritten. */
export function textAfter(context: Context, pieces: readonly Piece[]): string {
  return pieces.map((piece) => pieceAfter(context, piece)).join("");
}

function pieceAfter(context: Context, piece: Piece): string {
  if (piece.kind === "own-name")
    return ownNameFor(piece.code.text(piece.node), context.map.importerAfter(piece.code.importer));
  if (piece.kind !== "constant" || !piece.node) return piece.text;
  const { home } = piece;
  const isRewritten =
    !home ||
    context.finder
      .inFile(home.code.file)
      ?.names.some(({ node, evidence }) => node.start === home.node.start && evidence === "certain");
  if (!isRewritten)
    return home && home.node.kind !== "string"
      ? textAfter(context, context.finder.flow.composer.textOf(home.code, home.node).pieces)
      : piece.text;
  return piece.text.replace(/^[^:]*[^:.]/, (name) => renamed(context, home?.code.importer, name));
}

/** The edits that make a name read `wanted`. Undefined if the way it is written leaves none. */
export function editsFor(unit: Unit, name: StringName, wanted: string): Edit[] | undefined {
  const { text, span } = name;
  const pieces = text.slice(span.start, span.end);
  const lead = pieces.slice(0, pieces.findLastIndex(({ kind }) => kind !== "literal") + 1);
  const rest = { start: span.start + new ComposedText(lead).text.length, end: span.end };
  const leadAfter = textAfter(unit.context, lead);
  const inLiterals = wanted.startsWith(leadAfter)
    ? literalEdits(text, rest, wanted.slice(leadAfter.length))
    : undefined;
  return (
    inLiterals ??
    spelledOut(unit, name, wanted) ??
    (lead.length === 1 ? withoutLead(unit, name, lead[0] as Piece, rest, wanted) : undefined)
  );
}

/** Touches only the part that differs. Where that spans several literals, the first takes the new text. */
function literalEdits(text: ComposedText, span: Span, wanted: string): Edit[] | undefined {
  const old = text.text.slice(span.start, span.end);
  if (old === wanted) return [];
  let [head, tail] = [0, 0];
  const shorter = Math.min(old.length, wanted.length);
  while (tail < shorter && old.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
  while (head + tail < shorter && old[head] === wanted[head]) head++;
  const edit = { start: span.start + head, end: span.end - tail, text: wanted.slice(head, wanted.length - tail) };
  const whole = text.sourceEdit(edit);
  if (whole) return [whole];
  let start = edit.start;
  const edits = text.slice(edit.start, edit.end).map((piece, index) => {
    start += piece.text.length;
    return text.sourceEdit({ start: start - piece.text.length, end: start, text: index === 0 ? edit.text : "" });
  });
  return edits.length > 0 && edits.every((each) => each !== undefined) ? edits : undefined;
}

/** A text of which all is known becomes one literal. */
function spelledOut(unit: Unit, { text, span, node }: StringName, wanted: string): Edit[] | undefined {
  const whole =
    text.text.slice(0, span.start) + wanted + textAfter(unit.context, text.slice(span.end, text.text.length));
  return whole.includes(HOLE) || /["'\\\r\n]/.test(whole)
    ? undefined
    : [{ start: node.start, end: node.end, text: quoted(unit, node, whole) }];
}

/** In `f"{PACKAGE}.{name}"` or `PACKAGE + "." + name`, text takes the place of the constant. */
function withoutLead(
  unit: Unit,
  { text, node }: StringName,
  lead: Piece,
  rest: Span,
  wanted: string,
): Edit[] | undefined {
  const place = lead.kind === "literal" ? undefined : lead.node;
  const old = text.text.slice(rest.start, rest.end);
  const kept = wanted.endsWith(old) ? old : "";
  const others = literalEdits(text, rest, kept);
  if (!place || !others) return undefined;
  const value = wanted.slice(0, wanted.length - kept.length);
  const { bytes } = unit.source;
  const isField = node.kind === "string" && bytes[place.start - 1] === 123 && bytes[place.end] === 125;
  if (isField) return [{ start: place.start - 1, end: place.end + 1, text: value }, ...others];
  return node.kind === "string"
    ? undefined
    : [{ start: place.start, end: place.end, text: quoted(unit, node, value) }, ...others];
}

/** In the quotes that are used there, or else those that the file uses most. */
export function quoted({ source }: Unit, near: Span, value: string): string {
  const count = (pattern: RegExp) => source.text.match(pattern)?.length ?? 0;
  const own = /["']/.exec(source.slice(near.start, near.end))?.[0];
  const quote = own ?? (count(/[(=[] ?'/g) > count(/[(=[] ?"/g) ? "'" : '"');
  return quote + value + quote;
}

export function quoteCode({ source }: Pick<Unit, "source">, { start, end }: Span): string {
  const code = source.slice(start, Math.min(end, start + 400)).replace(/\s+/g, " ");
  return code.length > 70 ? `${code.slice(0, 67)}...` : code;
}
