import type { Call } from "../../python/parser/syntax.js";
import type { Span } from "../../python/source.js";
import type { Evidence } from "../reference.js";
import type { Place } from "../values/code.js";
import type { ComposedText } from "../values/composed-text.js";
import type { Ending } from "../values/trail.js";
import type { Reached } from "./dotted-name.js";
import type { StringRole } from "./landmarks.js";

export type StringEnding = Ending<StringRole>;

/** What takes a name: a known position, or one of the uses that only a flow or a context shows. */
export type NameRole = StringRole | "compared" | "top-name" | "pickle" | "prose";

/** A string expression, which may be composed of several. */
export interface Composed extends Place {
  text: ComposedText;
}

/** Why a string is taken for a name. */
export interface Grounds {
  evidence: Evidence;
  role: NameRole;
  /** The known position to which it flows. */
  use?: (Place & { call: Call | undefined }) | undefined;
  /** It is certain unless a string that stays could be where its text comes from, whole or as a part. */
  unlessEchoed?: "whole" | "part" | undefined;
  /** It is likely, and is compared or handed to other code. */
  isPassedOn?: boolean;
  /** It is a name only if a certain one has its text, and meets it. `field` is the attribute that it is compared with. */
  awaitsTwin?: { field: string | undefined } | undefined;
}

/** A dotted name in a Python string. */
export interface StringName extends Composed, Grounds, Reached {
  /** Where in the text it is written. */
  span: Span;
  /** Absolute, and with dots only. */
  name: string;
  /** What is put before the string on its way, and the package from which the dots of the two then count. `level` is that of `__import__`. */
  counted?: { prefix: string; anchor: ComposedText | undefined; level?: number } | undefined;
  /** A dot follows, and then a component that only the running program knows. */
  isOpen: boolean;
}

/** Python or a command line in a string. */
export interface StringCode extends Composed {
  /** Of a `fragment`, such as a line that a generator puts together, only the calls that import are understood. */
  language: "python" | "fragment" | "shell";
  evidence: Evidence;
}

export function isPosition(
  ending: StringEnding,
  ...roles: StringRole[]
): ending is Extract<StringEnding, { kind: "position" }> {
  return ending.kind === "position" && roles.includes(ending.role);
}
