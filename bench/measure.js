// Times whole processes.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratch, tool } from "./workspace.js";

const BIN = fileURLToPath(new URL("../bin/pkgtree.js", import.meta.url));
const TIMER = fileURLToPath(new URL("timer.py", import.meta.url));

// The certificates add about 60 ms to each start of Node. The others would give one side more to read, or a cache.
const UNSET = [
  "NODE_EXTRA_CA_CERTS",
  "NODE_OPTIONS",
  "NODE_COMPILE_CACHE",
  "VIRTUAL_ENV",
  "CONDA_PREFIX",
  "PYTHONPATH",
];
const ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNSET.includes(name)));

/**
 * A job is `{ command, folder }`, with optionally `prepare()` and `check(output)`, which run untimed before and
 * after each run, a `limit` in seconds, and the `exit` code that it must give.
 */
export function pkgtree(folder, ...args) {
  return { command: [process.execPath, BIN, "-C", ".", ...args], folder };
}

export function python(folder, script, ...args) {
  return { command: [tool("python"), fileURLToPath(new URL(`peers/${script}`, import.meta.url)), ...args], folder };
}

/** Runs a job once. A failure stops the benchmark, because a failed run is a fast one. */
export function runOnce(job) {
  job.prepare?.();
  const folder = scratch("output");
  const [outputFile, usageFile] = [join(folder, "stdout"), join(folder, "usage.json")];
  const stdout = openSync(outputFile, "w");
  const options = { cwd: job.folder, env: ENV, stdio: ["ignore", stdout, "pipe"], maxBuffer: 2 ** 28 };
  const { status, stderr, error } = spawnSync(
    tool("python"),
    ["-IS", TIMER, usageFile, String(job.limit ?? 0), ...job.command],
    options,
  );
  closeSync(stdout);
  const output = readFileSync(outputFile, "utf8");
  if (error || status !== (job.exit ?? 0)) {
    const said = `${output.slice(-1000)}${String(stderr).slice(-2000)}`;
    throw new Error(`${job.command.join(" ")} failed in ${job.folder}: ${error ?? `exit ${status}`}\n${said}`);
  }
  job.check?.(output);
  return { ...JSON.parse(readFileSync(usageFile, "utf8")), output };
}

/**
 * Runs the jobs in turn, so that a slow spell of the machine falls on all alike. An untimed first round fills the
 * system's page cache. Returns the runs of each job.
 */
export function inTurn(jobs, rounds, { warmUp = true } = {}) {
  if (warmUp) for (const job of jobs) runOnce(job);
  const runs = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) {
      const { seconds, megabytes } = runOnce(job);
      runs[index].push({ seconds, megabytes });
    }
  }
  return runs;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function medianSeconds(runs) {
  return median(runs.map(({ seconds }) => seconds));
}

export function peakMegabytes(runs) {
  return Math.max(...runs.map(({ megabytes }) => megabytes));
}

/** The median of the ratios within each round. */
export function medianRatio(ours, theirs) {
  return median(ours.map(({ seconds }, round) => seconds / theirs[round].seconds));
}
