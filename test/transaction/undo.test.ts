import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { unfinishedWork } from "../../src/transaction/status.js";
import { undoLast } from "../../src/transaction/undo.js";
import { writeChanges } from "../../src/transaction/write.js";
import { BEFORE, CHANGES } from "./everything.js";
import { changeSet, edit, move, plant, project, refusalOf, snapshot } from "./project.js";

async function migrated(): Promise<string> {
  const root = project(BEFORE);
  await writeChanges(root, CHANGES);
  return root;
}

/** As if killed just before the commit. */
async function interrupted(): Promise<string> {
  const root = await migrated();
  fs.renameSync(join(root, ".pkgtree/0001.json"), join(root, ".pkgtree/unfinished.json"));
  return root;
}

test("migrations undo in reverse order, in a moved project and in a copy of it", async () => {
  const root = await migrated();
  const between = snapshot(root);
  const second = [move("app/util.py", "base/util.py"), edit("util.py", "shim\n", "shim 2\n")];
  await writeChanges(root, changeSet(second, { title: "second" }));
  // Node 24's own copy loses the modes of folders.
  execFileSync("cp", ["-a", `${root}/.`, `${root}-copy`]);
  fs.renameSync(root, `${root}-moved`);
  for (const place of [`${root}-copy`, `${root}-moved`]) {
    expect(await undoLast(place)).toEqual({
      title: "second",
      restored: 2,
      wasUnfinished: false,
      notRestored: [],
      leftBehind: [],
    });
    expect(snapshot(place)).toEqual(between);
    expect(await undoLast(place)).toMatchObject({ title: CHANGES.title, restored: CHANGES.files.length });
    expect(snapshot(place)).toEqual(snapshot(project(BEFORE)));
    expect(await refusalOf(undoLast(place))).toContain("nothing to undo");
  }
});

test.each([
  ["\n", "\r\n"],
  ["\r\n", "\n"],
])("line ends that git has turned from %j to %j are no later work", async (was, is) => {
  const lines = (word, end) => `${word}${end}more${end}`;
  const root = project({ "a.py": lines("a", was), "b.py": lines("b", was), "c.py": lines("c", was) });
  const files = [
    edit("a.py", lines("a", was), lines("A", was)),
    move("b.py", "p/b.py", lines("b", was), lines("B", was)),
    move("c.py", "p/c.py"),
  ];
  await writeChanges(root, changeSet(files));
  plant(root, { "a.py": lines("mine", is), "p/b.py": lines("B", is), "p/c.py": lines("c", is) });
  expect(await refusalOf(undoLast(root))).toMatch(/:\n {2}a.py \(changed\)\nSave/);
  await undoLast(plant(root, { "a.py": lines("A", is) }));
  expect(snapshot(root)).toEqual(
    snapshot(project({ "a.py": lines("a", was), "b.py": lines("b", was), "c.py": lines("c", is) })),
  );
});

describe("later work", () => {
  const write = (path: string) => (root: string) => plant(root, { [path]: "later" });
  const remove = (path: string) => (root: string) => fs.rmSync(join(root, path));
  const chmod = (path: string, mode: number) => (root: string) => fs.chmodSync(join(root, path), mode);

  test.each([
    ["main.py (changed)", write("main.py")],
    ["app/util.py (changed)", write("app/util.py")],
    ["app/new/mod.py (changed)", write("app/new/mod.py")],
    ["app/__init__.py (changed)", write("app/__init__.py")],
    ["main.py (deleted)", remove("main.py")],
    ["app/util.py (deleted)", remove("app/util.py")],
    ["app/new/mod.py (deleted)", remove("app/new/mod.py")],
    ["main.py (mode changed)", chmod("main.py", 0o644)],
    ["app/util.py (mode changed)", chmod("app/util.py", 0o755)],
    ["gone.py (in the way)", write("gone.py")],
    ["old (in the way)", write("old")],
    ["old/empty (in the way)", write("old/empty")],
    ["tool (in the way)", write("tool/later.py")],
  ])("stops an undo, which changes nothing: %s", async (message, work) => {
    const root = await migrated();
    work(root);
    const worked = snapshot(root);
    expect(await refusalOf(undoLast(root))).toContain(`\n  ${message}`);
    expect(snapshot(root)).toEqual(worked);
    expect(unfinishedWork(root)).toBeUndefined();
  });

  test.each(["main.py", "app/util.py"])("on %s is noticed even while the undo runs", async (path) => {
    const root = project({ "a.py": "a", "main.py": "m", "util.py": "u" });
    const files = [move("a.py", "b.py"), edit("main.py", "m", "M"), move("util.py", "app/util.py", "u", "U")];
    await writeChanges(root, changeSet(files));
    const onProgress = (done: number) => done === 1 && write(path)(root);
    expect(await refusalOf(undoLast(root, { onProgress }))).toContain(`${path} changed`);
    expect(fs.readFileSync(join(root, path), "utf8")).toBe("later");
  });

  test("in a created folder stays, with its folder", async () => {
    const root = await migrated();
    const added = { "app/added.py": "later", "app/sourceless.pyc": "later" };
    expect((await undoLast(plant(root, added))).leftBehind).toEqual(Object.keys(added));
    expect(snapshot(root)).toEqual(snapshot(project({ ...BEFORE, ...added })));
  });

  test("after a crash stops the undo until it is moved away", async () => {
    const root = await interrupted();
    write("main.py")(root);
    expect(await refusalOf(undoLast(root))).toMatch(/main.py \(changed\)\nMove those files/);
    remove("main.py")(root);
    await undoLast(root);
    expect(snapshot(root)).toEqual(snapshot(project(BEFORE)));
  });

  test("on a plainly moved file, after a crash, moves back with it", async () => {
    const root = await interrupted();
    write("app/new/mod.py")(root);
    expect((await undoLast(root)).notRestored).toEqual(["old/mod.py"]);
    expect(snapshot(root)).toEqual(snapshot(project({ ...BEFORE, "old/mod.py": "later" })));
  });

  test("through another hard link does not reach the saved original", async () => {
    const root = project({ "a.py": "a", "b.py": "b" });
    for (const name of ["a", "b"]) fs.linkSync(join(root, `${name}.py`), join(root, `${name}-twin`));
    await writeChanges(root, changeSet([edit("a.py", "a", "A"), move("b.py", "c.py", "b", "B")]));
    const twins = { "a-twin": "later", "b-twin": "later" };
    await undoLast(plant(root, twins));
    expect(snapshot(root)).toEqual(snapshot(project({ "a.py": "a", "b.py": "b", ...twins })));
  });
});

test.each([migrated, interrupted])("files that git has already put back are left so (%#)", async (arrange) => {
  const root = await arrange();
  for (const name of fs.readdirSync(root)) if (name !== ".pkgtree") fs.rmSync(join(root, name), { recursive: true });
  expect((await undoLast(plant(root, BEFORE))).notRestored).toEqual([]);
  expect(snapshot(root)).toEqual(snapshot(project(BEFORE)));
});

test("bytecode compiled since goes, and bytecode from before stays or returns", async () => {
  const old = {
    "__pycache__/main.cpython-311.pyc": "from before",
    "__pycache__/util.cpython-312.pyc": "deleted by the migration",
    "left.pyc": "from before",
  };
  const unrelated = { "__pycache__/other.cpython-312.pyc": "of a module that did not change" };
  const root = project({ ...BEFORE, ...old });
  const files = [...CHANGES.files, { kind: "delete", path: "__pycache__/util.cpython-312.pyc" } as const];
  await writeChanges(root, { ...CHANGES, files });
  const since = [
    "__pycache__/main.cpython-312.pyc",
    "__pycache__/util.cpython-312.pyc",
    "app/__pycache__/__init__.cpython-312.opt-1.pyc",
    "app/new/__pycache__/deleted_since.cpython-312.pyc",
    "app/util.pyc",
    "main.pyo",
  ];
  await undoLast(plant(root, { ...Object.fromEntries(since.map((path) => [path, "since"])), ...unrelated }));
  expect(snapshot(root)).toEqual(snapshot(project({ ...BEFORE, ...old, ...unrelated })));
});

test("a signal stops an undo before its first change, and not after it", async () => {
  const root = await migrated();
  const after = snapshot(root);
  expect(await refusalOf(undoLast(root, { signal: AbortSignal.abort() }))).toContain("Interrupted");
  expect(snapshot(root)).toEqual(after);
  const abort = new AbortController();
  await undoLast(root, { signal: abort.signal, onProgress: () => abort.abort() });
  expect(snapshot(root)).toEqual(snapshot(project(BEFORE)));
});

describe("a journal that cannot be trusted is refused", () => {
  const rewrite = (change: (text: string) => string) => (store: string) =>
    fs.writeFileSync(join(store, "0001.json"), change(fs.readFileSync(join(store, "0001.json"), "utf8")));
  const remove = (path: string) => (store: string) => fs.rmSync(join(store, path), { recursive: true });

  test.each([
    ["cut short", rewrite((text) => text.slice(0, 200))],
    ["has no version", rewrite(() => "null")],
    ["has version 2", rewrite((text) => text.replace('"version": 1', '"version": 2'))],
    ["missing or malformed", rewrite((text) => text.replace('"files"', '"filez"'))],
    ["checksum does not match", rewrite((text) => text.replace("gone.py", "gonf.py"))],
    ["the original of main.py, has been altered", (store: string) => plant(store, { "0001/old-0": "rot" })],
    ["the original of util.py, is missing", remove("0001/old-1")],
    ["vacated is missing", remove("0001/vacated")],
    ["the folder .pkgtree/0001 is missing", remove("0001")],
    ["renamed", (store: string) => fs.renameSync(join(store, "0001.json"), join(store, "0002.json"))],
  ])("%s", async (cause, damage) => {
    const root = await migrated();
    const after = snapshot(root);
    damage(join(root, ".pkgtree"));
    expect(await refusalOf(undoLast(root))).toContain(cause);
    expect(snapshot(root)).toEqual(after);
  });

  test("and still counts as unfinished work", async () => {
    const root = plant(await interrupted(), { ".pkgtree/unfinished.json": "\0\0" });
    expect(unfinishedWork(root)).toEqual({ title: "a migration", running: false });
    expect(await refusalOf(undoLast(root))).toContain("damaged");
  });

  test("and deleting it never leads to its originals being tidied away", async () => {
    const root = await interrupted();
    fs.rmSync(join(root, ".pkgtree/unfinished.json"));
    await writeChanges(root, changeSet([move("main.py", "start.py")]));
    await undoLast(root);
    expect(fs.readFileSync(join(root, ".pkgtree/0001/old-0"), "utf8")).toBe("import util\r\n");
  });
});

test("a version 1 journal, as first released, is undone", async () => {
  const fixture = join(import.meta.dirname, "../../fixtures/journal-v1");
  const root = project({ "app/new/empty/": "" });
  fs.cpSync(join(fixture, "project"), root, { recursive: true, verbatimSymlinks: true });
  fs.cpSync(join(fixture, "store"), join(root, ".pkgtree"), { recursive: true, verbatimSymlinks: true });
  await undoLast(root);
  // A checkout keeps only the executable bit of a file's mode.
  const checkedOut = (tree: Record<string, string>) =>
    Object.entries(tree).map(([path, state]) => [path, state.replace(/^(\d)\d\d /, "$1 ")]);
  const expected = project({ ...BEFORE, "data/": { mode: 0o755 } });
  expect(checkedOut(snapshot(root))).toEqual(checkedOut(snapshot(expected)));
});
