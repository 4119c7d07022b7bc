import type { RuledProblem } from "../finding.js";
import type { Entry } from "./baseline-file.js";

export interface Comparison {
  /** The findings that no entry accepts. */
  fresh: RuledProblem[];
  /** The entries that accept no finding. */
  unused: Entry[];
}

export function entryOf({ rule, severity, file, contract, about, isProjectWide }: RuledProblem): Entry {
  return { ...(!isProjectWide && { file }), rule, severity, ...(contract !== undefined && { contract }), about };
}

/**
 * An entry with a file accepts one finding that is about the same things. One without accepts any that is about no
 * more than it, so that a tangle may shrink or fall apart. An error is never accepted for having been a warning.
 */
export function compareWithBaseline(problems: readonly RuledProblem[], entries: readonly Entry[]): Comparison {
  const candidates = new Map<string, Entry[]>();
  for (const entry of entries) {
    for (const key of keysOf(entry)) candidates.get(key)?.push(entry) ?? candidates.set(key, [entry]);
  }
  const used = new Set<Entry>();
  const take = (problem: RuledProblem, severity: string) => {
    const wanted = entryOf(problem);
    const [first, ...rest] = keysOf(wanted).map((key) => candidates.get(key) ?? []);
    const fits = (entry: Entry) =>
      problem.isProjectWide ? rest.every((others) => others.includes(entry)) : !used.has(entry);
    const entry = first?.find((each) => each.severity === severity && fits(each));
    return entry && used.add(entry);
  };
  const fresh = problems
    .filter((problem) => !take(problem, problem.severity))
    .filter((problem) => problem.severity === "error" || !take(problem, "error"));
  return { fresh, unused: entries.filter((entry) => !used.has(entry)) };
}

function keysOf({ file, rule, contract, about }: Entry): string[] {
  const subjects = file === undefined && about.length > 0 ? about : [about];
  return subjects.map((subject) => JSON.stringify([file, rule, contract, subject]));
}
