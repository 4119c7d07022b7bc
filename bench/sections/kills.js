import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pkgtree, runOnce } from "../measure.js";
import { table } from "../report.js";
import { corpus, scratch } from "../workspace.js";

export const title = "SIGKILL in a migration of Django";

const WRITE = ["migrate", "--move", "django.utils=django.base", "--move", "django.db=django.data", "--write"];
const UNDO = ["migrate", "--undo"];

/** One hash of every path, mode and byte. */
function fingerprint(folder) {
  const hash = createHash("sha256");
  for (const path of readdirSync(folder, { recursive: true }).sort()) {
    if (path.startsWith(".pkgtree")) continue;
    const stats = lstatSync(join(folder, path));
    hash.update(`${path}\0${stats.mode}\0`).update(stats.isFile() ? readFileSync(join(folder, path)) : "");
  }
  return hash.digest("hex");
}

const isUnfinished = (folder) => existsSync(join(folder, ".pkgtree/unfinished.json"));

/** Times from the moment that the journal appears, and kills the process after `delay` milliseconds, if given. */
async function transaction(folder, args, delay) {
  const [node, ...rest] = pkgtree(folder, ...args).command;
  const child = spawn(node, rest, { cwd: folder, stdio: "ignore" });
  const exited = once(child, "exit");
  while (!isUnfinished(folder) && child.exitCode === null) await setTimeout(1);
  const start = performance.now();
  if (delay !== undefined) await setTimeout(delay).then(() => child.kill("SIGKILL"));
  await exited;
  return performance.now() - start;
}

export async function run(runs = 20) {
  const folder = scratch("kills", corpus("django"));
  const original = fingerprint(folder);
  const writeTakes = await transaction(folder, WRITE);
  const migrated = fingerprint(folder);
  const undoTakes = await transaction(folder, UNDO);

  const rows = [];
  for (const [args, duration] of [
    [WRITE, writeTakes],
    [UNDO, undoTakes],
  ]) {
    let unfinished = 0;
    let halfChanged = 0;
    for (let round = 0; round < runs; round++) {
      if (args === UNDO) runOnce(pkgtree(folder, ...WRITE));
      await transaction(folder, args, (duration * round) / runs);
      const state = fingerprint(folder);
      if (state !== original && state !== migrated) halfChanged++;
      if (isUnfinished(folder)) {
        unfinished++;
        const [node, ...rest] = pkgtree(folder, "resolve", "os").command;
        assert.match(spawnSync(node, rest, { cwd: folder, encoding: "utf8" }).stderr, /pkgtree migrate --undo/);
      }
      if (isUnfinished(folder) || state === migrated) runOnce(pkgtree(folder, ...UNDO));
      assert.equal(fingerprint(folder), original);
    }
    rows.push([`\`${args.at(-1)}\``, runs, unfinished, halfChanged, runs]);
  }
  return table(["Killed in", "Kills", "Left unfinished", "Left half changed", "Restored exactly"], rows);
}
