import { type CycleFailure, Rehearsal } from "../../../check/rehearsal.js";
import { stronglyConnected } from "../../../graph/traversal.js";
import { LoadSteps } from "../../../resolve/load-steps.js";
import { ancestryOf, type Module } from "../../../resolve/module.js";
import type { Resolver } from "../../../resolve/resolver.js";
import type { Revision } from "../revision.js";

export interface EntryFailure extends CycleFailure {
  /** The file that fails when it is imported first. */
  entry: string;
}

/** Plays through the loading of a project, from any of its files. */
class Stage {
  private readonly steps: LoadSteps;
  private readonly rehearsals: Rehearsal[];

  constructor(private readonly resolver: Resolver) {
    this.steps = new LoadSteps(resolver);
    const isOwn = ({ origin }: Module) => origin === "project";
    this.rehearsals = [true, false].map((takesBranches) => new Rehearsal(resolver, this.steps, isOwn, takesBranches));
  }

  /** Some files, and the others that share a cycle with one. How a cycle loads depends only on where it is entered. */
  entriesAround(files: readonly string[]): string[] {
    const own = (modules: Module[]) =>
      modules.flatMap(({ origin, file }) => (origin === "project" && file?.endsWith(".py") ? [file] : []));
    const next = (file: string) => own(this.steps.ofFile(file).map(({ module }) => module));
    const changed = new Set(files);
    const cycles = stronglyConnected(files, next).filter((members) => members.some((file) => changed.has(file)));
    return [...new Set([...files, ...cycles.flat()])];
  }

  /** One outcome for each way that the branches may go. */
  failuresFrom(entry: string): (CycleFailure | undefined)[] {
    const modules = ancestryOf(this.resolver.moduleAt(entry));
    return this.rehearsals.map((rehearsal) => rehearsal.run(modules, []));
  }
}

const stages = new WeakMap<Resolver, Stage>();

function stageOf(resolver: Resolver): Stage {
  const stage = stages.get(resolver) ?? new Stage(resolver);
  stages.set(resolver, stage);
  return stage;
}

/** An import cycle that fails from an entry point at which it did not before. */
export function findNewFailure(revision: Revision): EntryFailure | undefined {
  const after = stageOf(revision.resolver);
  for (const entry of after.entriesAround(revision.changedFiles.filter((file) => file.endsWith(".py")))) {
    const failures = after.failuresFrom(entry);
    if (!failures.some(Boolean)) continue;
    const earlier = stageOf(revision.before).failuresFrom(revision.modelOf(entry));
    const failure = failures.find(
      (each, index) =>
        each && each.name !== earlier[index]?.name && (!earlier[index] || involvesChange(revision, each)),
    );
    if (failure) return { ...failure, entry };
  }
  return undefined;
}

/** Where loading failed before too, only a failure over a statement that was written now is new. */
function involvesChange(revision: Revision, { file, steps }: CycleFailure): boolean {
  const last = steps.at(-1);
  return (
    last !== undefined &&
    revision.changedFiles.includes(file) &&
    !revision.backward({ file, offset: last.statement.start })
  );
}
