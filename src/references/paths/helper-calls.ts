import type { Call, Expression, Statement } from "../../python/parser/syntax.js";
import { argumentOf, forEachStatement } from "../../python/parser/walk.js";
import { argumentsOf, type Frame, type Value } from "./frame.js";
import { componentsOf, type PathValue, type Piece, SLASH, settle, UNKNOWN } from "./path-value.js";

/** A function without one of these makes no path, and is not entered. */
export const PATH_WORDS =
  /path|Path|__file__|\bopen\(|dir\(|glob|join|iter_modules|walk|resource|get_data|\w \/ \w|\(\*\w+\)/;
const LONGEST_HELPER = 3000;

/** A call to one of the project's functions, seen from inside. */
export interface Entered {
  frame: Frame;
  body: Statement[];
  /** A path of the function's as the caller sees it: only what the caller wrote can be changed. */
  exported(value: PathValue): PathValue;
  /** Whether the caller had a hand in a path. */
  isPassed(value: PathValue): boolean;
}

export function enterCall(caller: Frame, call: Call | undefined, callee: Value | undefined): Entered | undefined {
  if (callee?.kind !== "definition" || callee.definition.kind !== "def") return undefined;
  const { start, end, parameters, body } = callee.definition;
  if (end - start > LONGEST_HELPER || !PATH_WORDS.test(callee.frame.source.slice(start, end))) return undefined;
  const operands = call ? argumentsOf(caller, call) : [];
  const parts = new Set<Expression>();
  const pass = <Passed extends Value | undefined>(value: Passed): Passed => {
    if (value?.kind !== "path") return value;
    for (const part of value.parts) parts.add(part);
    return { ...value, anchor: value.anchor && { ...value.anchor, isPassed: true } };
  };
  const values = parameters.each.slice(callee.isBound ? 1 : 0).map(({ name, passed }, index) => {
    if (passed === "*") {
      const items = operands.slice(index).map((operand) => ({ ...operand, value: pass(operand.value) }));
      return [name.name, { kind: "items", items }] as const;
    }
    const written = (passed !== "keyword" && operands[index]?.node) || (call && argumentOf(call, undefined, name.name));
    return [name.name, pass(caller.evaluate(written))] as const;
  });
  return {
    frame: callee.frame.within(start, new Map(values)),
    body,
    isPassed: ({ anchor, tail }) => anchor?.isPassed === true || tail.some(isWrittenByCaller),
    exported: (value) => ({ ...withOwnPartSettled(value), parts: value.parts.filter((part) => parts.has(part)) }),
  };
}

export function returnedPath({ frame, body, exported }: Entered): PathValue | undefined {
  const returned: (Expression | undefined)[] = [];
  forEachStatement(body, (statement, owner) => {
    if (!owner && statement.kind === "expression" && statement.keyword === "return") returned.push(statement.values[0]);
  });
  const value = returned.length === 1 ? frame.path(returned[0]) : undefined;
  return value?.isBuilt ? exported(value) : undefined;
}

function isWrittenByCaller({ start, variable, options }: Piece): boolean {
  return start !== undefined || variable !== undefined || options !== undefined;
}

/** Up to the first argument, a function's own path is kept right where it is written. */
function withOwnPartSettled(value: PathValue): PathValue {
  if (!value.anchor || value.anchor.isPassed) return value;
  const first = value.tail.findIndex((piece) => isWrittenByCaller(piece) || piece.text === undefined);
  if (first < 0) return settle(value, value.anchor);
  const own = [...value.tail.slice(0, first), UNKNOWN];
  const between = { text: componentsOf(own).rest?.slice(0, -1) };
  return { ...settle({ ...value, tail: own }, value.anchor), tail: [SLASH, between, ...value.tail.slice(first)] };
}
