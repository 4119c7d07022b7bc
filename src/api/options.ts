import { badInput } from "../errors.js";
import { openProject, type Project, type ProjectOptions } from "../scan/project.js";
import { findProjectDir } from "../scan/project-folder.js";
import { STRATEGY_NAMES } from "../scan/settings.js";
import type { Problem } from "../scan/sources.js";
import { unfinishedWork } from "../transaction/status.js";

export { findProjectDir } from "../scan/project-folder.js";
export { STRATEGY_NAMES, type StrategyName } from "../scan/settings.js";

/** What every function takes. */
export interface Options extends ProjectOptions {
  /** Hears of files that cannot be read, and of an unfinished migration. By default, `process.emitWarning`. */
  onWarning?: ((message: string) => void) | undefined;
  /** Hears of an unfinished migration, in place of `onWarning`. */
  onUnfinished?: ((work: { title: string; running: boolean }) => void) | undefined;
  /** Hears of each file that cannot be read, in place of `onWarning`. */
  onUnreadable?: ((problem: Problem) => void) | undefined;
  /** Called once, as the reading of modules begins. */
  onReading?: (() => void) | undefined;
}

/** Callers in plain JavaScript have no compiler to tell them. */
export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw badInput(`${option} is "${value}", and must be one of ${choices.join(", ")}`);
  }
}

/** Reads the project afresh for each call, since the files may have changed since the last. */
export function inProject<Result>(options: Options, query: (project: Project) => Result): Result {
  const project = open(options);
  const result = query(project);
  warnOfUnreadable(project, options);
  return result;
}

/** For a query that does not fit `inProject`, which must then call `warnOfUnreadable` itself. */
export function open(options: Options): Project {
  checkChoice("strategy", options.strategy, STRATEGY_NAMES);
  const directory = findProjectDir(options.directory);
  const unfinished = unfinishedWork(directory);
  if (unfinished && options.onUnfinished) options.onUnfinished(unfinished);
  else if (unfinished) {
    warn(options, `a migration (${unfinished.title}) has not finished, and the project is half changed`);
  }
  const project = openProject({ ...options, directory });
  project.sources.whenReading(options.onReading);
  return project;
}

export function warnOfUnreadable(project: Project, options: Options): void {
  for (const problem of project.problems()) {
    if (options.onUnreadable) options.onUnreadable(problem);
    else warn(options, `${problem.file || "."} ${problem.message}`);
  }
}

function warn({ onWarning }: Options, message: string): void {
  if (onWarning) onWarning(message);
  else process.emitWarning(message, "PkgtreeWarning");
}
