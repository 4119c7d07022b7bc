// Runs a transaction of the built library in a process of its own: node driver.js PROJECT < job.json
import { readFileSync, writeSync } from "node:fs";
import { undoLast } from "../../dist/lib/transaction/undo.js";
import { writeChanges } from "../../dist/lib/transaction/write.js";

const projectDir = process.argv[2];
const job = JSON.parse(readFileSync(0, "utf8"), (_, value) => (value?.type === "Buffer" ? Buffer.from(value) : value));

if (job.uid !== undefined && process.getuid() === 0) {
  process.setgroups([]);
  process.setgid(job.uid);
  process.setuid(job.uid);
}

const abort = new AbortController();
process.on("SIGINT", () => abort.abort());
const options = {
  signal: abort.signal,
  onProgress(done, total) {
    if (done !== Math.ceil(total * job.at)) return;
    if (job.signal) return process.kill(process.pid, job.signal);
    writeSync(1, "waiting\n");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120_000);
  },
};

try {
  await (job.changes ? writeChanges(projectDir, job.changes, options) : undoLast(projectDir, options));
} catch (error) {
  console.error(error.name === "PkgtreeError" ? `${error.message}\n${error.hint}` : error);
  process.exitCode = error.exitCode ?? 70;
}
