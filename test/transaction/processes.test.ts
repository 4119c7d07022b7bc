import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lchownSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import type { ChangeSet } from "../../src/transaction/change-set.js";
import { unfinishedWork } from "../../src/transaction/status.js";
import { undoLast } from "../../src/transaction/undo.js";
import { writeChanges } from "../../src/transaction/write.js";
import { BEFORE, CHANGES } from "./everything.js";
import { edit, move, project, refusalOf, snapshot } from "./project.js";

const DRIVER = join(import.meta.dirname, "driver.js");

/** Without `changes` it is an undo. At the fraction `at` of its work the process signals itself, or else waits. */
interface Job {
  changes?: ChangeSet;
  at?: number;
  signal?: NodeJS.Signals;
  uid?: number;
}

const run = (root: string, job: Job) =>
  spawnSync(process.execPath, [DRIVER, root], { input: JSON.stringify(job), encoding: "utf8" });

describe("in a large project", () => {
  const names = Array.from({ length: 1500 }, (_, index) => `p${index % 20}/m${index}.py`);
  const tree = { ...BEFORE, ...Object.fromEntries(names.map((name) => [name, name])) };
  const changeOf = (name: string, index: number) =>
    index % 3 ? move(name, `app/${name}`, index % 2 ? name : undefined, "new") : edit(name, name, "new");
  const changes = { ...CHANGES, files: [...CHANGES.files, ...names.map(changeOf)] };

  test.each([0.2, 0.5, 0.8, 1])("SIGKILL at %d of a write, and then in its undo, loses nothing", async (at) => {
    const root = project(tree);
    const before = snapshot(root);
    expect(run(root, { changes, at, signal: "SIGKILL" }).signal).toBe("SIGKILL");
    expect(unfinishedWork(root)).toEqual({ title: changes.title, running: false });
    if (at > 0.2) expect(run(root, { at: at / 1.5, signal: "SIGKILL" }).signal).toBe("SIGKILL");
    expect((await undoLast(root)).wasUnfinished).toBe(true);
    expect(snapshot(root)).toEqual(before);
  });

  test.each([0.5, 1])("SIGINT at %d of a write rolls back by itself", (at) => {
    const root = project(tree);
    const before = snapshot(root);
    const { status, stderr } = run(root, { changes, at, signal: "SIGINT" });
    expect([status, stderr.split("\n")[0]]).toEqual([1, "Interrupted. Everything was put back."]);
    expect(snapshot(root)).toEqual(before);
    expect(unfinishedWork(root)).toBeUndefined();
  });
});

test("another process's write blocks only for as long as that process lives", async () => {
  const root = project(BEFORE);
  const child = spawn(process.execPath, [DRIVER, root]);
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stdin.end(JSON.stringify({ changes: CHANGES, at: 0.8 }));
  await once(child.stdout, "data");
  expect(unfinishedWork(root)?.running).toBe(true);
  expect(await refusalOf(writeChanges(root, CHANGES))).toContain(`process ${child.pid}`);
  expect(await refusalOf(undoLast(root))).toContain(`process ${child.pid}`);
  child.kill("SIGKILL");
  await once(child, "exit");
  await undoLast(root);
  expect(snapshot(root)).toEqual(snapshot(project(BEFORE)));
});

describe("as a user who is not root", () => {
  const uid = 65534;

  function ownProject(): string {
    const root = project(BEFORE);
    if (process.getuid?.() !== 0) return root;
    chmodSync(dirname(root), 0o755);
    for (const path of ["", ...Object.keys(snapshot(root))]) lchownSync(join(root, path), uid, uid);
    return root;
  }

  function expectRefusedWhile(root: string, path: string, mode: number, job: Job): void {
    chmodSync(join(root, path), mode);
    const before = snapshot(root);
    const { status, stderr } = run(root, { ...job, uid });
    const after = snapshot(root);
    chmodSync(join(root, path), 0o755);
    expect([status, stderr]).toEqual([1, expect.stringContaining("permission denied")]);
    expect(stderr).toContain(path);
    expect(after).toEqual(before);
    expect(unfinishedWork(root)).toBeUndefined();
  }

  test.each([
    ["main.py", 0o444],
    ["util.py", 0o444],
    ["old", 0o555],
    [".", 0o555],
  ])("a read-only %s stops a write", (path, mode) => {
    expectRefusedWhile(ownProject(), path, mode, { changes: CHANGES });
  });

  test("a read-only file may move, and a read-only folder stops an undo before it changes anything", () => {
    const root = ownProject();
    chmodSync(join(root, "old/mod.py"), 0o444);
    const before = snapshot(root);
    expect(run(root, { changes: CHANGES, uid }).stderr).toBe("");
    expectRefusedWhile(root, "app/new", 0o555, {});
    expect(run(root, { uid }).stderr).toBe("");
    expect(snapshot(root)).toEqual(before);
  });
});
