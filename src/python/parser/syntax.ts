import type { ImportStatement } from "../lexer/import-statement.js";
import type { Span } from "../source.js";

/*
 * A small syntax tree for Python 2 and 3. It keeps what names, scopes and constants need and no more:
 * operators have no precedence, and compound statements share one shape.
 */

export interface Name extends Span {
  kind: "name";
  name: string;
}

/** One quoted piece of a string. The span is the text between the quotes. */
export interface StringPart extends Span {
  /** In lower case. */
  prefix: string;
  quote: string;
}

/** Adjacent literals, which Python joins. */
export interface StringLiteral extends Span {
  kind: "string";
  parts: StringPart[];
  /** The expressions in an f-string's replacement fields. */
  fields: Expression[];
}

export interface Argument {
  /** A keyword, or `*` or `**`. */
  keyword: string | undefined;
  value: Expression;
}

export interface Call extends Span {
  kind: "call";
  callee: Expression;
  args: Argument[];
}

export interface Parameter {
  name: Name;
  /** How a call passes it: `positional` only by position, `keyword` only by name, `either` both ways. */
  passed: "positional" | "either" | "keyword" | "*" | "**";
  default: Expression | undefined;
  annotation: Expression | undefined;
}

export interface Parameters {
  each: Parameter[];
  names: Name[];
  defaults: Expression[];
  /** The return annotation too. */
  annotations: Expression[];
}

export interface Clause {
  target: Expression;
  iterable: Expression;
  conditions: Expression[];
}

export type Expression =
  | Name
  | StringLiteral
  | Call
  | (Span & { kind: "number"; text: string })
  | (Span & { kind: "attribute"; value: Expression; attribute: Name })
  | (Span & { kind: "subscript"; value: Expression; index: Expression })
  | (Span & { kind: "slice"; bounds: (Expression | undefined)[] })
  | (Span & { kind: "list" | "tuple" | "set"; items: Expression[] })
  | (Span & { kind: "dict"; entries: { key: Expression | undefined; value: Expression }[] })
  /** A flat run of operators, prefix ones and `if`/`else` included, in source order. */
  | (Span & { kind: "operation"; operators: string[]; operands: Expression[] })
  /** `target := value`, or `value as target`. */
  | (Span & { kind: "binding"; target: Expression; value: Expression })
  | (Span & { kind: "lambda"; parameters: Parameters; body: Expression })
  | (Span & { kind: "comprehension"; elements: Expression[]; clauses: Clause[] });

export interface Assignment extends Span {
  kind: "assign";
  targets: Expression[];
  /** `=`, `+=` and so on. */
  operator: string;
  value: Expression | undefined;
  /** For `type X[T: Bound] = ...`, what stands in the brackets. */
  annotation: Expression | undefined;
  typeParameters?: Name[] | undefined;
}

export interface Declaration extends Span {
  kind: "global" | "nonlocal";
  names: Name[];
}

/**
 * One clause: `if`, `else`, `for`, `except`, `case` and the rest follow each other as siblings. A line that does
 * not parse has the keyword `unparsed`, and its dotted names and strings as `values`.
 */
export interface Compound extends Span {
  kind: "compound";
  keyword: string;
  values: Expression[];
  targets: Expression[];
  body: Statement[];
}

export interface Defined extends Span {
  name: Name;
  /** They lie before the span, where they are also statements of their own unless the parse left those out. */
  decorators: readonly Expression[];
  /** Their bounds and defaults are among the annotations or the bases. */
  typeParameters: Name[] | undefined;
  body: Statement[];
}

export type Statement =
  | Assignment
  | Declaration
  | Compound
  | (Span & { kind: "import"; statement: ImportStatement })
  /** `keyword` is `return`, `del`, `print` and the like, `@` for a decorator, or empty. */
  | (Span & { kind: "expression"; keyword: string; values: Expression[] })
  | (Defined & { kind: "def"; parameters: Parameters })
  | (Defined & { kind: "class"; bases: Expression[] });
