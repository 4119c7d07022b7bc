import { type CheckOptions, type CheckResult, checkProject } from "../check/check.js";
import { inProject, type Options } from "./options.js";

/** Broken and fragile imports. */
export function check(options: Options & CheckOptions = {}): CheckResult {
  return inProject(options, (project) => checkProject(project, options));
}
