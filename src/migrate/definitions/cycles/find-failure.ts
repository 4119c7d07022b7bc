import { stronglyConnected } from "../../../graph/traversal.js";
import { type LoadStep, LoadSteps } from "../../../resolve/load-steps.js";
import { ancestryOf, type Module } from "../../../resolve/module.js";
import type { Resolver } from "../../../resolve/resolver.js";
import type { Revision } from "../revision.js";
import { type EarlyName, earlyNames } from "./faults.js";

export interface Fault extends EarlyName {
  /** The file that asks for the name. */
  file: string;
  /** The imports under way, from the half-loaded module to the statement that needs it. */
  steps: LoadStep[];
}

export interface EntryFailure extends Fault {
  /** The file that fails when it is imported first. */
  entry: string;
}

interface Run {
  started: Set<Module>;
  faults: Fault[];
}

/** Plays through the loading of a project from any of its files, past every fault. */
class Loader {
  private readonly steps: LoadSteps;
  /** Most entry points start with the same top package. */
  private readonly afterTop = new Map<string, Run>();

  constructor(private readonly resolver: Resolver) {
    this.steps = new LoadSteps(resolver);
  }

  /** Some files, and the others that share a cycle with one. How a cycle loads depends only on where it is entered. */
  entriesAround(files: readonly string[]): string[] {
    const next = (file: string) =>
      this.steps
        .ofFile(file)
        .flatMap(({ module }) => (module.origin === "project" && module.file?.endsWith(".py") ? [module.file] : []));
    const changed = new Set(files);
    const cycles = stronglyConnected(files, next).filter((members) => members.some((file) => changed.has(file)));
    return [...new Set([...files, ...cycles.flat()])];
  }

  /** Once with every branch taken, and once with none. */
  faultsFrom(entry: string): Fault[] {
    const [top, ...inner] = ancestryOf(this.resolver.moduleAt(entry)) as [Module, ...Module[]];
    return [true, false].flatMap((takesBranches) => {
      const key = `${takesBranches} ${top.file ?? top.name}`;
      const first = this.afterTop.get(key) ?? this.load([top], new Set(), takesBranches);
      this.afterTop.set(key, first);
      return [...first.faults, ...this.load(inner, first.started, takesBranches).faults];
    });
  }

  private load(modules: readonly Module[], earlier: ReadonlySet<Module>, takesBranches: boolean): Run {
    const run: Run = { started: new Set(), faults: [] };
    const frames: { module: Module; steps: readonly LoadStep[]; at: number }[] = [];
    const loading = new Map<Module, (typeof frames)[number]>();
    const enter = (module: Module) => {
      if (module.origin !== "project" || run.started.has(module) || earlier.has(module)) return false;
      const steps = this.steps.ofModule(module).filter(({ isConditional }) => takesBranches || !isConditional);
      run.started.add(module);
      frames.push({ module, steps, at: 0 });
      loading.set(module, frames.at(-1) as (typeof frames)[number]);
      return true;
    };
    const current = ({ steps, at }: (typeof frames)[number]) => steps[at] as LoadStep;
    const progress = (module: Module) => {
      const frame = loading.get(module);
      return frame && current(frame).statement.start;
    };
    for (const module of modules) {
      enter(module);
      for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
        const step = frame.steps[frame.at];
        if (!step) loading.delete(frames.pop()?.module as Module);
        if (!step || enter(step.module)) continue;
        const isLast = frame.steps[frame.at + 1]?.statement !== step.statement;
        const touchesLoading =
          isLast && frame.steps.some((each) => each.statement === step.statement && loading.has(each.module));
        for (const early of touchesLoading ? earlyNames(this.resolver, step.file, step.statement, progress) : []) {
          const steps = frames.slice(frames.findIndex((each) => each.module === early.module)).map(current);
          run.faults.push({ ...early, file: step.file, steps });
        }
        frame.at++;
      }
    }
    return run;
  }
}

const loaders = new WeakMap<Resolver, Loader>();

function loaderOf(resolver: Resolver): Loader {
  const loader = loaders.get(resolver) ?? new Loader(resolver);
  loaders.set(resolver, loader);
  return loader;
}

/** A fault that an entry point has now, and did not have before. */
export function findNewFailure(revision: Revision): EntryFailure | undefined {
  const after = loaderOf(revision.resolver);
  const keyOf = ({ file, name }: Fault) => `${revision.modelOf(file)} ${name}`;
  for (const entry of after.entriesAround(revision.changedFiles.filter((file) => file.endsWith(".py")))) {
    const faults = after.faultsFrom(entry);
    const known = new Set(
      faults.length > 0 ? loaderOf(revision.before).faultsFrom(revision.modelOf(entry)).map(keyOf) : [],
    );
    const fault = faults.find((each) => !known.has(keyOf(each)) && matters(revision, each));
    if (fault) return { ...fault, entry };
  }
  return undefined;
}

/** A star may miss a name that nothing takes from it. */
function matters(revision: Revision, { file, name, steps, module }: Fault): boolean {
  if (steps.at(-1)?.statement.names[0]?.name !== "*") return true;
  const isListed =
    module.file !== undefined && revision.resolver.project.sources.get(module.file).publicNames !== undefined;
  const outline = revision.outline(file);
  return isListed || file.endsWith("__init__.py") || (!outline.variable(name) && outline.globalUsesOf(name).length > 0);
}
