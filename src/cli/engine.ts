import { createRequire } from "node:module";

/**
 * For a command that reads a whole project. Node 20 has no quick optimising compiler, and in a run of a second or two
 * its slow one takes a third of all processor time. These make it compile less and later, and collect less often.
 */
export function tuneForShortRun(): void {
  // Other versions have other flags, and complain of unknown ones.
  if (!process.versions.v8.startsWith("11.3.")) return;
  const v8: typeof import("node:v8") = createRequire(import.meta.url)("node:v8");
  v8.setFlagsFromString(
    "--no-turbo-inlining --interrupt-budget=200000 --no-parallel-scavenge --semi-space-growth-factor=8",
  );
}
