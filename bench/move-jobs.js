// The same move by each tool, on a fresh copy of Django, with a check that the move was made.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pkgtree, python } from "./measure.js";
import { corpus, scratch } from "./workspace.js";

const OLD_IMPORT = /^\s*(?:from|import) django\.utils\.functional\b/m;

function filesMatching(folder, pattern) {
  const files = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".py"));
  return files.filter((path) => pattern.test(readFileSync(join(folder, path), "utf8")));
}

/** After a run, the job's `missed` lists the files that still import the old name. */
function onFreshCopy(jobIn) {
  const folder = scratch("move");
  const job = {
    ...jobIn(folder),
    prepare() {
      scratch("move", corpus("django"));
      // Otherwise a tool that flushes its own writes would pay for writing the copy too.
      execFileSync("sync");
    },
    check() {
      assert(existsSync(join(folder, "django/base/functional.py")), "the module was not moved");
      assert(filesMatching(folder, /django\.base\b/).length > 50, "the imports were not rewritten");
      job.missed = filesMatching(folder, OLD_IMPORT);
    },
  };
  return job;
}

export function ourMove() {
  const move = "django.utils.functional=django.base.functional";
  return onFreshCopy((folder) => pkgtree(folder, "migrate", "--move", move, "--write"));
}

export function peerMove(script) {
  return onFreshCopy((folder) => python(folder, script, "django.utils.functional", "django.base"));
}
