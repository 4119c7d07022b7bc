import type { Expression } from "../../python/parser/syntax.js";
import type { Source } from "../../python/source.js";

export type Operation = Extract<Expression, { kind: "operation" }>;

const TIGHTEST_FIRST = [["/", "%"], ["+"]];
const grouped = new WeakMap<Operation, Operation>();

/** The parser leaves a run of operators flat. This nests the runs that can build a path, as Python binds them. */
export function withPrecedence(source: Source, node: Operation): Operation {
  const { operators, operands } = node;
  if (operators.length < operands.length && operators.every((operator) => operator === operators[0])) return node;
  let result = grouped.get(node);
  if (!result) {
    const nested = TIGHTEST_FIRST.reduce((items, level) => nest(source, items, level), operands);
    const [only] = nested;
    const isOneRun = nested.length === 1 && operators.length < operands.length && only?.kind === "operation";
    result = isOneRun ? only : { ...node, operands: nested, operators: [] };
    grouped.set(node, result).set(result, result);
  }
  return result;
}

function nest(source: Source, operands: readonly Expression[], level: readonly string[]): Expression[] {
  const items: Expression[] = [];
  let run: Operation | undefined;
  for (const operand of operands) {
    const last = items.at(-1);
    const operator = last ? source.slice(last.end, operand.start).replace(/#.*|[\s()\\]/g, "") : "";
    if (!last || !level.includes(operator)) {
      items.push(operand);
      continue;
    }
    if (last !== run || run.operators[0] !== operator) {
      run = { kind: "operation", start: last.start, end: last.end, operators: [], operands: [last] };
      items[items.length - 1] = run;
    }
    run.operators.push(operator);
    run.operands.push(operand);
    run.end = operand.end;
  }
  return items;
}
