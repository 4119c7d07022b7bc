import type { ImportStatement } from "../python/lexer/import-statement.js";
import type { LoadStep, LoadSteps, World } from "../resolve/load-steps.js";
import type { Module } from "../resolve/module.js";
import type { ResolvedImport, Resolver } from "../resolve/resolver.js";
import { findTooEarly, type TooEarly } from "./half-loaded.js";

export interface CycleFailure extends TooEarly {
  file: string;
  /** The imports under way, from the half-loaded module to the statement that needs it. */
  steps: LoadStep[];
  /** Those that led to the half-loaded module. */
  approach: LoadStep[];
}

interface Frame {
  module: Module;
  steps: readonly LoadStep[];
  /** The index of the step being carried out. */
  at: number;
  /** The statement has asked for a module that is still loading. */
  touchesLoading: boolean;
}

/** Plays through the loading of modules as the interpreter would, to see whether a cycle fails. */
export class Rehearsal {
  stepsTaken = 0;
  private readonly met = new Set<ImportStatement>();
  private readonly risks = new Map<ImportStatement, boolean>();
  /** What loading each top package leaves loaded. Most entry points start with one, and need not repeat it. */
  private readonly afterPackage = new Map<Module, { loaded: Set<Module>; failure: CycleFailure | undefined }>();

  constructor(
    private readonly resolver: Resolver,
    private readonly loadSteps: LoadSteps,
    /** Only modules from which a cycle can be reached are worth entering. */
    private readonly matters: (module: Module) => boolean,
    private readonly isTaken: World,
  ) {}

  /** Imports some modules in a fresh interpreter, then runs the imports of a script. */
  run(modules: readonly Module[], script: readonly LoadStep[]): CycleFailure | undefined {
    const asked = [
      ...modules,
      ...script.filter((step) => this.isTaken(step) && !step.statement.context.guarded).map(({ module }) => module),
    ].filter(this.matters);
    const [first] = asked;
    if (first?.kind !== "package") return this.load(asked, new Set(), new Set());
    let start = this.afterPackage.get(first);
    if (!start) {
      const loaded = new Set<Module>();
      start = { loaded, failure: this.load([first], loaded, new Set()) };
      this.afterPackage.set(first, start);
    }
    return start.failure ?? this.load(asked, new Set(), start.loaded);
  }

  /** An import of modules alone that works even when every module has only just started need not be looked at again. */
  private mayFail({ file, statement }: LoadStep): boolean {
    // That costs more than a look at the state in hand, so it is worked out only for an import that comes up again.
    if (this.met.size < this.met.add(statement).size) return true;
    const atWorst = (module: Module) =>
      this.loadSteps.ofModule(module).find((step) => this.matters(step.module))?.statement.start;
    const takesNames = ({ statement: other, target }: ResolvedImport) =>
      other === statement && target.status === "found" && !target.isModule;
    const may =
      this.risks.get(statement) ??
      (this.resolver.importsOf(file).some(takesNames) ||
        findTooEarly(this.resolver, file, statement, atWorst) !== undefined);
    this.risks.set(statement, may);
    return may;
  }

  private load(asked: readonly Module[], started: Set<Module>, earlier: ReadonlySet<Module>): CycleFailure | undefined {
    const frames: Frame[] = [];
    const loading = new Map<Module, Frame>();
    const enter = (module: Module) => {
      if (started.has(module) || earlier.has(module) || !this.matters(module)) return false;
      const frame = { module, steps: this.loadSteps.ofModule(module), at: 0, touchesLoading: false };
      started.add(module);
      loading.set(module, frame);
      frames.push(frame);
      return true;
    };
    const current = (frame: Frame) => frame.steps[frame.at] as LoadStep;
    const progress = (module: Module) => {
      const frame = loading.get(module);
      return frame && current(frame).statement.start;
    };

    for (const module of asked) {
      enter(module);
      for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
        const step = frame.steps[frame.at];
        if (!step) {
          loading.delete(frames.pop()?.module as Module);
          continue;
        }
        if (this.isTaken(step) && enter(step.module)) continue;
        frame.touchesLoading ||= loading.has(step.module);
        if (frame.steps[frame.at + 1]?.statement !== step.statement) {
          const tooEarly =
            frame.touchesLoading && !step.isConditional && this.mayFail(step)
              ? findTooEarly(this.resolver, step.file, step.statement, progress)
              : undefined;
          const underWay = tooEarly ? frames.map(current) : [];
          this.stepsTaken += underWay.length;
          if (tooEarly && !underWay.some(({ statement }) => isCaught(statement))) {
            const head = frames.indexOf(loading.get(tooEarly.module) as Frame);
            return { ...tooEarly, file: step.file, steps: underWay.slice(head), approach: underWay.slice(0, head) };
          }
          frame.touchesLoading = false;
        }
        frame.at++;
        this.stepsTaken++;
      }
    }
    return undefined;
  }
}

function isCaught({ context }: ImportStatement): boolean {
  return context.guarded || context.inTry;
}
