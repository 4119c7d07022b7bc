import { type CycleFailure, Rehearsal } from "../../check/rehearsal.js";
import { EVERY_BRANCH, LoadSteps } from "../../resolve/load-steps.js";
import { ancestryOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";

/** How a cycle fails if a file is the first that a fresh interpreter imports. */
export type FirstImport = (file: string) => CycleFailure | undefined;

export function firstImportIn(resolver: Resolver, world = EVERY_BRANCH): FirstImport {
  const rehearsal = new Rehearsal(resolver, new LoadSteps(resolver), ({ origin }) => origin === "project", world);
  return (file) => rehearsal.run(ancestryOf(resolver.moduleAt(file)), []);
}
