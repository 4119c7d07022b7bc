import type { CycleFailure } from "../../check/rehearsal.js";
import { loadEdgesOf } from "../../graph/load-edges.js";
import { stronglyConnected } from "../../graph/traversal.js";
import type { ImportStatement } from "../../python/lexer/import-statement.js";
import { leafName, lineage, parentName } from "../../python/names.js";
import { boundName } from "../../python/outline/outline.js";
import type { LoadStep } from "../../resolve/load-steps.js";
import { ancestryOf, sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { isInitFile } from "../../scan/module-files.js";
import { scanProject } from "../../scan/scan.js";
import { withContents } from "../../transaction/amend.js";
import type { ChangeSet } from "../../transaction/change-set.js";
import { ModuleNames } from "../definitions/addresses.js";
import { defer, deferralOf } from "../definitions/cycles/defer.js";
import { Revision } from "../definitions/revision.js";
import { type FirstImport, firstImportIn } from "../loading/first-import.js";
import type { ModuleMap } from "../moves/module-map.js";
import { PlannedTree } from "../moves/planned-tree.js";
import type { Note } from "../note.js";
import type { Guarantee } from "./guarantee.js";

/** Bounds the work on a cycle of thousands of modules. */
const MOST_ENTRIES = 200;

/**
 * Importing a module runs the `__init__` of each package around it first, and a move changes which those are.
 * A cycle that then fails is broken by moving an import into the functions that use it, or else listed.
 */
export const keepCyclesWorking: Guarantee = (map, changes) => {
  const inits = initsConcerned(map, changes);
  if (inits.length === 0) return { changes, notes: [], proved: {} };
  const { tree } = map.before.project;
  const planned = new PlannedTree(tree, changes);
  const oldPath = (path: string) => planned.origins.get(path) ?? path;
  const revision = new Revision(map.resolverOver(planned));
  const failedBefore = firstImportIn(map.before);
  const notes = new Map<string, Note>();
  let failsNow: FirstImport = firstImportIn(revision.resolver);
  for (const entry of entriesAround(revision.resolver, inits)) {
    let failure = failsNow(entry);
    if (failure && failedBefore(oldPath(entry))) continue;
    while (failure && breakCycle(revision, failure)) {
      failsNow = firstImportIn(revision.resolver);
      failure = failsNow(entry);
    }
    const note = failure && describe(map.before, revision.resolver, entry, failure, oldPath);
    if (note && !notes.has(`${note.file}:${note.line}`)) notes.set(`${note.file}:${note.line}`, note);
  }
  const contents = revision.changedFiles.map((file) => [file, revision.resolver.project.tree.read(file)] as const);
  return { changes: withContents(tree, changes, new Map(contents)), notes: [...notes.values()], proved: {} };
};

/** By their paths afterwards: those that a module enters or leaves, and those that gain an import. */
function initsConcerned(map: ModuleMap, changes: ChangeSet): string[] {
  const { before, relocation } = map;
  const crossed = relocation.rules.flatMap(({ module, to }) => {
    const was = ancestryOf(module).slice(0, -1);
    const is = lineage(parentName(to)).flatMap((name) => map.moduleNamed(name) ?? []);
    return [...was, ...is].filter((outer) => was.includes(outer) !== is.includes(outer)).map(sourceFileOf);
  });
  const left = new Set(relocation.rules.map(({ module }) => module.parent?.file));
  const gaining = changes.files.flatMap((change) => {
    if (change.kind !== "edit" || !left.has(change.path)) return [];
    return change.after.toString().split("import ").length > change.before.toString().split("import ").length
      ? change.path
      : [];
  });
  const importing = crossed.filter((file) => file !== undefined && before.project.sources.get(file).imports.length > 0);
  return [...new Set([...importing, ...gaining])].map((file) => relocation.newPath(file as string));
}

/** How a cycle loads depends only on where it is entered. A module counts as importing the packages around it. */
function entriesAround(resolver: Resolver, inits: readonly string[]): string[] {
  const next = (file: string) => [
    ...ancestryOf(resolver.moduleAt(file)).flatMap((outer) => sourceFileOf(outer) ?? []),
    ...loadEdgesOf(resolver, file).map(({ imported }) => imported),
  ];
  const cycles = stronglyConnected(inits, next).filter((files) => files.some((file) => inits.includes(file)));
  const members = cycles
    .filter(({ length }) => length > 1)
    .flat()
    .filter((file) => file.endsWith(".py"))
    .sort();
  // Whatever is imported from inside a package of the cycle enters it at that package.
  const isGate = (file: string) =>
    !ancestryOf(resolver.moduleAt(file)).some((outer) => outer.file !== file && members.includes(outer.file ?? ""));
  const rest = members.filter((file) => !isGate(file));
  return [...members.filter(isGate), ...rest].slice(0, MOST_ENTRIES);
}

/** Defers the import of the cycle that the fewest functions use. */
function breakCycle(revision: Revision, { steps }: CycleFailure): boolean {
  const remedies = steps.flatMap(({ file, statement }) => {
    const outline = revision.outline(file);
    if (isInitFile(file) || statement.context.scope !== "module" || statement.context.conditional) return [];
    const deferrals = statement.names.flatMap((name) => deferralOf(outline, { statement, name }) ?? []);
    if (deferrals.length < statement.names.length || isOffered(revision.resolver, file, statement)) return [];
    return { outline, deferrals, cost: new Set(deferrals.flatMap(({ bodies }) => [...bodies])).size };
  });
  const [best] = remedies.sort((a, b) => a.cost - b.cost);
  if (best) defer(revision, new ModuleNames(revision.resolver), best.outline, best.deferrals);
  return best !== undefined;
}

/** Whether other code may reach what the statement binds through this module: by importing it, or in a `patch`. */
function isOffered(resolver: Resolver, file: string, statement: ImportStatement): boolean {
  const { sources } = resolver.project;
  const module = resolver.moduleAt(file);
  const names = statement.names.map(boundName);
  const dotted = names.map((name) => `${leafName(module.name)}.${name}`);
  const takes = (importer: string) =>
    resolver
      .importsOf(importer)
      .some(
        ({ name, target }) =>
          target.status === "found" && target.from === module && [...names, "*"].includes(name.name),
      );
  return (
    names.some((name) => sources.get(file).publicNames?.names.has(name)) ||
    scanProject(resolver.project).sources.some(
      (other) =>
        other !== file && (takes(other) || dotted.some((text) => sources.get(other).source.bytes.includes(text))),
    )
  );
}

function describe(
  before: Resolver,
  after: Resolver,
  entry: string,
  { steps, module, name }: CycleFailure,
  oldPath: (path: string) => string,
): Note {
  const step = steps.find(({ file }) => isInitFile(file)) ?? (steps.at(-1) as LoadStep);
  const file = oldPath(step.file);
  const bound = step.statement.names.map(boundName);
  const old = before.project.sources
    .get(file)
    .imports.find(({ names }) => names.some((each) => bound.includes(boundName(each))));
  const cycle = [...steps.map((each) => each.file), module.file].join(" -> ");
  return {
    kind: "new-cycle",
    file,
    line: old?.line ?? 1,
    message: `"import ${after.importerOf(entry).name}" will fail in a new cycle, which needs ${name} before ${module.name} has it: ${cycle}`,
    advice: `move one of these imports into the function that needs it, or ${name} to a module that both can import`,
  };
}
