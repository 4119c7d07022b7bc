import { reachableFrom, stronglyConnected } from "../graph/traversal.js";
import { isScript } from "../resolve/importer.js";
import { ancestryOf, type Module } from "../resolve/module.js";
import { hasInit, isTestFile } from "../scan/module-files.js";
import { baseName, joinPath, parentPath } from "../scan/paths.js";
import { kindOf } from "../scan/tree.js";
import { isExecuted } from "./exposure.js";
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

/** Tries each entry point, and then the members of each cycle that works for all of those. */
export function findCycleFailures(context: CheckContext, cycles: readonly string[][]): EntryFailure[] {
  const { resolver, steps } = context;
  const files = context.files.filter(isExecuted);
  const leadToCycle = filesLeadingToRisk(context, files);
  if (leadToCycle.size === 0) return [];
  const matters = (module: Module) => leadToCycle.has(module.file ?? "");
  const rehearsals = [true, false].map((takesBranches) => new Rehearsal(resolver, steps, matters, takesBranches));
  const attempt = (entry: string, isRun: boolean): CycleFailure | undefined => {
    const own = ancestryOf(resolver.moduleAt(entry));
    const before = conftestsOf(context, entry).flatMap((file) => ancestryOf(resolver.moduleAt(file)));
    const modules = [...before, ...(isRun ? own.slice(0, baseName(entry) === "__main__.py" ? -1 : 0) : own)];
    const script = isRun
      ? steps.where(entry, ({ context }) => context.scope !== "function" && !context.typeChecking && !context.lazy)
      : [];
    // It must fail whichever way the branches go.
    const failure = rehearsals[0]?.run(modules, script);
    return failure && rehearsals[1]?.run(modules, script);
  };

  const imported = importedFiles(context, files);
  const failures: EntryFailure[] = [];
  const entries = files.filter(
    (file) => leadToCycle.has(file) || resolver.importsOf(file).some(({ statement }) => statement.context.mainOnly),
  );
  for (const entry of entries) {
    const { name } = resolver.importerOf(entry);
    const isTopPackage = entry.endsWith("__init__.py") && !name.includes(".");
    const standsAlone = baseName(entry) === "__main__.py" || !hasInit(resolver.project.tree, parentPath(entry));
    const isRun = standsAlone && isScript(resolver.project, entry);
    resolver.project.sources.get(entry).release();
    if (!isRun && !isTopPackage && imported.has(entry)) continue;
    const failure = attempt(entry, isRun);
    if (failure) failures.push({ ...failure, entry, isUsed: true });
  }

  const failed = new Set(failures.map(({ file }) => file));
  for (const members of cycles.filter((cycle) => !cycle.some((file) => failed.has(file)))) {
    const tried = members.filter((file) => file.endsWith(".py")).slice(0, MOST_MEMBERS_TRIED);
    const outcomes = tried.flatMap((entry) => {
      const failure = attempt(entry, false);
      return failure && members.includes(failure.file) ? [{ ...failure, entry }] : [];
    });
    if (outcomes[0]) failures.push({ ...outcomes[0], isUsed: outcomes.length === members.length });
  }
  return failures;
}

/** The files that can reach a cycle that may fail. A package's `__init__` is part of every import that passes through it. */
function filesLeadingToRisk(context: CheckContext, files: readonly string[]): Set<string> {
  const { steps, resolver } = context;
  const successors = new Map<string, string[]>();
  const predecessors = new Map<string, string[]>(files.map((file) => [file, []]));
  for (const file of files) {
    const modules = [...ancestryOf(resolver.moduleAt(file)), ...steps.ofFile(file).map(({ module }) => module)];
    const loaded = [
      ...new Set(
        modules.flatMap((module) =>
          module.file !== file && predecessors.has(module.file ?? "") ? (module.file ?? []) : [],
        ),
      ),
    ];
    resolver.project.sources.get(file).release();
    successors.set(file, loaded);
    for (const each of loaded) predecessors.get(each)?.push(file);
  }
  const cyclic = stronglyConnected(files, (file) => successors.get(file) ?? []).filter(({ length }) => length > 1);
  const risky = cyclic.filter((members) => mayFail(context, members));
  return reachableFrom(risky.flat(), (file) => predecessors.get(file) ?? []);
}

/** How a cycle loads depends only on where it is entered, so most are cleared without trying every entry point. */
function mayFail({ steps, resolver }: CheckContext, members: readonly string[]): boolean {
  const files = new Set(members);
  const isMember = ({ file }: Module) => files.has(file ?? "");
  const gates = new Set(members.flatMap((file) => ancestryOf(resolver.moduleAt(file)).find(isMember) ?? []));
  const rehearsal = new Rehearsal(resolver, steps, isMember, true);
  return gates.size > MOST_MEMBERS_TRIED || [...gates].some((gate) => rehearsal.run([gate], []));
}

/** The files that another file imports, in a function or not, and the packages around them. */
function importedFiles({ resolver }: CheckContext, files: readonly string[]): Set<string> {
  const imported = new Set<string>();
  for (const file of files) {
    for (const { target } of resolver.importsOf(file)) {
      for (let at = target.status === "found" ? target.module : undefined; at; at = at.parent) {
        if (at.file !== undefined && at.file !== file) imported.add(at.file);
      }
    }
  }
  return imported;
}

/** pytest loads these before a test, outermost first. */
function conftestsOf({ resolver }: CheckContext, file: string): string[] {
  const parts = isTestFile(file) ? file.split("/") : [];
  return parts
    .map((_, depth) => joinPath(parts.slice(0, depth).join("/"), "conftest.py"))
    .filter((conftest) => conftest !== file && kindOf(resolver.project.tree, conftest) === "file");
}
