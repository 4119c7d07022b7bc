import type { Expression } from "../../python/parser/syntax.js";
import { childrenOf } from "../../python/parser/walk.js";
import type { Binding } from "../../python/scopes/scopes.js";
import { type Code, isExpression } from "./code.js";

const MOST_ORIGINS = 60;

/** The expressions from which one is computed within its file: its parts, and what its variables were given. */
export function originsOf(code: Code, start: Expression): Expression[] {
  const origins = new Set([start]);
  for (const node of origins) {
    if (origins.size > MOST_ORIGINS) break;
    const use = node.kind === "name" ? code.readAt(node) : undefined;
    const given = use ? code.bindingsAt(use).flatMap((binding) => givenBy(code, binding)) : childrenOf(node);
    for (const origin of given.slice(0, MOST_ORIGINS)) origins.add(origin);
  }
  return [...origins];
}

function givenBy(code: Code, { value, offset, scope, imported }: Binding): readonly Expression[] {
  if (value) return [value];
  if (scope.kind === "comprehension") return iterablesAt(code, offset, scope.end);
  if (imported || offset === scope.start) return [];
  const statement = code.statementsAround(offset - 1).at(-1);
  if (statement?.kind === "assign") return statement.value ? [statement.value] : [];
  return statement?.kind === "compound" ? statement.values : [];
}

function iterablesAt(code: Code, start: number, end: number): Expression[] {
  for (let node = code.expressionAt(end - 1); node; ) {
    if (node.kind === "comprehension" && node.start === start) return node.clauses.map(({ iterable }) => iterable);
    const parent = code.parentOf(node);
    node = isExpression(parent) ? parent : undefined;
  }
  return [];
}
