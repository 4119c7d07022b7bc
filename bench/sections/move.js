import assert from "node:assert/strict";
import { ourGraph } from "../graph-jobs.js";
import { inTurn } from "../measure.js";
import { ourMove } from "../move-jobs.js";
import { timingTable } from "../report.js";

export const title = "A move in Django";

export function run(runs = 9) {
  const move = ourMove();
  const [ours, theirs] = inTurn([move, ourGraph("django")], runs);
  assert.deepEqual(move.missed, []);
  const work = "`migrate --write`, against our own graph";
  return timingTable([{ work, ours, theirs, target: "≤ 3×", passes: (ratio) => ratio <= 3 }]);
}
