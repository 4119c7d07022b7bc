import type { Call, Expression, Statement } from "../../python/parser/syntax.js";
import type { Code, Place } from "./code.js";
import type { CodeBase } from "./code-base.js";
import type { Composer } from "./compose.js";
import type { Meanings } from "./meanings.js";
import type { Shape } from "./shape.js";

/** An expression whose value holds the string that is followed. */
export interface Carrier extends Place {
  shape: Shape;
  /** The calls through which it entered functions, innermost last. A `return` leads back to that one alone. */
  calls: readonly Place[];
  /** The dotted name that has been put before the string, or a hole for any other text. */
  prefix: string;
  /** The string, for as long as nothing has been added to it. */
  text: string | undefined;
  /** How it was split, if it was: only its first component is left, or all but its last. */
  cut: "top" | "parent" | undefined;
  /** It is another value, which was only compared with the string. */
  isAlike: boolean;
}

/** What becomes of a string at the end of one of its ways. */
export type Ending<Role> = { at: Carrier } & (
  | { kind: "position"; role: Role; call: Call | undefined }
  /** With another value, or as a key with those of a container. */
  | { kind: "compared"; other: Expression | undefined }
  /** It becomes part of a longer string, behind this text. */
  | { kind: "composed"; before: string }
  /** It is given to a library, or to code that cannot be found, under these names. */
  | { kind: "escaped"; names: string }
  /** The standard library takes it, for something other than a name. */
  | { kind: "consumed" }
  /** There were too many ways to follow. */
  | { kind: "lost" }
);

/** Where a value may stand: as part of an expression or statement, or stored in a target. */
export type Position<Role> = { role: Role; call?: Call | undefined; goesOn?: boolean };

export interface Landmarks<Role> {
  under(at: Carrier, parent: Expression | Statement, isLoose: boolean): Position<Role> | undefined;
  inTarget(at: Carrier, code: Code, target: Expression): Position<Role> | undefined;
}

export interface Manner {
  /** Attributes, keys and methods are matched by name alone. That is for a string whose spelling already says much. */
  isLoose: boolean;
  /** It lies in parsed data, whose lists are not in its shape, and passes through any reader. */
  isData?: boolean;
}

/** One search under way, as each kind of step sees it. */
export interface Trail extends Manner {
  readonly base: CodeBase;
  readonly meanings: Meanings;
  readonly composer: Composer;
  /** The value goes on to another expression. Nothing happens for an undefined shape. */
  go(from: Carrier, node: Expression, shape: Shape | undefined, changes?: Partial<Carrier>): void;
  end(ending: Ending<never>): void;
  /** True if the target is a known position, where the way ends. */
  endsIn(at: Carrier, code: Code, target: Expression): boolean;
  /** False if this was asked before. */
  isFirst(key: string): boolean;
}
