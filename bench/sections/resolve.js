import assert from "node:assert/strict";
import { inTurn, pkgtree } from "../measure.js";
import { timingTable } from "../report.js";
import { corpus } from "../workspace.js";

export const title = "One lookup";

export function run(runs = 31) {
  const folder = corpus("large");
  const lookup = {
    ...pkgtree(folder, "resolve", "django.utils.functional", "--from", "django/db/models/query.py"),
    check: (output) => assert.match(output, /django\/utils\/functional\.py/),
  };
  const [ours, theirs] = inTurn([lookup, { command: [process.execPath, "-e", "0"], folder }], runs);
  const work = "`resolve` inside large, against `node -e 0`";
  return timingTable([{ work, ours, theirs, target: "≤ 1.4×", passes: (ratio) => ratio <= 1.4 }]);
}
