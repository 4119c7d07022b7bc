import { type CheckOptions, type CheckResult, checkProject } from "../check/check.js";
import { inProject, type Options } from "./options.js";

export type { CheckResult };

/** Broken and fragile imports, stale references and broken contracts. */
export function check(options: Options & CheckOptions = {}): CheckResult {
  return inProject(options, (project) => checkProject(project, options));
}
