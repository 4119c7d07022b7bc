import type { RuleName } from "./rule-names.js";

/** An error is certain to do harm when its line runs. Everything less is a warning. */
export type Severity = "error" | "warning";

export interface Place {
  file: string;
  line: number;
}

/** One import of a chain. */
export interface ChainLink extends Place {
  statement: string;
}

export interface Finding extends Place {
  rule: RuleName;
  severity: Severity;
  message: string;
  fix: string;
  /** Imports, each leading to the file of the next. In a cycle the last leads to the file of the first. */
  chain?: ChainLink[];
  /** For a package that is not installed: its first import in each of the other files. */
  also?: Place[];
  /** The name of the contract that is broken. */
  contract?: string;
}

/** A finding as a rule gives it, with what only the baseline and the summary need. */
export interface Problem extends Omit<Finding, "rule"> {
  /** What tells it from the file's other findings whatever its line: dotted names, `module:name`, or files. */
  about: string[];
  /** Its place is only an example: it is the same finding wherever it shows, and while it is about no more than before. */
  isProjectWide?: boolean;
  /** What may lie behind many findings, and how to mend them all. */
  cause?: string | undefined;
}

export interface RuledProblem extends Problem {
  rule: RuleName;
}

/** What became of one contract. */
export interface ContractVerdict extends Place {
  name: string;
  /** `invalid` where import-linter would stop with an error. */
  verdict: "kept" | "broken" | "invalid" | "not-checked";
  /** Why it was not checked. */
  reason?: string;
}
