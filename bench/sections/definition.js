import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inTurn, pkgtree, python } from "../measure.js";
import { timingTable } from "../report.js";
import { corpus, scratch } from "../workspace.js";

export const title = "Moving a class in Django";

const [MODULE, NAME, NEW_MODULE] = ["django.utils.functional", "cached_property", "django.utils.caching"];

function onFreshCopy(jobIn) {
  const folder = scratch("move");
  const text = (module) => readFileSync(join(folder, `${module.replaceAll(".", "/")}.py`), "utf8");
  return {
    ...jobIn(folder),
    prepare() {
      scratch("move", corpus("django"));
      execFileSync("sync");
    },
    check() {
      assert(text(NEW_MODULE).includes(`class ${NAME}`) && !text(MODULE).includes(`class ${NAME}`), "it was not moved");
      assert(text("django.db.models.options").includes("utils.caching"), "the imports were not rewritten");
    },
  };
}

export function run(runs = 3) {
  const jobs = [
    onFreshCopy((folder) => pkgtree(folder, "migrate", "--move", `${MODULE}:${NAME}=${NEW_MODULE}`, "--write")),
    onFreshCopy((folder) => python(folder, "rope_move_definition.py", MODULE, NAME, NEW_MODULE)),
  ];
  const [ours, theirs] = inTurn(jobs, runs, { warmUp: false });
  const work = `\`${NAME}\` to a new module, against rope`;
  return timingTable([{ work, ours, theirs, target: "≤ 0.05×", passes: (ratio) => ratio <= 0.05 }]);
}
