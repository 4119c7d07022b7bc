import type { Call, Expression } from "../../python/parser/syntax.js";
import type { Source } from "../../python/source.js";
import type { Module } from "../../resolve/module.js";
import type { Definition } from "./bindings.js";
import type { Operand, PathValue } from "./path-value.js";

export type Value =
  | PathValue
  /** Something built in or from outside the project, by its dotted name. */
  | { kind: "symbol"; name: string }
  | { kind: "module"; module: Module }
  /** A function or class. `isBound` if a call passes no `self`. */
  | { kind: "definition"; definition: Definition; frame: Frame; isBound: boolean }
  /** A list or tuple. */
  | { kind: "items"; items: Operand[] };

/** Evaluates the expressions of one file, perhaps inside a call whose arguments are known. It runs nothing. */
export interface Frame {
  readonly file: string;
  readonly source: Source;
  /** False inside a call. */
  readonly isOutermost: boolean;
  evaluate(node: Expression | undefined): Value | undefined;
  path(node: Expression | undefined): PathValue | undefined;
  /** The whole text of a string that is known. */
  text(node: Expression | undefined): string | undefined;
  collection(node: Expression | undefined): Value | undefined;
  operands(nodes: readonly Expression[]): Operand[];
  moduleNamedBy(node: Expression | undefined): Module | undefined;
  /** The frame of a call to the function that starts at an offset. */
  within(start: number, parameters: ReadonlyMap<string, Value | undefined>): Frame;
}

/** The positional arguments of a call, with the starred ones spread. */
export function argumentsOf(frame: Frame, { args }: Call): Operand[] {
  const positional = args.filter(({ keyword }) => keyword === undefined || keyword === "*");
  return frame.operands(positional.map(({ value }) => value)).flatMap((operand, index) => {
    if (positional[index]?.keyword !== "*") return [operand];
    const spread = frame.evaluate(operand.node);
    return spread?.kind === "items" ? spread.items : [{ ...operand, value: undefined, isOwn: false }];
  });
}
