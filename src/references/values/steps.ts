import type { Expression, Parameters, Statement } from "../../python/parser/syntax.js";
import type { Operation } from "../../python/parser/terms.js";
import { intoCall, outOfFunction, toParameter } from "./calls.js";
import type { Code } from "./code.js";
import { compositionAround } from "./compose.js";
import { ComposedText, HOLE } from "./composed-text.js";
import { toAnyField } from "./fields.js";
import { afterMethod, ITEM, inside, iterated, KEY, lookedUp, type Shape } from "./shape.js";
import { store } from "./storage.js";
import type { Carrier, Trail } from "./trail.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** Takes a value one step on, from an expression to what holds it. */
export function step(trail: Trail, from: Carrier, parent: Expression | Statement): void {
  const { code, node, shape } = from;
  const composition = shape.length === 0 ? compositionAround(code, node) : undefined;
  if (composition) intoComposition(trail, from, composition);
  else if (parent.kind === "list" || parent.kind === "set") trail.go(from, parent, inside(ITEM, shape));
  else if (parent.kind === "tuple")
    trail.go(from, parent, inside({ in: "item", index: parent.items.indexOf(node) }, shape));
  else if (parent.kind === "dict") intoDictionary(trail, from, parent);
  else if (parent.kind === "attribute") throughMethod(trail, from, parent);
  else if (parent.kind === "subscript") throughSubscript(trail, from, parent);
  else if (parent.kind === "call" && parent.callee !== node) intoCall(trail, from, parent);
  else if (parent.kind === "operation") throughOperation(trail, from, parent);
  else if (parent.kind === "comprehension") throughComprehension(trail, from, parent);
  else if (parent.kind === "lambda" || parent.kind === "def") asDefault(trail, from, parent);
  else if (parent.kind === "binding" && parent.value === node) {
    store(trail, from, parent.target, shape, parent.end);
    trail.go(from, parent, shape);
  } else intoStatement(trail, from, parent);
}

function intoStatement(trail: Trail, from: Carrier, statement: Expression | Statement): void {
  const { node, shape } = from;
  if (statement.kind === "assign" && statement.value === node) {
    for (const target of statement.targets) store(trail, from, target, shape, statement.end);
  } else if (statement.kind === "expression" && statement.keyword === "return") outOfFunction(trail, from, shape);
  else if (statement.kind === "compound" && statement.values.includes(node)) {
    const target = statement.targets[statement.keyword === "for" ? 0 : statement.values.indexOf(node)];
    const given = statement.keyword === "for" ? iteratedIn(trail, shape) : [shape];
    for (const each of target ? given : []) store(trail, from, target as Expression, each, target?.end);
  }
}

/** Parsed data may have a list at any level. */
function iteratedIn({ isData }: Trail, shape: Shape): (Shape | undefined)[] {
  return isData ? [shape, iterated(shape)] : [iterated(shape)];
}

function asDefault(trail: Trail, from: Carrier, owner: { start: number; parameters: Parameters }): void {
  const parameter = owner.parameters.each.find((each) => each.default === from.node);
  if (parameter) toParameter(trail, from, owner, parameter, from.shape);
}

/** A string is still a name at the start of a longer one. Behind other text it is part of another name, or of none. */
function intoComposition(trail: Trail, from: Carrier, composition: Expression): void {
  const { node } = from;
  const { pieces } = trail.composer.textOf(from.code, composition);
  const index = pieces.findIndex((piece) => {
    const place = piece.kind === "literal" ? piece : piece.node;
    return place !== undefined && node.start <= place.start && place.end <= node.end;
  });
  const before = new ComposedText(pieces.slice(0, Math.max(index, 0))).text;
  // A template goes on as itself, though its first field stands before all of its own text.
  const isTemplate = node.start === composition.start;
  if (!isTemplate && index < 0) return;
  const added = isTemplate ? "" : before.slice(-80);
  trail.end({ kind: "composed", at: { ...from, node: composition }, before: added });
  const isName = /^(?:[\w.]*\.)?$/.test(added + from.prefix);
  trail.go(from, composition, [], { prefix: isName ? added + from.prefix : HOLE, text: undefined });
}

function intoDictionary(trail: Trail, from: Carrier, dictionary: Of<"dict">): void {
  const { code, node, shape } = from;
  const entry = dictionary.entries.find(({ key, value }) => key === node || value === node);
  if (!entry?.key) {
    trail.go(from, dictionary, shape);
    return;
  }
  const key = entry.key === node ? undefined : code.constant(entry.key);
  trail.go(from, dictionary, inside(entry.key === node ? KEY : { in: "value", key }, shape));
  if (key !== undefined && /^\w+$/.test(key)) toAnyField(trail, from, key, shape);
}

function indexOf(code: Code, node: Expression | undefined): string | number | undefined {
  return node?.kind === "number" ? Number(node.text) : code.constant(node);
}

function throughMethod(trail: Trail, from: Carrier, attribute: Of<"attribute">): void {
  const { code, shape } = from;
  const { name } = attribute.attribute;
  const call = code.parentOf(attribute);
  if (call?.kind !== "call" || call.callee !== attribute) {
    if (trail.isData) trail.go(from, attribute, shape[0]?.in === "value" ? lookedUp(shape, name) : undefined);
    return;
  }
  const argument = call.args[0]?.value;
  const isTest = shape.length === 0 ? /^(?:(?:start|end)swith|(?:full)?match|search)$/ : /^(?:get|pop|index|count)$/;
  if (isTest.test(name) && shape[0]?.in !== "value" && shape.length < 2) compare(trail, from, argument);
  if (shape.length === 0 && isNeverSplit(from, name, call)) return;
  const splitsAtDots = shape.length === 0 && code.constant(argument) === "." && /split$|partition$/.test(name);
  const cut = splitsAtDots ? (name.startsWith("r") ? "parent" : "top") : from.cut;
  trail.go(from, call, afterMethod(shape, name, indexOf(code, argument)), { cut });
  if (trail.isData && /^(?:read\w*|open|resolve|splitlines|strip|split|joinpath)$/.test(name))
    trail.go(from, call, shape);
  if (trail.isData && name.startsWith("get") && call.args.length > 1) {
    const section = lookedUp(shape, indexOf(code, argument));
    trail.go(from, call, section && lookedUp(section, indexOf(code, call.args[1]?.value)));
  }
}

/** A string without the separator does not come this way: the code has chosen another branch for it, or would fail. */
function isNeverSplit({ code, text }: Carrier, method: string, call: Of<"call">): boolean {
  const separator = /split$|partition$/.test(method) ? code.constant(call.args[0]?.value) : undefined;
  if (text === undefined || separator === undefined || text.includes(separator)) return false;
  const statement = code.parentOf(call);
  const isUnpacked = statement?.kind === "assign" && statement.targets[0]?.kind === "tuple";
  return method === "rpartition" || (method !== "partition" && isUnpacked);
}

function throughSubscript(trail: Trail, from: Carrier, subscript: Of<"subscript">): void {
  const { code, node, shape } = from;
  const holder = code.parentOf(subscript);
  if (subscript.value !== node) {
    const isStored = holder?.kind === "assign" && holder.targets.includes(subscript);
    if (isStored) store(trail, from, subscript.value, inside(KEY, shape));
    else trail.end({ kind: "compared", at: from, other: subscript.value });
  } else if (subscript.index.kind === "slice") trail.go(from, subscript, shape, { cut: from.cut && "parent" });
  else {
    const at = indexOf(code, subscript.index);
    if (shape[0]?.in === "key" && shape.length === 1) compare(trail, from, subscript.index);
    trail.go(from, subscript, lookedUp(shape, at));
    if (trail.isData && typeof at === "number") trail.go(from, subscript, shape);
  }
}

function throughOperation(trail: Trail, from: Carrier, operation: Operation): void {
  const { code, node, shape } = from;
  const { kind, operators, operands } = code.termsOf(operation);
  const index = operands.indexOf(node);
  if (kind === "comparison") {
    const isMember = operators[0]?.endsWith("in") && index === 1;
    if (shape[0]?.in !== "value" || !isMember) compare(trail, from, operands[index === 0 ? 1 : index - 1]);
  } else if (kind === "prefixed" && operators[0] === "yield") {
    outOfFunction(trail, from, /^yield\s+from\b/.test(code.text(operation)) ? shape : inside(ITEM, shape));
  } else if (kind === "prefixed") {
    trail.go(from, operation, operators[0] === "*" ? iterated(shape) : operators[0] === "await" ? shape : undefined);
  } else if (kind === "choice") trail.go(from, operation, operators[index - 1] === "if" ? undefined : shape);
  else if (kind === "logic") trail.go(from, operation, operators[index] === "and" ? undefined : shape);
  else if (shape.length > 0) trail.go(from, operation, shape[0]?.in === "item" ? [ITEM, ...shape.slice(1)] : shape);
  else if (operators.includes("/")) trail.end({ kind: "consumed", at: from });
}

/** Whatever is compared with a name is a name too, so the search goes on from the other places that read it. */
function compare(trail: Trail, from: Carrier, other: Expression | undefined): void {
  const { code } = from;
  trail.end({ kind: "compared", at: from, other });
  const variable = trail.isLoose && other?.kind === "name" ? code.readAt(other)?.variable : undefined;
  if (!variable?.scope.parent || from.shape.length > 1) return;
  for (const use of code.usesNamed(variable.name)) {
    const read = use.chain[0] as Expression;
    if (use.variable === variable && read !== other) trail.go(from, read, [], { calls: [], isAlike: true });
  }
}

function throughComprehension(trail: Trail, from: Carrier, comprehension: Of<"comprehension">): void {
  const { node, shape } = from;
  const { elements, clauses } = comprehension;
  const clause = clauses.find(({ iterable }) => iterable === node);
  if (clause) for (const each of iteratedIn(trail, shape)) store(trail, from, clause.target, each, comprehension.start);
  else if (elements.includes(node)) {
    trail.go(
      from,
      comprehension,
      inside(elements.length === 1 ? ITEM : elements[0] === node ? KEY : { in: "value" }, shape),
    );
  }
}
