import { inTurn, medianSeconds } from "../measure.js";
import { ourMove, peerMove } from "../move-jobs.js";
import { timingTable } from "../report.js";

export const title = "The same move by rope and LibCST";

export function run(runs = 3) {
  const jobs = { pkgtree: ourMove(), rope: peerMove("rope_move.py"), LibCST: peerMove("libcst_move.py") };
  // Making the copy fills the page cache, and the peers are too slow to run for nothing.
  const [ours, rope, libcst] = inTurn(Object.values(jobs), runs, { warmUp: false });
  const faster = medianSeconds(rope) <= medianSeconds(libcst) ? rope : libcst;
  const row = (name, theirs) => ({
    work: `\`migrate --write\`, against ${name}`,
    ours,
    theirs,
    ...(theirs === faster && { target: "≤ 0.03× the faster", passes: (ratio) => ratio <= 0.03 }),
  });
  const missed = Object.entries(jobs).map(([name, job]) => `${name} ${job.missed.length}`);
  const rows = [row("rope", rope), row("LibCST", libcst)];
  return `${timingTable(rows)}\n\nFiles that still import the old name afterwards: ${missed.join(", ")}.`;
}
