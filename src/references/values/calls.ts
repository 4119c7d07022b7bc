import { leafName } from "../../python/names.js";
import type { Argument, Call, Expression, Parameter } from "../../python/parser/syntax.js";
import { argumentOf, dottedNameOf } from "../../python/parser/walk.js";
import type { Code } from "./code.js";
import { isThirdParty, MOST_FILES, toAnyField } from "./fields.js";
import { type Callee, type Class, type FunctionDefinition, fieldsOf, isDecorated, ownerOf } from "./meanings.js";
import { asMapping, ITEM, inside, iterated, KEY, lookedUp, passingOf, type Shape } from "./shape.js";
import { store } from "./storage.js";
import type { Carrier, Trail } from "./trail.js";

const DEEPEST_CALLS = 8;
/** A method name with more definitions than this says nothing of which is meant. */
const MOST_NAMESAKES = 8;

/** How a value is handed to a call. `position` is undefined for a keyword, and for any position after a `*`. */
interface Handed {
  position: number | undefined;
  keyword: string | undefined;
  shape: Shape;
}

/** The value is an argument of a call. */
export function intoCall(trail: Trail, from: Carrier, call: Call): void {
  const handed = handedBy(call, from);
  if (!handed) return;
  const { code } = from;
  const meaning = trail.meanings.of(code, call.callee);
  if (meaning?.kind === "function") intoFunction(trail, from, call, meaning, handed);
  else if (meaning?.kind === "class") intoClass(trail, from, call, meaning, handed);
  else if (meaning?.kind === "instance") {
    const method = trail.meanings.methodOf(trail.meanings.lineageOf(meaning), "__call__", true);
    if (method) intoFunction(trail, from, call, method, handed);
  } else intoUnknown(trail, from, call, handed, meaning?.kind === "foreign" ? meaning.name : undefined);
}

function handedBy({ args }: Call, { node, shape }: Carrier): Handed | undefined {
  const index = args.findIndex(({ value }) => value === node);
  const { keyword } = args[index] as Argument;
  const [first, ...rest] = shape;
  if (keyword === "**")
    return first?.in === "value" ? { position: undefined, keyword: first.key, shape: rest } : undefined;
  if (keyword !== "*") return { position: keyword === undefined ? index : undefined, keyword, shape };
  return first?.in === "item" ? { position: index + (first.index ?? 0), keyword: undefined, shape: rest } : undefined;
}

function intoFunction(
  trail: Trail,
  from: Carrier,
  call: Call,
  callee: Callee,
  { position, keyword, shape }: Handed,
): void {
  const { code, definition, isBound } = callee;
  const parameters = definition.parameters.each.slice(isBound ? 1 : 0);
  const byPosition = parameters.filter(({ passed }) => passed === "positional" || passed === "either");
  const named =
    position === undefined
      ? parameters.find(({ name, passed }) => name.name === keyword && !passed.startsWith("*"))
      : byPosition[position];
  const parameter = named ?? parameters.find(({ passed }) => passed === (position === undefined ? "**" : "*"));
  const step =
    position === undefined ? { in: "value" as const, key: keyword } : { ...ITEM, index: position - byPosition.length };
  const calls = [...from.calls, { code: from.code, node: call }].slice(-DEEPEST_CALLS);
  if (parameter)
    toParameter(trail, { ...from, code, calls }, definition, parameter, named ? shape : inside(step, shape));
  if (!named && keyword !== undefined) toAnyField(trail, from, keyword, shape);
}

export function toParameter(
  trail: Trail,
  from: Carrier,
  owner: { start: number },
  { name }: Parameter,
  shape: Shape | undefined,
): void {
  store(trail, from, name, shape, owner.start);
}

function intoClass(trail: Trail, from: Carrier, call: Call, made: Class, handed: Handed): void {
  const classes = trail.meanings.lineageOf(made);
  const method = ["__init__", "__new__"].map((name) => trail.meanings.methodOf(classes, name, true)).find(Boolean);
  if (method) {
    intoFunction(trail, from, call, method, handed);
    return;
  }
  const field = handed.keyword ?? classes.toReversed().flatMap(fieldsOf)[handed.position ?? 0];
  const home = classes.find((each) => field !== undefined && fieldsOf(each).includes(field));
  const declared = home?.definition.body.flatMap((each) => (each.kind === "assign" ? each.targets : []));
  const target = declared?.find((each) => dottedNameOf(each) === field);
  if (home && target) store(trail, { ...from, code: home.code }, target, handed.shape, target.end);
  else intoUnknown(trail, from, call, handed, undefined);
}

/** A built-in, another library's function, or a method of an object that is not known. */
function intoUnknown(trail: Trail, from: Carrier, call: Call, handed: Handed, foreign: string | undefined): void {
  const { position, keyword, shape } = handed;
  const name = call.callee.kind === "attribute" ? call.callee.attribute.name : leafName(foreign ?? "");
  const passing = passingOf(name);
  if (passing) trail.go(from, call, passing(shape, position, keyword));
  if (keyword !== undefined) toAnyField(trail, from, keyword, shape);
  if (trail.isData && shape.length > 0) intoReader(trail, from, call, name);
  if (passing || intoFramework(trail, from, call, name, handed)) return;
  const isMethod = call.callee.kind === "attribute" && intoContainer(trail, from, call, call.callee, handed);
  const namesakes =
    foreign === undefined && call.callee.kind === "attribute" ? methodsNamed(trail, from.code, name) : [];
  for (const method of isMethod && !trail.isLoose ? [] : namesakes) intoFunction(trail, from, call, method, handed);
  const isUnknown = foreign === undefined ? !isMethod && namesakes.length === 0 : isThirdParty(trail, foreign);
  if (isUnknown) trail.end({ kind: "escaped", at: from, names: `${name} ${keyword ?? ""}` });
  else if (foreign !== undefined && !/^(?:isinstance|len|bool|callable|type)$/.test(foreign))
    trail.end({ kind: "consumed", at: from });
}

/** A file's name stands for its data: `json.load(open(name))`, or `parser.read(name)`. */
function intoReader(trail: Trail, from: Carrier, call: Call, name: string): void {
  trail.go(from, call, from.shape);
  if (call.callee.kind === "attribute" && /^read(?:_file|fp)?$/.test(name))
    store(trail, from, call.callee.value, from.shape);
}

/** False if it is no method of the built-in strings and containers. */
function intoContainer(
  trail: Trail,
  from: Carrier,
  call: Call,
  callee: Extract<Expression, { kind: "attribute" }>,
  handed: Handed,
): boolean {
  const { position, keyword, shape } = handed;
  const { name } = callee.attribute;
  const put = (inner: Shape | undefined) => store(trail, from, callee.value, inner);
  if (/^(?:append|add|insert|appendleft)$/.test(name)) put(inside(ITEM, shape));
  else if (name === "extend") put(shape);
  else if (name === "update") put(keyword ? inside({ in: "value", key: keyword }, shape) : (asMapping(shape) ?? shape));
  else if (name === "join") trail.go(from, call, iterated(shape));
  else if (/^(?:get|pop|setdefault)$/.test(name) && position !== 0) {
    trail.go(from, call, shape);
    if (name === "setdefault") put(inside({ in: "value", key: from.code.constant(call.args[0]?.value) }, shape));
  } else if (
    /^(?:get|pop|setdefault|remove|discard|index|count|(?:start|end)swith|r?find|remove(?:pre|suf)fix)$/.test(name) ||
    (position === 0 && /^(?:replace|r?split|r?partition)$/.test(name))
  ) {
    trail.end({ kind: "compared", at: from, other: callee.value });
    if (name === "setdefault") put(inside(KEY, shape));
  } else return false;
  return true;
}

/** Where a well-known library hands the value back to the project. */
function intoFramework(
  trail: Trail,
  from: Carrier,
  call: Call,
  name: string,
  { position, keyword, shape }: Handed,
): boolean {
  const { code } = from;
  if (name === "map" && position === 1) {
    const applied = trail.meanings.of(code, call.args[0]?.value as Expression);
    const item = iterated(shape);
    if (applied?.kind === "function" && item)
      intoFunction(trail, from, call, applied, { position: 0, keyword, shape: item });
  } else if (name === "parametrize" && (position === 1 || keyword === "argvalues")) intoTest(trail, from, call, shape);
  else if (name === "fixture" && keyword === "params") {
    const request = decoratedBy(code, call)?.parameters.each.find((each) => each.name.name === "request");
    for (const use of request ? code.usesNamed("request") : []) {
      const isInside =
        use.chain[1]?.name === "param" && code.definitionAround(use.chain[1].start) === decoratedBy(code, call);
      const read = isInside && code.expressionAt((use.chain[1] as Expression).start);
      if (read) trail.go(from, read, iterated(shape));
    }
  } else if (keyword === "default") {
    trail.go(from, call, shape);
    const flag = call.args.map(({ value }) => code.constant(value)).find((text) => text?.startsWith("--"));
    const destination = code.constant(argumentOf(call, undefined, "dest")) ?? flag?.slice(2).replaceAll("-", "_");
    if (destination) toAnyField({ ...trail, isLoose: true }, from, destination, shape);
    return false;
  } else return false;
  return true;
}

function intoTest(trail: Trail, from: Carrier, call: Call, shape: Shape): void {
  const { code } = from;
  const listed = argumentOf(call, 0, "argnames");
  const names =
    listed && "items" in listed
      ? listed.items.map((item) => code.constant(item))
      : code.constant(listed)?.match(/\w+/g);
  const row = iterated(shape);
  const test = decoratedBy(code, call);
  for (const parameter of (row && test?.parameters.each) || []) {
    const index = names?.indexOf(parameter.name.name) ?? -1;
    const enter = (inner: Shape | undefined) => toParameter(trail, from, test as FunctionDefinition, parameter, inner);
    if (index >= 0 && names?.length === 1) enter(row);
    if (index >= 0 && row) enter(lookedUp(row, index));
  }
}

function decoratedBy(code: Code, decorator: Expression): FunctionDefinition | undefined {
  const outer = code.statementsAround(decorator.start).at(-2);
  const siblings = outer && "body" in outer ? outer.body : code.syntax;
  const next = siblings.find(({ kind, start }) => start > decorator.start && (kind === "def" || kind === "class"));
  return next?.kind === "def" ? next : undefined;
}

/** The methods that a call on an unknown object may be: any of its name, or for an exact search the only one. */
function methodsNamed(trail: Trail, caller: Code, name: string): Callee[] {
  const { base } = trail;
  const places = caller.host ? [] : base.functionsNamed(name);
  return (places.length > (trail.isLoose ? MOST_NAMESAKES : 1) ? [] : places).flatMap(({ file, offset }) => {
    const code = base.codeOf(file);
    const definition = code.definitionAround(offset, "def");
    if (definition?.kind !== "def" || definition.name.start !== offset) return [];
    const isBound = ownerOf(code, definition) !== undefined && !isDecorated(definition, /staticmethod/);
    return isBound || trail.isLoose ? [{ kind: "function" as const, code, definition, isBound }] : [];
  });
}

/** The function around the value returns it: to the call that it came in by, or else to every caller. */
export function outOfFunction(trail: Trail, from: Carrier, shape: Shape | undefined): void {
  const { code, node, calls } = from;
  const definition = code.definitionAround(node.start, "def");
  const caller = calls.at(-1);
  if (!shape || definition?.kind !== "def") return;
  const { name } = definition.name;
  if (caller) trail.go(from, caller.node, shape, { code: caller.code, calls: calls.slice(0, -1) });
  else if (isDecorated(definition, /property$/)) toAnyField(trail, from, name, shape);
  else if (!code.host && trail.isFirst(`${code.file}:${definition.start}() ${JSON.stringify(shape)}`)) {
    toCallers(trail, from, definition, shape);
  }
}

function toCallers(trail: Trail, from: Carrier, definition: FunctionDefinition, shape: Shape): void {
  const { base, meanings } = trail;
  const { name } = definition.name;
  const files = base.filesWith(name);
  if (files.length > MOST_FILES) trail.end({ kind: "lost", at: from });
  for (const file of files.length > MOST_FILES ? [from.code.file] : files) {
    for (const offset of base.offsetsOf(name, file, (bytes, at) => bytes[at + name.length] === 40)) {
      const code = base.codeOf(file);
      const callee = code.expressionAt(offset);
      const call = callee && code.parentOf(callee);
      if (!callee || call?.kind !== "call" || call.callee !== callee) continue;
      const meaning = meanings.of(code, callee);
      const isIt = meaning?.kind === "function" && meaning.definition === definition;
      if (isIt || (trail.isLoose && callee.kind === "attribute")) trail.go(from, call, shape, { code });
    }
  }
}
