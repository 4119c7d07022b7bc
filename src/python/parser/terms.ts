import type { Source } from "../source.js";
import type { Expression } from "./syntax.js";

export type Operation = Extract<Expression, { kind: "operation" }>;

/** An operation at its loosest level. Tighter runs of operators are operations among its operands. */
export interface Terms {
  kind: "choice" | "logic" | "comparison" | "sum" | "product" | "other" | "prefixed";
  /** One between each two operands, or for `prefixed` the prefix. */
  operators: string[];
  operands: Expression[];
}

const LEVELS: [Terms["kind"], string[]][] = [
  ["choice", ["if", "else"]],
  ["logic", ["or", "and"]],
  ["comparison", ["==", "!=", "in", "not in", "is", "<", ">", "<=", ">=", "<>"]],
  ["other", ["|", "&", "^", "<<", ">>"]],
  ["sum", ["+", "-"]],
  ["product", ["*", "/", "//", "%", "@", "**"]],
];

const FIRST_OPERATOR = /not[\s\\]+in\b|[a-z]+|[=!<>]=|<[<>]|>>|\*\*|\/\/|[^\s()\\]/;

/** Gives a flat operation the precedence that the parser leaves out. */
export function termsOf(source: Source, { operands, operators }: Operation): Terms {
  if (operands.length < 2) return { kind: "prefixed", operators, operands };
  const between =
    operators.length === operands.length - 1
      ? operators
      : operands.slice(1).map(({ start }, index) => operatorIn(source.slice(operands[index]?.end ?? start, start)));
  const [kind, level] = LEVELS.find(([, names]) => between.some((name) => names.includes(name))) ?? ["other", between];
  const terms: Terms = { kind, operators: [], operands: [] };
  let first = 0;
  for (let index = 0; index < operands.length; index++) {
    const operator = between[index];
    if (operator !== undefined && !level.includes(operator)) continue;
    terms.operands.push(grouped(operands.slice(first, index + 1), between.slice(first, index)));
    if (operator !== undefined) terms.operators.push(operator);
    first = index + 1;
  }
  return terms;
}

function operatorIn(gap: string): string {
  const operator = FIRST_OPERATOR.exec(gap.replace(/#.*/g, ""))?.[0] ?? "";
  return operator.startsWith("not") ? "not in" : operator;
}

function grouped(operands: Expression[], operators: string[]): Expression {
  const [first, last] = [operands[0] as Expression, operands.at(-1) as Expression];
  return first === last ? first : { kind: "operation", start: first.start, end: last.end, operators, operands };
}
