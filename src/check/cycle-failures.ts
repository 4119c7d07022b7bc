import { reachableFrom, stronglyConnected } from "../graph/traversal.js";
import { isScript } from "../resolve/importer.js";
import { EVERY_BRANCH, NO_BRANCH } from "../resolve/load-steps.js";
import { ancestryOf, type Module } from "../resolve/module.js";
import { hasInit, isTestFile } from "../scan/module-files.js";
import { baseName, joinPath, parentPath } from "../scan/paths.js";
import { kindOf } from "../scan/tree.js";
import { isExecuted } from "./exposure.js";
import { findTooEarly } from "./half-loaded.js";
import { type CycleFailure, Rehearsal } from "./rehearsal.js";
import type { CheckContext } from "./rule.js";

export interface EntryFailure extends CycleFailure {
  /** The file that fails when it is run or imported first. */
  entry: string;
  /** It is an entry point of the project, or the cycle has none and fails from wherever it is entered. */
  isUsed: boolean;
}

/** Bounds the work on a cycle of thousands of modules. */
const MOST_MEMBERS_TRIED = 50;
/** Each entry point may load a whole tangle anew. Beyond these steps, and as many replays of it, the rest go untried. */
const FREE_STEPS = 300_000;
const MOST_REPLAYS = 8;

/** Tries each entry point, and then the members of each cycle that works for all of those. */
export function findCycleFailures(context: CheckContext, cycles: readonly string[][]): EntryFailure[] {
  const files = context.files.filter(isExecuted);
  const { atRisk, leadToRisk } = findRisk(context, files);
  if (atRisk.size === 0) return [];
  const fromEntries = new Trials(context, leadToRisk);
  const failures = entryPoints(context, files, leadToRisk).flatMap(({ entry, isRun }) => {
    const failure = fromEntries.attempt(entry, isRun);
    return failure ? [{ ...failure, entry, isUsed: true }] : [];
  });
  const failed = new Set(failures.map(({ file }) => file));
  const fromMembers = new Trials(context, leadToRisk);
  const untested = cycles.filter((cycle) => atRisk.has(cycle[0] as string) && !cycle.some((file) => failed.has(file)));
  return [...failures, ...untested.flatMap((members) => failureAmong(fromMembers, members) ?? [])];
}

/** Plays entry points through, until it has used up an allowance that grows with the project. */
class Trials {
  private readonly rehearsals: [Rehearsal, Rehearsal];
  private readonly allowance: number;

  constructor(
    private readonly context: CheckContext,
    leadToRisk: ReadonlySet<string>,
  ) {
    const { resolver, steps } = context;
    const matters = (module: Module) => leadToRisk.has(module.file ?? "");
    this.rehearsals = [
      new Rehearsal(resolver, steps, matters, EVERY_BRANCH),
      new Rehearsal(resolver, steps, matters, NO_BRANCH),
    ];
    this.allowance = [...leadToRisk].reduce((sum, file) => sum + MOST_REPLAYS * steps.ofFile(file).length, FREE_STEPS);
  }

  attempt(entry: string, isRun: boolean): CycleFailure | undefined {
    const { resolver, steps } = this.context;
    const [withBranches, without] = this.rehearsals;
    if (withBranches.stepsTaken > this.allowance) return undefined;
    const own = ancestryOf(resolver.moduleAt(entry));
    const before = conftestsOf(this.context, entry).flatMap((file) => ancestryOf(resolver.moduleAt(file)));
    const modules = [...before, ...(isRun ? own.slice(0, baseName(entry) === "__main__.py" ? -1 : 0) : own)];
    const script = isRun
      ? steps.where(entry, ({ context }) => context.scope !== "function" && !context.typeChecking && !context.lazy)
      : [];
    // It must fail whichever way the branches go.
    return withBranches.run(modules, script) && without.run(modules, script);
  }
}

/** Scripts, top packages and the files that nothing imports. Those that are surely used come first. */
function entryPoints(context: CheckContext, files: readonly string[], leadToRisk: ReadonlySet<string>) {
  const { resolver, project } = context;
  const isImported = (file: string) =>
    context.index.importersOf(file).some((other) => other !== file && isExecuted(other));
  const hasMainImports = (file: string) => resolver.importsOf(file).some(({ statement }) => statement.context.mainOnly);
  return files
    .filter((file) => leadToRisk.has(file) || hasMainImports(file))
    .flatMap((entry) => {
      const isTopPackage = entry.endsWith("__init__.py") && !resolver.importerOf(entry).name.includes(".");
      const standsAlone = baseName(entry) === "__main__.py" || !hasInit(project.tree, parentPath(entry));
      const isRun = standsAlone && isScript(project, entry);
      const isSure = isRun || isTopPackage;
      return isSure || !isImported(entry) ? [{ entry, isRun, isSure }] : [];
    })
    .sort((a, b) => Number(b.isSure) - Number(a.isSure));
}

function failureAmong(trials: Trials, members: readonly string[]): EntryFailure | undefined {
  const inside = new Set(members);
  let first: EntryFailure | undefined;
  let failing = 0;
  for (const entry of members.filter((file) => file.endsWith(".py")).slice(0, MOST_MEMBERS_TRIED)) {
    const failure = trials.attempt(entry, false);
    if (!failure || !inside.has(failure.file)) continue;
    first ??= { ...failure, entry, isUsed: false };
    failing++;
    if (members.length > MOST_MEMBERS_TRIED) break;
  }
  return first && { ...first, isUsed: failing === members.length };
}

/** The cycles that may fail, and the files that can reach them. A package's `__init__` is part of every import through it. */
function findRisk(context: CheckContext, files: readonly string[]): { atRisk: Set<string>; leadToRisk: Set<string> } {
  const { steps, resolver } = context;
  const successors = new Map<string, Set<string>>();
  const predecessors = new Map<string, string[]>(files.map((file) => [file, []]));
  for (const file of files) {
    const loaded = new Set<string>();
    const add = ({ file: other = "" }: Module) => other !== file && predecessors.has(other) && loaded.add(other);
    for (let at = resolver.moduleAt(file).parent; at; at = at.parent) add(at);
    for (const { module } of steps.ofFile(file)) add(module);
    resolver.project.sources.get(file).releaseSyntax();
    successors.set(file, loaded);
    for (const each of loaded) predecessors.get(each)?.push(file);
  }
  const cyclic = stronglyConnected(files, (file) => successors.get(file) ?? []).filter(({ length }) => length > 1);
  const atRisk = new Set(cyclic.filter((members) => mayFail(context, members)).flat());
  return { atRisk, leadToRisk: reachableFrom(atRisk, (file) => predecessors.get(file) ?? []) };
}

/** How a cycle loads depends only on where it is entered, so most are cleared without trying every entry point. */
function mayFail(context: CheckContext, members: readonly string[]): boolean {
  const { steps, resolver } = context;
  const files = new Set(members);
  const isMember = ({ file }: Module) => files.has(file ?? "");
  const gates = new Set(members.flatMap((file) => ancestryOf(resolver.moduleAt(file)).find(isMember) ?? []));
  if (gates.size > MOST_REPLAYS && !failsAtWorst(context, members, isMember)) return false;
  const rehearsal = new Rehearsal(resolver, steps, isMember, EVERY_BRANCH);
  return gates.size > MOST_MEMBERS_TRIED || [...gates].some((gate) => rehearsal.run([gate], []));
}

/** Whether any import would fail if every member were waiting at its first import of another. It takes one pass. */
function failsAtWorst(
  { steps, resolver }: CheckContext,
  members: readonly string[],
  isMember: (module: Module) => boolean,
) {
  const inward = new Map(members.map((file) => [file, steps.ofFile(file).filter(({ module }) => isMember(module))]));
  const progress = ({ file }: Module) => inward.get(file ?? "")?.[0]?.statement.start;
  return [...inward].some(([file, taken]) =>
    taken.some(
      ({ statement }, at) =>
        statement !== taken[at - 1]?.statement && findTooEarly(resolver, file, statement, progress),
    ),
  );
}

/** pytest loads these before a test, outermost first. */
function conftestsOf({ resolver }: CheckContext, file: string): string[] {
  const parts = isTestFile(file) ? file.split("/") : [];
  return parts
    .map((_, depth) => joinPath(parts.slice(0, depth).join("/"), "conftest.py"))
    .filter((conftest) => conftest !== file && kindOf(resolver.project.tree, conftest) === "file");
}
