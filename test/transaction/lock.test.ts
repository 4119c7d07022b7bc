import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { currentPlace, type Holder, lockName, startOf } from "../../src/transaction/lock-holder.js";
import { unfinishedWork } from "../../src/transaction/status.js";
import { undoLast } from "../../src/transaction/undo.js";
import { writeChanges } from "../../src/transaction/write.js";
import { changeSet, edit, move, plant, project, refusalOf } from "./project.js";

const CHANGES = changeSet([move("a.py", "b.py")]);

function lockedBy(holder: Partial<Holder>, secondsAgo = 0): string {
  const root = project({ "a.py": "a", ".pkgtree/": "" });
  const store = String(lstatSync(join(root, ".pkgtree")).ino);
  const self = { pid: process.pid, started: startOf(process.pid), place: currentPlace(), store };
  const lock = `.pkgtree/${lockName({ ...self, ...holder })}`;
  const time = Date.now() / 1000 - secondsAgo;
  utimesSync(join(plant(root, { [lock]: "" }), lock), time, time);
  return root;
}

test.each([
  ["a live process, however long ago it began", () => lockedBy({}, 3600)],
  ["a process in another container that still shows signs of life", () => lockedBy({ place: "other", pid: 999999999 })],
])("the lock of %s refuses a write and an undo", async (_, arrange) => {
  const root = arrange();
  expect(await refusalOf(writeChanges(root, CHANGES))).toContain("Another migration is running");
  expect(await refusalOf(undoLast(root))).toContain("Another migration is running");
  expect(readdirSync(join(root, ".pkgtree"))).toHaveLength(1);
});

test.each([
  ["a process that has ended", () => lockedBy({ pid: spawnSync("true").pid })],
  ["a process whose pid has been reused", () => lockedBy({ started: "1" })],
  ["the project that this one was cloned from", () => lockedBy({ store: "1" })],
  ["a process in another container that has fallen silent", () => lockedBy({ place: "other" }, 3600)],
])("the lock of %s does not block, and is removed", async (_, arrange) => {
  const root = arrange();
  await writeChanges(root, CHANGES);
  expect(readdirSync(join(root, ".pkgtree")).sort()).toEqual([".gitignore", "0001", "0001.json"]);
});

test("of writes that start together, one is made", async () => {
  const root = project({ "a.py": "a" });
  const writes = ["1", "2", "3"].map((text) => writeChanges(root, changeSet([edit("a.py", "a", text)])));
  expect((await Promise.allSettled(writes)).filter(({ status }) => status === "fulfilled")).toHaveLength(1);
  await undoLast(root);
  expect(existsSync(join(root, ".pkgtree"))).toBe(false);
});

test("asking for unfinished work never throws", () => {
  for (const root of [project({}), project({ ".pkgtree": "a file" }), "no such project", "\0"]) {
    expect(unfinishedWork(root)).toBeUndefined();
  }
});
