import type { Entry } from "../../formats/list-entries.js";
import { optionalText } from "../../scan/text-file.js";
import type { FileTree } from "../../scan/tree.js";
import { LOGS_BY_NAME } from "../names/logs-by-name.js";

/** A file as a pattern sees it. */
export interface Candidate {
  /** From the selection's base. It starts with `../` for a file outside. */
  path: string;
  module: string | undefined;
}

export type Matcher = (candidate: Candidate) => boolean;

/** One tool's way of writing patterns. */
export interface Dialect {
  spells: "paths" | "modules";
  matcher(pattern: string): Matcher;
  /** The pattern for one file or module. */
  one(key: string): string;
  /** The pattern for all that is in a folder or package. */
  all(key: string): string;
  /** For a tool that takes each pattern only once in a file: another way to write one. */
  respelled?(pattern: string): string;
  /** Whether a later pattern that starts with `!` takes back what earlier ones selected. */
  negates?: boolean;
  /** A regular expression, to which more is added as alternatives. */
  isExpression?: boolean;
}

/** What sets a selection apart from a plain list for Python files. */
export interface Traits {
  /** The files that the tool looks at. */
  concerns?: "python" | "tests" | "loggers" | "all";
  /** That it selects more does no harm. */
  mayGrow?: boolean;
  /** Another entry would change what the setting means, so a difference is only reported. */
  isFixed?: boolean;
  /** The longest pattern that matches decides, and not the last. */
  isRanked?: boolean;
  /** A new entry may give any outcome, as a line of `CODEOWNERS` names any owner. */
  takesOutcomes?: boolean;
  /** Advice that goes with a repair, where a person might prefer another. */
  remark?: string;
}

export interface Pattern extends Entry {
  /** What it gives the files that it matches: owners, codes to ignore. By default they are just selected. */
  outcome?: string;
}

/** The patterns that together decide one thing about a file, such as the `exclude` of one tool. */
export interface Selection extends Traits {
  /** As a person would call it. With its position among those of that name, it identifies a selection in its file. */
  name: string;
  dialect: Dialect;
  /** The folder that paths count from. */
  base: string;
  patterns: Pattern[];
}

export const SELECTED = "selected";
export const UNSELECTED = "";

/** A pattern, ready to be tried. */
export interface Rule {
  text: string;
  outcome: string;
  matches: Matcher;
}

export function ruleOf(dialect: Dialect, text: string, outcome = SELECTED): Rule {
  const isNegated = dialect.negates === true && text.startsWith("!");
  const matches = dialect.matcher(isNegated ? text.slice(1) : text);
  return {
    text,
    outcome: isNegated ? UNSELECTED : outcome,
    matches: dialect.spells === "paths" ? (file) => !file.path.startsWith("../") && matches(file) : matches,
  };
}

export function rulesOf({ dialect, patterns }: Selection): Rule[] {
  return patterns.map(({ text, outcome }) => ruleOf(dialect, text, outcome));
}

export function decidingRule<Item extends Rule>(
  traits: Traits,
  rules: readonly Item[],
  file: Candidate,
): Item | undefined {
  const ordered = traits.isRanked ? rules.toSorted((a, b) => a.text.length - b.text.length) : rules;
  return ordered.findLast(({ matches }) => matches(file));
}

export function outcomeFor(traits: Traits, rules: readonly Rule[], file: Candidate): string {
  return decidingRule(traits, rules, file)?.outcome ?? UNSELECTED;
}

export function isConcerned({ concerns = "python" }: Traits, path: string, tree: FileTree): boolean {
  if (concerns === "all") return true;
  if (concerns === "tests") return /(?:test|check)[^/]*\.py$/.test(path);
  if (concerns === "loggers") return path.endsWith(".py") && LOGS_BY_NAME.test(optionalText(tree, path) ?? "");
  return /\.(?:py[iwx]?|ipynb)$/.test(path);
}

/** A file as it is seen from a selection's base, given with its path in the project. */
export function seenFrom(base: string, file: Candidate): Candidate {
  if (base === ".") return file;
  return { ...file, path: file.path.startsWith(`${base}/`) ? file.path.slice(base.length + 1) : `../${file.path}` };
}
