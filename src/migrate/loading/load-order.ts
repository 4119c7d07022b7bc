import { EVERY_BRANCH, type LoadStep, type LoadSteps } from "../../resolve/load-steps.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";

/** A fresh interpreter, as far as which of the project's files it has run, and in what order. */
export class LoadOrder {
  /** The files in the order in which they finish. */
  readonly finished: string[] = [];
  /** The modules that were asked for while they were still loading, each as `importer imported`. */
  readonly reentries = new Set<string>();

  constructor(
    private readonly steps: LoadSteps,
    private readonly isTaken = EVERY_BRANCH,
    private readonly started = new Set<Module>(),
    private readonly loading = new Set<Module>(),
  ) {}

  /** Goes on from here, with a record of its own. */
  fork(): LoadOrder {
    return new LoadOrder(this.steps, this.isTaken, new Set(this.started), new Set(this.loading));
  }

  /** Imports the modules in turn, and stops short at the first step that `stopsAt` picks. */
  load(modules: readonly Module[], stopsAt?: (step: LoadStep) => boolean): this {
    const frames: { module: Module; steps: Iterator<LoadStep> }[] = [];
    const enter = (module: Module, importer: string) => {
      if (this.loading.has(module)) this.reentries.add(`${importer} ${module.file}`);
      if (module.origin !== "project" || this.started.has(module)) return;
      this.started.add(module);
      this.loading.add(module);
      frames.push({ module, steps: this.steps.ofModule(module).filter(this.isTaken).values() });
    };
    for (const module of modules) {
      enter(module, "");
      for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
        const { done, value } = frame.steps.next();
        if (!done && stopsAt?.(value)) return this;
        if (!done) enter(value.module, value.file);
        else {
          frames.pop();
          this.loading.delete(frame.module);
          const file = sourceFileOf(frame.module);
          if (file?.endsWith(".py")) this.finished.push(file);
        }
      }
    }
    return this;
  }
}
