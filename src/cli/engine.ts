import { createRequire } from "node:module";

/**
 * For a command that reads a whole project. Node 20 has no quick optimising compiler, and in a run of a second or two
 * its slow one takes a third of all processor time. These make it compile less and later, and collect less often.
 * They also void the bytecode of those of Node's own modules that load afterwards, so they come as late as they can.
 */
export function tuneForShortRun(): void {
  // Other versions have other flags, and complain of unknown ones.
  if (!process.versions.v8.startsWith("11.3.")) return;
  setFlags("--no-turbo-inlining --interrupt-budget=200000 --no-parallel-scavenge --semi-space-growth-factor=16");
}

/** A write takes fingerprints, and `node:crypto` loads several times faster before the tuning than after. */
export function prepareForWriting(): void {
  createRequire(import.meta.url)("node:crypto");
}

/** `node:v8` would load Node's streams, which takes a twentieth of a run. Node 20 still has the deprecated way. */
function setFlags(flags: string): void {
  const legacy = process as unknown as { binding(name: "v8"): { setFlagsFromString(flags: string): void } };
  const { noDeprecation } = process;
  if (!noDeprecation) process.noDeprecation = true;
  legacy.binding("v8").setFlagsFromString(flags);
  if (!noDeprecation) process.noDeprecation = false;
}
