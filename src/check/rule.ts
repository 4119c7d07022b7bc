import type { ImportGraph } from "../graph/graph.js";
import type { LikelyStrategy } from "../graph/likely-strategy.js";
import type { MissingPackages } from "../graph/missing-packages.js";
import type { Branches } from "../resolve/branches.js";
import type { LoadSteps } from "../resolve/load-steps.js";

/** An error is certain to do harm when its line runs. Everything less is a warning. */
export type Severity = "error" | "warning";

/** One import of a cycle. */
export interface ChainLink {
  file: string;
  line: number;
  statement: string;
}

export interface Problem {
  severity: Severity;
  file: string;
  line: number;
  message: string;
  fix: string;
  /** For a cycle: its imports, each leading to the file of the next and the last to that of the first. */
  chain?: ChainLink[];
  /** For a package that is not installed: its first import in each of the other files. */
  also?: { file: string; line: number }[];
}

/** What the rules share, so that none works it out twice. */
export interface CheckContext extends ImportGraph {
  steps: LoadSteps;
  branches: Branches;
  missing: MissingPackages;
  likelyStrategy(): LikelyStrategy | undefined;
  /** Whether the user named the rule, rather than getting it by default. */
  isRequested(rule: string): boolean;
  /** Whether findings in a file will be shown. Rules about the whole project may pass it over. */
  isWanted(file: string): boolean;
  /** Top-level names that were not checked, because there is no environment to look in. */
  unchecked: Set<string>;
}

export type Rule = (context: CheckContext) => Problem[];
