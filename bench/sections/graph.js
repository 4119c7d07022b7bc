import { grimpGraph, ourGraph, ruffGraph } from "../graph-jobs.js";
import { inTurn, peakMegabytes } from "../measure.js";
import { timingTable } from "../report.js";

export const title = "The import graph";

export function run(runs = 9) {
  const pair = (work, name, peer) => {
    const [ours, theirs] = inTurn([ourGraph(name), peer(name)], runs);
    return { work, ours, theirs };
  };
  const large = pair("large, against ruff", "large", ruffGraph);
  return timingTable([
    { ...large, target: "≤ 0.4×, under 400 MB", passes: (ratio) => ratio <= 0.4 && peakMegabytes(large.ours) < 400 },
    { ...pair("SymPy, against ruff", "sympy", ruffGraph), target: "≤ 0.55×", passes: (ratio) => ratio <= 0.55 },
    { ...pair("Django, against ruff", "django", ruffGraph), target: "≤ 1.2×", passes: (ratio) => ratio <= 1.2 },
    { ...pair("SymPy, against grimp", "sympy", grimpGraph), target: "< 1×", passes: (ratio) => ratio < 1 },
  ]);
}
