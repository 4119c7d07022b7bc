import { posix } from "node:path";
import type { Expression } from "../../python/parser/syntax.js";
import type { Span } from "../../python/source.js";

/*
 * A path is an anchor, some climbs from it, and a tail of names: in `join(dirname(__file__), "data")` they are
 * `__file__`, `dirname` and "data". Each part remembers where it is written, so that it can be written anew.
 */

export type PathType = "str" | "Path";
/** What stands between two operands of a join: they are arguments, or pathlib divides them. */
export type Joint = "," | "/";

export interface Anchor {
  /** The file or folder that it goes wherever with. */
  path: string;
  /** Steps up from there that are not written in this expression. */
  up: number;
  /** How many more steps `dirname` can take. Past a `..` it no longer leads upwards. */
  climbable: number;
  /** It came into the function being evaluated as an argument. */
  isPassed?: boolean;
  /** In a resource call, the argument that names the package. `isFlat` if the call takes no folders after it. */
  resource?: { argument: Expression; isFlat: boolean } | undefined;
}

export interface Climb {
  form: "dirname" | "split" | "parent" | "parents" | "with_name";
  node: Expression;
  inner: Expression;
  count: number;
}

export interface Piece {
  /** As it stands in the source. Undefined if it is known only at run time. */
  text: string | undefined;
  /** Where the text starts, if it is written in this file. */
  start?: number | undefined;
  /** Where the literal starts that holds it. */
  literal?: number | undefined;
  /** The operand of a join that gives exactly this piece, and the one before it. */
  operand?: { node: Expression; joint: Joint; previous: Span | undefined } | undefined;
  /** The variable through which the text came here. */
  variable?: Expression | undefined;
  /** For the variable of a loop over literals: each of them. */
  options?: Piece[] | undefined;
  /** It is one such literal. */
  isItem?: boolean;
}

export interface PathValue {
  kind: "path";
  type: PathType;
  /** Undefined for a relative path, or any other text. */
  anchor: Anchor | undefined;
  climbs: Climb[];
  /** The anchor with its climbs. `isJoined` if it is the first argument of a join. */
  base: { node: Expression; type: PathType; isJoined: boolean } | undefined;
  tail: Piece[];
  /** The expressions that it is made of, and which are therefore no paths of their own. */
  parts: Expression[];
  /** A function for paths made it, so it is not just any text. */
  isBuilt: boolean;
  isNormal: boolean;
}

/** One name in a tail. `piece` is undefined if it is put together from several. */
export interface Component {
  text: string;
  piece: Piece | undefined;
  /** Within the piece. */
  offset: number;
}

export const SLASH: Piece = { text: "/" };
export const UNKNOWN: Piece = { text: undefined };

export function textValue(tail: Piece[]): PathValue {
  const plain = { anchor: undefined, base: undefined, isBuilt: false, isNormal: false };
  return { kind: "path", type: "str", climbs: [], tail, parts: [], ...plain };
}

export function anchored(path: string, up = 0, type: PathType = "str"): PathValue {
  return { ...textValue([]), type, anchor: { path, up, climbable: Number.POSITIVE_INFINITY }, isBuilt: true };
}

/** As `posix.join`, for paths of the project, whose own is "". */
export function walkFrom(folder: string, names: readonly string[]): string {
  const path = posix.join(folder, ...names);
  return path === "." ? "" : path;
}

export function climb(path: string, count: number): string {
  return walkFrom(path, Array(count).fill(".."));
}

export function climbCount({ climbs }: PathValue): number {
  return climbs.reduce((sum, { count }) => sum + count, 0);
}

/** The folder or file that the tail starts from. */
export function startOf(value: PathValue, anchor: Anchor): string {
  return climb(anchor.path, anchor.up + climbCount(value));
}

const GLOB_OR_SLOT = /[*?[{%$]/;
const AFTER_SOURCE_FILE = /(?<=\.py)[\s:"'].*/s;

/** The names of a tail as far as they are known. `rest` is what follows them, with `*` for what is unknown. */
export function componentsOf(tail: readonly Piece[]): { names: Component[]; rest: string | undefined } {
  const text = tail.map((piece) => piece.text ?? "*").join("");
  const names: Component[] = [];
  let [index, pieceStart] = [0, 0];
  const lengthOf = (at: number) => tail[at]?.text?.length ?? 1;
  for (const match of text.replace(AFTER_SOURCE_FILE, "").matchAll(/[^/\\]+/g)) {
    if (GLOB_OR_SLOT.test(match[0])) return { names, rest: text.slice(match.index) };
    while (pieceStart + lengthOf(index) <= match.index) pieceStart += lengthOf(index++);
    const offset = match.index - pieceStart;
    const piece = offset + match[0].length <= lengthOf(index) ? tail[index] : undefined;
    names.push({ text: match[0], piece, offset });
  }
  return { names, rest: undefined };
}

export function textsOf(names: readonly Component[]): string[] {
  return names.map(({ text }) => text);
}

/**
 * An anchored path as a variable holds it. The expression that fills the variable is kept right on its own, so
 * whoever reads it may count on a new anchor that goes with the place.
 */
export function settle(value: PathValue, anchor: Anchor): PathValue {
  const { names, rest } = componentsOf(value.tail);
  const texts = textsOf(names);
  const endsInSlash = rest === undefined && value.type === "str" && value.tail.at(-1)?.text?.endsWith("/");
  const lastDots = texts.findLastIndex((text) => text === ".." || (text === "." && value.type === "str"));
  const room = lastDots < 0 ? anchor.climbable - climbCount(value) + texts.length : texts.length - lastDots - 1;
  const climbable = value.isNormal ? Number.POSITIVE_INFINITY : room;
  return {
    ...anchored("", 0, value.type),
    anchor: { path: walkFrom(startOf(value, anchor), texts), up: 0, climbable },
    tail: rest !== undefined ? [SLASH, UNKNOWN] : endsInSlash ? [SLASH] : [],
  };
}

/** Undefined where `dirname` would not lead to the folder above. */
export function climbed(value: PathValue, step: Climb): PathValue | undefined {
  const inner = value.anchor && value.tail.length > 0 ? settle(value, value.anchor) : value;
  if (!inner.anchor || inner.tail.length > 0) return undefined;
  const anchor = inner.isNormal ? { ...inner.anchor, climbable: Number.POSITIVE_INFINITY } : inner.anchor;
  if (climbCount(inner) + step.count > anchor.climbable) return undefined;
  return { ...inner, anchor, climbs: [...inner.climbs, step] };
}

export interface Operand {
  node: Expression;
  value: PathValue | undefined;
  /** Whether more operands may be written in its place. */
  isOwn: boolean;
  previous?: Span | undefined;
}

/** Undefined if a later operand is absolute, since it is then a path of its own. */
export function joined(operands: readonly Operand[], joint: Joint, type: PathType): PathValue | undefined {
  const [first, ...others] = operands;
  if (!first || others.some(({ value }) => value?.anchor)) return undefined;
  const tail = operands.flatMap(({ node, value, isOwn, previous }, index) => {
    const pieces = value?.tail ?? [UNKNOWN];
    // pathlib cannot divide two strings, so more operands cannot go at the front.
    const isSole = isOwn && pieces.length === 1 && value?.type !== "Path" && (index > 0 || joint === ",");
    const operand = { node, joint, previous };
    return [...(index > 0 ? [SLASH] : []), ...(isSole ? [{ ...(pieces[0] as Piece), operand }] : pieces)];
  });
  const head = first.value ?? textValue([]);
  const isJoined = joint === "," && first.isOwn && head.base?.node === first.node;
  return {
    ...head,
    type,
    base: head.base && isJoined ? { ...head.base, isJoined } : head.base,
    tail,
    parts: operands.flatMap(({ value }) => value?.parts ?? []),
    isBuilt: true,
    isNormal: head.isNormal && others.length === 0,
  };
}

/** Strings put end to end. Text before an anchor, as in `"sqlite:///" + path`, is left out. */
export function concatenated(values: readonly (PathValue | undefined)[]): PathValue | undefined {
  const anchors = values.filter((value) => value?.anchor).length;
  if (anchors > 1 || values.every((value) => !value)) return undefined;
  const used = anchors === 0 ? values : values.slice(values.findIndex((value) => value?.anchor));
  const head = used[0] ?? textValue([]);
  const tail = used.flatMap((value) => value?.tail ?? [UNKNOWN]).filter(({ text }) => text !== "");
  if (head.anchor && tail.length > 0 && !/^[/\\]/.test(tail[0]?.text ?? "")) return undefined;
  return { ...head, type: "str", tail, parts: used.flatMap((value) => value?.parts ?? []), isNormal: false };
}
