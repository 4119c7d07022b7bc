import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { TANGLES, writeTangle } from "../generate.js";
import { ourGraph } from "../graph-jobs.js";
import { inTurn, peakMegabytes, pkgtree } from "../measure.js";
import { timingTable } from "../report.js";
import { corpus, scratch } from "../workspace.js";

export const title = "The cost of check";

const CONTRACTS = `[[contracts]]
name = "No cycles"
type = "acyclic_siblings"
ancestors = ["app"]

[[contracts]]
name = "Apart"
type = "independence"
modules = ["app.p0", "app.p1", "app.p2"]
`;

/** With --strict each of these projects exits with 1. */
const check = (folder) => ({ ...pkgtree(folder, "check", "--strict"), exit: 1, limit: 120 });

function tangleRow(work, spellImport, settings, runs) {
  const jobs = [10_000, 1000].map((count) => {
    const folder = scratch(`tangle-${count}`);
    writeTangle(folder, count, spellImport);
    writeFileSync(join(folder, "pkgtree.toml"), settings);
    return check(folder);
  });
  const [ours, theirs] = inTurn(jobs, runs);
  const passes = (ratio) => ratio <= 12 && peakMegabytes(ours) <= 12 * peakMegabytes(theirs);
  return {
    work: `a tangle that ${work}, 10,000 modules against 1,000`,
    ours,
    theirs,
    target: "≤ 12× time and memory",
    passes,
  };
}

export function run(runs = 3) {
  const tangles = Object.entries(TANGLES).map(([work, spellImport]) => tangleRow(work, spellImport, "", runs));
  tangles.push(tangleRow("breaks contracts", TANGLES.works, CONTRACTS, runs));
  const [ours, theirs] = inTurn([check(corpus("large")), ourGraph("large")], runs);
  const large = {
    work: "all rules on large, against its graph",
    ours,
    theirs,
    target: "≤ 3×",
    passes: (ratio) => ratio <= 3,
  };
  return timingTable([...tangles, large], ["check", "Against"]);
}
