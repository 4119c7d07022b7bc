import { badInput } from "../errors.js";
import { openProject, type Project, type ProjectOptions } from "../scan/project.js";
import { STRATEGY_NAMES } from "../scan/settings.js";
import { unfinishedWork } from "../transaction/status.js";

/** What every function takes. */
export interface Options extends ProjectOptions {
  /** Hears of files that cannot be read, and of an unfinished migration. By default, `process.emitWarning`. */
  onWarning?: ((message: string) => void) | undefined;
}

/** Callers in plain JavaScript have no compiler to tell them. */
export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw badInput(`${option} is "${value}", and must be one of ${choices.join(", ")}`);
  }
}

/** Reads the project afresh for each call, since the files may have changed since the last. */
export function inProject<Result>(options: Options, query: (project: Project) => Result): Result {
  checkChoice("strategy", options.strategy, STRATEGY_NAMES);
  const warn = options.onWarning ?? ((message: string) => process.emitWarning(message, "PkgtreeWarning"));
  const project = openProject(options);
  const unfinished = unfinishedWork(project.dir);
  if (unfinished) warn(`a migration (${unfinished.title}) has not finished, and the project is half changed`);
  const result = query(project);
  for (const { file, message } of project.problems()) warn(`${file || "."} ${message}`);
  return result;
}
