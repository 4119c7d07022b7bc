import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { unfinishedWork } from "../../src/transaction/status.js";
import { undoLast } from "../../src/transaction/undo.js";
import { writeChanges } from "../../src/transaction/write.js";
import { AFTER, BEFORE, CHANGES } from "./everything.js";
import { changesTheDisk, ignoringCase, systemError, unflushed, watched } from "./file-systems.js";
import { changeSet, create, edit, move, plant, project, refusalOf, snapshot } from "./project.js";

test("a write makes every change, reports its progress, and hides its journal from git", async () => {
  const root = project(BEFORE);
  const fractions: number[] = [];
  const { journal } = await writeChanges(root, CHANGES, { onProgress: (done, total) => fractions.push(done / total) });
  expect(snapshot(root)).toEqual(snapshot(project(AFTER)));
  expect(JSON.parse(fs.readFileSync(join(root, journal), "utf8"))).toMatchObject({ version: 1, title: CHANGES.title });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
  execFileSync("git", ["init", "--quiet"], { cwd: root, stdio: "pipe" });
  expect(execFileSync("git", ["status", "--porcelain"], { cwd: root }).toString()).not.toContain(".pkgtree");
});

test("a project reached through a link can be written", async () => {
  const link = `${project(BEFORE)}-link`;
  fs.symlinkSync("project", link);
  await writeChanges(link, CHANGES);
  expect(snapshot(link)).toEqual(snapshot(project(AFTER)));
});

test.runIf(process.getuid?.() === 0)("owners are kept", async () => {
  const root = project(BEFORE);
  const ownersOf = (paths: string[]) => paths.map((path) => fs.lstatSync(join(root, path)).uid);
  const originals = ["main.py", "util.py", "old", "alias.py"];
  for (const path of originals) fs.lchownSync(join(root, path), 1234, 1234);
  await writeChanges(root, CHANGES);
  expect(ownersOf(["main.py", "app/util.py", "app/new", "alias.py"])).toEqual([1234, 1234, 1234, 1234]);
  await undoLast(root);
  expect(ownersOf(originals)).toEqual([1234, 1234, 1234, 1234]);
});

describe("when the disk no longer matches the plan", () => {
  const write = (path: string) => (root: string) => plant(root, { [path]: "someone's work" });
  const remove = (path: string) => (root: string) => fs.rmSync(join(root, path));
  const cases = [
    ["main.py has changed", write("main.py")],
    ["util.py has changed", write("util.py")],
    ["left.py has vanished", remove("left.py")],
    ["main.py has vanished", remove("main.py")],
  ] as const;

  test.each([
    ...cases,
    ["app/util.py has appeared", write("app/util.py")],
    ["old/late.py has appeared", write("old/late.py")],
    ["app is a file, where a folder is needed", write("app")],
  ])("before the write: %s", async (message, meddle) => {
    const root = project(BEFORE);
    meddle(root);
    const meddled = snapshot(root);
    expect(await refusalOf(writeChanges(root, CHANGES))).toMatch(new RegExp(`${message}.* Nothing was changed`));
    expect(snapshot(root)).toEqual(meddled);
    expect(fs.existsSync(join(root, ".pkgtree"))).toBe(false);
  });

  test.each([...cases, ["old: it is no longer empty", write("old/late.py")]])(
    "during the write: %s",
    async (message, meddle) => {
      const [root, expected] = [project(BEFORE), project(BEFORE)];
      meddle(expected);
      const onProgress = (done: number) => done === 1 && meddle(root);
      expect(await refusalOf(writeChanges(root, CHANGES, { onProgress }))).toContain(message);
      expect(snapshot(root)).toEqual(snapshot(expected));
    },
  );

  test.each([
    ["b.py has appeared", move("a.py", "b.py"), { "a.py": "a", "b.py": "late" }],
    ["a.py has changed", edit("a.py", "a", "A"), { "a.py": "late" }],
  ])("at the last moment: %s", async (message, change, expected) => {
    const root = project({ "a.py": "a" });
    const onProgress = (done: number) => done === 2 && plant(root, { [message.slice(0, 4)]: "late" });
    expect(await refusalOf(writeChanges(root, changeSet([change]), { onProgress }))).toContain(message);
    expect(snapshot(root)).toEqual(snapshot(project(expected)));
  });
});

test("a disk that fills up at any point needs no space for the rollback", async () => {
  const before = snapshot(project(BEFORE));
  for (let room = 0; ; room++) {
    const root = project(BEFORE);
    let left = room;
    const full = watched((name) => {
      if (["create", "copy", "symlink"].includes(name) && left-- <= 0) throw systemError("ENOSPC");
    }, unflushed);
    const writing = writeChanges(root, CHANGES, { fs: full });
    if (await writing.catch(() => false)) return expect(room).toBeGreaterThan(5);
    expect(await refusalOf(writing)).toMatch(/the disk is full.*\nFree some disk space/);
    expect(snapshot(root)).toEqual(before);
  }
});

test("a rollback that fails says what to run, and blocks further writes until then", async () => {
  const root = project(BEFORE);
  const before = snapshot(root);
  let isBroken = false;
  const breaking = watched((name, [path]) => {
    isBroken ||= name === "rmdir";
    if (isBroken && changesTheDisk(name) && !String(path).includes("lock-")) throw systemError("EROFS");
  });
  expect(await refusalOf(writeChanges(root, CHANGES, { fs: breaking }))).toMatch(/failed too.*\n.*migrate --undo/);
  expect(unfinishedWork(root)).toEqual({ title: CHANGES.title, running: false });
  expect(await refusalOf(writeChanges(root, changeSet([create("x.py", "")])))).toMatch(/interrupted.*\n.*--undo/);
  await undoLast(root);
  expect(snapshot(root)).toEqual(before);
});

test("a signal at any step rolls back", async () => {
  const root = project(BEFORE);
  const before = snapshot(root);
  for (let step = 1; step <= 3 * CHANGES.files.length; step++) {
    const abort = new AbortController();
    const onProgress = (done: number) => done === step && abort.abort();
    expect(await refusalOf(writeChanges(root, CHANGES, { signal: abort.signal, onProgress }))).toContain("Interrupted");
    expect(snapshot(root)).toEqual(before);
  }
});

test("slow work lets the event loop deliver a signal", async () => {
  const abort = new AbortController();
  const onProgress = () => {
    setImmediate(() => abort.abort());
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25);
  };
  const options = { signal: abort.signal, onProgress, fs: unflushed };
  expect(await refusalOf(writeChanges(project(BEFORE), CHANGES, options))).toContain("Interrupted");
});

test("the number of operations grows linearly, and plain moves are not flushed one by one", async () => {
  const countFor = async (size: number) => {
    const names = Array.from({ length: size }, (_, index) => `m${index}.py`);
    const root = project(Object.fromEntries(names.map((name) => [name, name])));
    const counts = { all: 0, flushes: 0 };
    const counting = watched((name) => counts[name === "flush" ? "flushes" : "all"]++);
    await writeChanges(root, changeSet(names.map((name) => move(name, `app/${name}`))), { fs: counting });
    await undoLast(root, { fs: counting });
    return counts;
  };
  const [small, large] = [await countFor(100), await countFor(1000)];
  expect(large.all).toBeLessThan(10 * small.all);
  expect(large.flushes).toBe(small.flushes);
});

test.each([
  ["x.py is named twice", [move("a.py", "x.py"), move("b.py", "x.py")]],
  ["x is named both as a file and as a folder", [move("a.py", "x"), move("b.py", "x/b.py")]],
])("contradictory changes are refused: %s", async (message, files) => {
  expect(await refusalOf(writeChanges(project({ "a.py": "", "b.py": "" }), changeSet(files)))).toContain(message);
});

describe("where case is ignored", () => {
  test.each([
    ["a destination is taken in another case", [move("a.py", "B.py")], "B.py has appeared"],
    ["two destinations differ only in case", [move("a.py", "x.py"), move("b.py", "X.py")], "only in case"],
    ["two new folders differ only in case", [move("a.py", "x/a.py"), move("b.py", "X/b.py")], "only in case"],
    ["a folder would keep its old case", [move("a.py", "pkg/a.py")], "only in case"],
  ])("nothing is lost when %s", async (_, files, message) => {
    const root = project({ "a.py": "same", "b.py": "same", "Pkg/c.py": "c" });
    const before = snapshot(root);
    expect(await refusalOf(writeChanges(root, changeSet(files), { fs: ignoringCase(root) }))).toContain(message);
    expect(snapshot(root)).toEqual(before);
  });

  test("an undo stops when later work keeps a folder from getting its old case back", async () => {
    const root = project({ "Pkg/a.py": "a" });
    const options = { fs: ignoringCase(root) };
    await writeChanges(root, changeSet([move("Pkg/a.py", "pkg/a.py")], { removedFolders: ["Pkg"] }), options);
    plant(root, { "pkg/later.py": "" });
    expect(await refusalOf(undoLast(root, options))).toContain("pkg (in the way)");
  });
});
