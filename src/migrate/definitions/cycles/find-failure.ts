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

  private readonly faults = new Map<string, Fault[]>();

  constructor(private readonly resolver: Resolver) {
    this.steps = new LoadSteps(resolver);
  }

  /** The cycles among all that some files load. How one loads depends only on where it is entered. */
  cyclesBelow(files: readonly string[]): string[][] {
    const next = (file: string) =>
      [...ancestryOf(this.resolver.moduleAt(file)), ...this.steps.ofFile(file).map(({ module }) => module)].flatMap(
        (module) => (module.origin === "project" && module.file?.endsWith(".py") ? [module.file] : []),
      );
    return stronglyConnected(files, next).filter(({ length }) => length > 1);
  }

  /** Once with every branch taken, and once with none. */
  faultsFrom(entry: string): Fault[] {
    const faults = this.faults.get(entry) ?? this.rehearse(entry);
    this.faults.set(entry, faults);
    return faults;
  }

  private rehearse(entry: string): Fault[] {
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
    const progress = () => new Map(frames.map((frame) => [frame.module, current(frame).statement.start]));
    for (const module of modules) {
      enter(module);
      for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
        const step = frame.steps[frame.at];
        if (!step) loading.delete(frames.pop()?.module as Module);
        if (!step || enter(step.module)) continue;
        const isLast = frame.steps[frame.at + 1]?.statement !== step.statement;
        const touchesLoading =
          isLast && frame.steps.some((each) => each.statement === step.statement && loading.has(each.module));
        for (const early of touchesLoading ? earlyNames(this.resolver, step.file, step.statement, progress()) : []) {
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

/** A fault that an entry point has now, and did not have before. Every import that has changed leads to one of `homes`. */
export function findNewFailure(revision: Revision, homes: ReadonlySet<string>): EntryFailure | undefined {
  const after = loaderOf(revision.resolver);
  const isRun = (file: string) => !file.endsWith(".pyi");
  const members = after.cyclesBelow([...homes].filter(isRun)).flat();
  // What loads well from wherever it is entered cannot trouble those who import it.
  if (members.every((member) => after.faultsFrom(member).length === 0)) return undefined;
  const keyOf = ({ file, name }: Fault) => `${revision.modelOf(file)} ${name}`;
  for (const entry of new Set([...[...homes, ...revision.changedFiles].filter(isRun), ...members])) {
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
