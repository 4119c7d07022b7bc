import { hasFields, partValue } from "../../python/parser/literal.js";
import type { Call, Expression, StringLiteral, StringPart } from "../../python/parser/syntax.js";
import { argumentOf, dottedNameOf } from "../../python/parser/walk.js";
import { type Code, isExpression } from "./code.js";
import { ComposedText, HOLE, type Piece } from "./composed-text.js";
import type { Meanings } from "./meanings.js";

const LONGEST_CHAIN = 4;
/** A literal with more escapes or fields than this is data. */
const MOST_PIECES = 2000;
const ESCAPE = /\\(?:\r\n|x[\da-fA-F]{2}|u[\da-fA-F]{4}|[\s\S])/g;
const ESCAPE_OR_BRACES = new RegExp(`\\{\\{|\\}\\}|(?!\\\\[{}])${ESCAPE.source}`, "g");
const PERCENT_FIELD = /%(?:\((\w+)\))?[-#0 +]*\d*(?:\.\d+)?([a-z%])/gi;
const FORMAT_FIELD = /\{\{|\}\}|\{(\w*)([^{}]*)\}/g;

export function ownNameOf({ importer, host }: Code, node: Expression): string | undefined {
  const name = host ? undefined : dottedNameOf(node);
  if (name === "__name__" || name === "__spec__.name") return importer.name;
  return name === "__package__" || name === "__spec__.parent" ? importer.packageName : undefined;
}

/** Reads `"a.b"`, `"a." + x`, `f"a.{x}"`, `"a.%s" % x`, `"a.{}".format(x)`, `".".join([...])`, and constants in them. */
export class Composer {
  private readonly known = new WeakMap<Expression, ComposedText>();

  constructor(private readonly meanings: Meanings) {}

  textOf(code: Code, node: Expression): ComposedText {
    const text = this.known.get(node) ?? new ComposedText(this.piecesOf(code, node, 0));
    this.known.set(node, text);
    return text;
  }

  private piecesOf(code: Code, node: Expression, hops: number): Piece[] {
    const inner = (part: Expression | undefined): Piece[] => (part ? this.piecesOf(code, part, hops) : [hole(part)]);
    const own = ownNameOf(code, node);
    if (own !== undefined) return [{ kind: "own-name", text: own, node, code }];
    if (node.kind === "string") return node.parts.flatMap((part) => partPieces(code, node, part, inner));
    if (node.kind === "name" || node.kind === "attribute") return this.constantPieces(code, node, hops);
    if (!isComposition(code, node)) return [hole(node)];
    if (node.kind === "call") return methodPieces(node, inner);
    const { kind, operands } = node.kind === "operation" ? code.termsOf(node) : { kind: "", operands: [] };
    return kind === "sum" ? operands.flatMap(inner) : percentPieces(code, operands, inner);
  }

  private constantPieces(code: Code, node: Expression, hops: number): Piece[] {
    const meaning = hops < LONGEST_CHAIN && mayBeConstant(node) ? this.meanings.of(code, node) : undefined;
    const owner = node.kind === "attribute" && node.attribute.name === "__name__" && this.meanings.of(code, node.value);
    if (owner && owner.kind === "module") return [{ kind: "constant", text: owner.module.name, node }];
    if (meaning?.kind !== "value") return [hole(node)];
    const { text } = new ComposedText(this.piecesOf(meaning.code, meaning.node, hops + 1));
    return text.includes(HOLE) ? [hole(node)] : [{ kind: "constant", text, node, home: meaning }];
  }
}

/** Looking into another module costs a parse, so only what is spelled like a constant is looked for there. */
function mayBeConstant(node: Expression): boolean {
  return node.kind === "name" || (node.kind === "attribute" && /^[A-Z_\d]+$/.test(node.attribute.name));
}

function hole(node: Expression | undefined): Piece {
  return { kind: "hole", text: HOLE, node };
}

export function isComposition(code: Code, node: Expression): boolean {
  if (node.kind === "string") return node.fields.length > 0;
  if (node.kind === "operation") {
    const { operators, operands } = code.termsOf(node);
    const isCollection = ({ kind }: Expression) => kind === "list" || kind === "tuple" || kind === "comprehension";
    if (operators.join() === "%") return operands.length === 2;
    return operands.length > 1 && operators.every((operator) => operator === "+") && !operands.some(isCollection);
  }
  if (node.kind !== "call" || node.callee.kind !== "attribute") return false;
  const { name } = node.callee.attribute;
  const first = node.args[0]?.value.kind;
  return (
    name === "format" ||
    (name === "join" && node.callee.value.kind === "string" && (first === "list" || first === "tuple"))
  );
}

/** The string expression into which a node's text goes as it stands, if there is one. */
export function compositionAround(code: Code, node: Expression): Expression | undefined {
  let parent = code.parentOf(node);
  const isBetween = ({ kind }: Expression) =>
    kind === "tuple" || kind === "list" || kind === "dict" || (kind === "attribute" && node.kind !== "attribute");
  if (isExpression(parent) && isBetween(parent)) {
    const holder = parent;
    parent = code.parentOf(holder);
    const takesItems = parent?.kind === "operation" || (parent?.kind === "call" && holder.kind !== "dict");
    if (!takesItems) return undefined;
  }
  return isExpression(parent) && isComposition(code, parent) ? parent : undefined;
}

export function outermostComposition(code: Code, start: Expression): Expression {
  let node = start;
  for (let outer = compositionAround(code, node); outer; outer = compositionAround(code, node)) node = outer;
  return node;
}

type Inner = (part: Expression | undefined) => Piece[];

function partPieces(code: Code, literal: StringLiteral, part: StringPart, inner: Inner): Piece[] {
  const { bytes } = code.source;
  const pieces: Piece[] = [];
  let done = part.start;
  for (const field of hasFields(part) ? literal.fields : []) {
    if (field.start < done || field.end > part.end) continue;
    const close = bytes.indexOf("}", field.end);
    const isPlain = bytes.toString("latin1", field.end, close).trim() === "";
    pieces.push(
      ...literalPieces(code, { ...part, start: done, end: Math.max(done, bytes.lastIndexOf("{", field.start)) }),
    );
    pieces.push(...(isPlain && field.kind !== "string" ? inner(field) : [hole(undefined)]));
    done = close + 1;
  }
  return pieces.concat(literalPieces(code, { ...part, start: done }));
}

/** Each escape is a piece of its own, so that every other character lies where its offset says. */
function literalPieces({ source }: Code, part: StringPart): Piece[] {
  const body = source.slice(part.start, part.end);
  const isRaw = part.prefix.includes("r");
  const pieces: Piece[] = [];
  let [done, start] = [0, part.start];
  const add = (written: string, text: string) => {
    const end = start + Buffer.byteLength(written);
    if (written) pieces.push({ kind: "literal", text, start, end, quote: part.quote, isRaw });
    [done, start] = [done + written.length, end];
  };
  for (const { 0: written, index } of body.matchAll(hasFields(part) ? ESCAPE_OR_BRACES : ESCAPE)) {
    if (pieces.length > MOST_PIECES) break;
    if (isRaw && written[0] === "\\") continue;
    add(body.slice(done, index), body.slice(done, index));
    const span = { ...part, start, end: start + Buffer.byteLength(written) };
    add(written, written[0] === "\\" ? partValue(source, span) : (written[0] as string));
  }
  add(body.slice(done), body.slice(done));
  return pieces;
}

/** A template, with what `fillOf` gives in place of each field. */
function filled(template: Piece[], fields: RegExp, fillOf: (field: RegExpMatchArray) => Piece[] | undefined): Piece[] {
  const whole = new ComposedText(template);
  const pieces: Piece[] = [];
  let done = 0;
  for (const field of whole.text.matchAll(fields)) {
    const value = pieces.length < MOST_PIECES ? fillOf(field) : undefined;
    pieces.push(...whole.slice(done, field.index + (value ? 0 : 1)), ...(value ?? []));
    done = field.index + field[0].length;
  }
  return pieces.concat(whole.slice(done, whole.text.length));
}

function percentPieces(code: Code, [template, values]: readonly Expression[], inner: Inner): Piece[] {
  const items = values?.kind === "tuple" ? values.items : [values];
  const named = (key: string) =>
    values?.kind === "dict" ? values.entries.find((entry) => code.constant(entry.key) === key)?.value : undefined;
  let next = 0;
  return filled(inner(template), PERCENT_FIELD, ([, key, type]) => {
    if (type === "%") return undefined;
    const value = key === undefined ? items[next++] : named(key);
    return inner(type === "s" ? value : undefined);
  });
}

function methodPieces(call: Call, inner: Inner): Piece[] {
  if (call.callee.kind !== "attribute") return [hole(call)];
  const template = inner(call.callee.value);
  const list = call.args[0]?.value;
  if (call.callee.attribute.name === "join" && list && "items" in list) {
    // The separator is written once and stands in many places, so none of them can be edited.
    const separator = template.map(({ text }): Piece => ({ kind: "constant", text, node: undefined }));
    return list.items.flatMap((item, index) => [...(index > 0 ? separator : []), ...inner(item)]);
  }
  let next = 0;
  return filled(template, FORMAT_FIELD, ([, key, format]) => {
    if (key === undefined) return undefined;
    const value = /^\d*$/.test(key) ? argumentOf(call, key ? Number(key) : next++) : argumentOf(call, undefined, key);
    return inner(format ? undefined : value);
  });
}
