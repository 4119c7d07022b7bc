/** What each rule finds, in the order in which they run. This file loads nothing, so that `--help` can show it. */
export const RULE_SUMMARIES = {
  "unresolved-import": "the module is not there",
  "missing-name": "the module has no such name",
  dangling: "a string, setting or command names what is not there",
  "import-cycle": "modules import each other as they load",
  contract: "an import breaks one of the project's contracts",
  "shadowed-module": "a module hides a standard or installed one",
  "duplicate-module": "one file is imported under two names",
  "strategy-dependent": "the import means something else under another strategy",
  "wrong-strategy": "the project looks written for another strategy",
  "path-edit": "a change to sys.path or __path__ cannot be followed",
  "old-name": "a name is used that only a shim keeps alive",
  // Last, since the others may be the first to parse a file.
  "unreadable-file": "a file cannot be read, or is damaged",
} as const;

export type RuleName = keyof typeof RULE_SUMMARIES;
export const RULE_NAMES = Object.keys(RULE_SUMMARIES) as RuleName[];
