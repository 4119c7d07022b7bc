import type { Edit } from "../../../formats/edit.js";
import type { Source } from "../../../python/source.js";
import type { PathSite } from "../../../references/paths/path-sites.js";
import type { Component, Piece } from "../../../references/paths/path-value.js";

/** How new names are written. */
export interface Manner {
  source: Source;
  /** The literal that a variable holds may be changed where it is written. */
  editsVariables: boolean;
}

/** The edits that make a path's tail spell other names. Undefined where they are not written in a way that can change. */
export function respellTail(site: PathSite, wanted: readonly string[], manner: Manner): Edit[] | undefined {
  const old = site.names.slice(
    Math.max(
      0,
      site.names.findIndex(({ text }) => text !== "."),
    ),
  );
  const edits: Edit[] = [];
  const pieces = namesByPiece(old, wanted);
  for (const [piece, names] of pieces ?? []) {
    const held = old.filter((component) => component.piece === piece);
    if (held.map(({ text }) => text).join("/") === names.join("/")) continue;
    const edit = respellPiece(site, piece, held, names, manner);
    if (!edit) return undefined;
    edits.push(edit);
  }
  return pieces && edits;
}

/** Names that stay keep their piece. The others go where the first that changes stood, or else beside their neighbour. */
function namesByPiece(old: readonly Component[], wanted: readonly string[]): Map<Piece, string[]> | undefined {
  const most = Math.min(old.length, wanted.length);
  let [after, before] = [0, 0];
  while (after < most && old.at(-1 - after)?.text === wanted.at(-1 - after)) after++;
  while (before + after < most && old[before]?.text === wanted[before]) before++;
  const replaced = old.slice(before, old.length - after);
  const neighbours = [old[before], old[before - 1]].flatMap((component) => component?.piece ?? []);
  const home = replaced.length > 0 ? replaced[0]?.piece : (neighbours.find(isWrittenHere) ?? neighbours[0]);
  if (!home || replaced.some(({ piece }) => !piece)) return undefined;
  const pieces = new Map(old.flatMap(({ piece }) => (piece ? [[piece, [] as string[]] as const] : [])));
  wanted.forEach((name, index) => {
    const isKept = index < before || index >= wanted.length - after;
    const piece = isKept ? old[index < before ? index : index - wanted.length + old.length]?.piece : home;
    if (piece) pieces.get(piece)?.push(name);
  });
  return pieces;
}

function isWrittenHere({ start, variable }: Piece): boolean {
  return start !== undefined && !variable;
}

function respellPiece(
  site: PathSite,
  piece: Piece,
  held: Component[],
  names: string[],
  manner: Manner,
): Edit | undefined {
  const { source } = manner;
  const { operand, variable, start, text = "" } = piece;
  const [first, last] = [held[0] as Component, held.at(-1) as Component];
  const [lead, trail] = [text.slice(0, first.offset), text.slice(last.offset + last.text.length)];
  if (names.length === 0 && !lead && !trail) return withoutOperand(site, piece, source);

  const separator = /\\+/.exec(text.includes("/") ? "" : text)?.[0] ?? "/";
  const isPathLike = /[/\\]|\.\w+$/.test(text);
  const isEditable = start !== undefined && (!variable || (manner.editsVariables && isPathLike));
  const usesSlashes = site.value.tail.some((each) => each.start !== undefined && /[/\\]/.test(each.text ?? ""));
  if (operand && !lead && !trail && !usesSlashes && (!isEditable || (!variable && names.length > 1))) {
    const operands = names.map((name) => spellName(site, name, source));
    return {
      start: operand.node.start,
      end: operand.node.end,
      text: operands.join(operand.joint === "," ? ", " : " / "),
    };
  }
  if (isEditable) {
    const from = start + Buffer.byteLength(lead);
    const slash = names.length === 0 ? (/^[/\\]+/.exec(trail)?.[0].length ?? 0) : 0;
    const end = start + Buffer.byteLength(text) - Buffer.byteLength(trail) + slash;
    return { start: names.length === 0 && !slash ? Math.max(start, from - 1) : from, end, text: names.join(separator) };
  }
  const use = variable ?? operand?.node;
  if (!use) return undefined;
  const whole = lead + names.join(separator) + trail;
  const isField = source.slice(use.start - 1, use.end + 1).match(/^\{.*\}$/) !== null;
  return isField
    ? { start: use.start - 1, end: use.end + 1, text: whole }
    : { start: use.start, end: use.end, text: quoted(site, whole, source) };
}

/** Takes an operand out, with the comma or slash that joins it to a neighbour. */
function withoutOperand({ value }: PathSite, piece: Piece, source: Source): Edit | undefined {
  const { operand } = piece;
  if (!operand) return undefined;
  const { node, previous } = operand;
  const next = value.tail.find((each) => each.operand?.previous === node)?.operand?.node;
  const [start, end] = previous ? [previous.end, node.end] : [node.start, next?.start ?? node.start];
  const between = previous ? source.slice(start, node.start) : source.slice(node.end, end);
  return /^\s*[,/]\s*$/.test(between) ? { start, end, text: "" } : undefined;
}

/** A step up is written as the path's others are, which may be `os.pardir`. */
function spellName(site: PathSite, name: string, source: Source): string {
  const model = name === ".." ? site.value.tail.find(({ text }) => text === "..")?.operand?.node : undefined;
  return model ? source.slice(model.start, model.end) : quoted(site, name, source);
}

/** In the quotes of the path's own literals, or else of the file's. */
export function quoted({ node, value }: Pick<PathSite, "node" | "value">, text: string, source: Source): string {
  const own = value.tail.flatMap(({ start, variable }) => (start && !variable ? source.slice(start - 1, start) : []));
  const quote = own.find((each) => each === '"' || each === "'") ?? usualQuote(source, node.start);
  return quote + text + quote;
}

function usualQuote(source: Source, offset: number): string {
  // Before Python 3.12, a field of an f-string cannot use the quotes around it.
  const around = /\b[rR]?[fF][rR]?(["'])(?:(?!\1).)*\{[^}]*$/.exec(source.before(offset))?.[1];
  if (around) return around === '"' ? "'" : '"';
  const count = (pattern: RegExp) => source.text.match(pattern)?.length ?? 0;
  return count(/[(=[] ?'(?!'')/g) > count(/[(=[] ?"(?!"")/g) ? "'" : '"';
}
