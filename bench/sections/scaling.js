import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { moduleName, writeFlat, writeLargeFile, writePackages } from "../generate.js";
import { inTurn, peakMegabytes, pkgtree } from "../measure.js";
import { timingTable } from "../report.js";
import { progress, scratch } from "../workspace.js";

export const title = "Ten times the input";

/** In seconds. Work that grows by the square could otherwise run for hours. */
const LONGEST_RUN = 120;
const GRAPH = ["graph", "--format", "files"];
const moving = (move) => ["migrate", "--move", move, "--write"];

/** The project has 5,000 modules for any number of moves, so that only the moves grow. */
function writeMoves(folder, count) {
  writePackages(folder, 5000);
  const moves = Array.from({ length: count }, (_, n) => `"${moduleName(n * (5000 / count))}" = "app.moved.m${n}"\n`);
  writeFileSync(join(folder, "layout.toml"), `[moves]\n${moves.join("")}`);
}

/** The smaller size of each is large enough that start-up does not hide the growth. */
const CASES = [
  ["`graph`, 20,000 files against 2,000", writePackages, 2000, GRAPH],
  ["`migrate` of every file, 5,000 files against 500", writePackages, 500, moving("app=site_app")],
  ["`migrate`, 2,500 moves against 250", writeMoves, 250, ["migrate", "--layout", "layout.toml", "--write"]],
  ["`graph`, a file of 50 MB against 5 MB", writeLargeFile, 5e6, GRAPH],
  ["`migrate`, a file of 10 MB against 1 MB", writeLargeFile, 1e6, moving("app.util=app.base.util")],
  ["`plan`, 10,000 modules against 1,000", writeFlat, 1000, ["plan"]],
];

function jobOfSize(generate, size, args, name) {
  const folder = scratch(name);
  const prepare = () => {
    generate(scratch(name), size);
    execFileSync("sync");
  };
  const job = { ...pkgtree(folder, ...args), limit: LONGEST_RUN };
  if (args.includes("--write")) return { ...job, prepare };
  prepare();
  return job;
}

export function run(runs = 3) {
  const [rows, failures] = [[], []];
  for (const [work, generate, size, args] of CASES) {
    const jobs = [jobOfSize(generate, 10 * size, args, "larger"), jobOfSize(generate, size, args, "smaller")];
    try {
      // Generating the project fills the page cache.
      const [ours, theirs] = inTurn(jobs, runs, { warmUp: false });
      const passes = (ratio) => ratio <= 12 && peakMegabytes(ours) <= 10 * peakMegabytes(theirs);
      rows.push({ work, ours, theirs, target: "≤ 12× time, ≤ 10× memory", passes });
    } catch (error) {
      progress(`error: ${error.message}`);
      failures.push(`**Failed**: ${work}.`);
      process.exitCode = 1;
    }
  }
  return [timingTable(rows, ["Larger", "Smaller"]), ...failures].join("\n\n");
}
