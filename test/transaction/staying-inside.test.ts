import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { fileFingerprint } from "../../src/transaction/disk.js";
import { formatJournal, type Journal } from "../../src/transaction/journal.js";
import { unfinishedWork } from "../../src/transaction/status.js";
import { undoLast } from "../../src/transaction/undo.js";
import { writeChanges } from "../../src/transaction/write.js";
import { ignoringCase } from "./file-systems.js";
import { bytes, changeSet, create, edit, move, plant, project, refusalOf, snapshot, type Tree } from "./project.js";

const OUTSIDE = { "file.py": "precious", "empty/": "", "__pycache__/a.cpython-312.pyc": "precious" };

/** A project with a link `out` to the folder beside it. `expectSafe` checks that folder and `.git`. */
function neighbours(tree: Tree = {}) {
  const root = project({ "a.py": "a", ".git/config": "precious", out: { link: "../outside" }, ...tree });
  const outside = plant(join(dirname(root), "outside"), OUTSIDE);
  const state = () => [snapshot(outside), snapshot(join(root, ".git")), fs.readdirSync(dirname(root))];
  const before = state();
  return { root, outside, expectSafe: () => expect(state()).toEqual(before) };
}

describe("a write", () => {
  test.each([
    ["outside the project", move("a.py", "../outside/a.py")],
    ["outside the project", { kind: "delete", path: "../outside/file.py" } as const],
    ["version control", edit(".git/config", "precious", "")],
    ["version control", create("sub/.GIT/config", "")],
    ["version control", create(".g\u200cit. /config", "")],
    ["or to pkgtree", create(".pkgtree/0009.json", "")],
    ["not a plain relative path", create("./b.py", "")],
    ["folders deep", create(`${"d/".repeat(201)}b.py`, "")],
    ["out is a link", move("a.py", "out/a.py")],
    ["out is a link", edit("out/file.py", "precious", "")],
    ["alias.py is a link", edit("alias.py", "precious", "")],
    ["dangling.py has appeared", create("dangling.py", "")],
  ])("is refused (%#): %s", async (message, change) => {
    const links = { "alias.py": { link: "../outside/file.py" }, "dangling.py": { link: "../outside/new.py" } };
    const { root, expectSafe } = neighbours(links);
    expect(await refusalOf(writeChanges(root, changeSet([change])))).toContain(message);
    expectSafe();
  });

  test("and an undo refuse a .pkgtree that is a link", async () => {
    const { root, expectSafe } = neighbours({ ".pkgtree": { link: "../outside" } });
    expect(await refusalOf(writeChanges(root, changeSet([move("a.py", "b.py")])))).toContain(".pkgtree is a link");
    expect(await refusalOf(undoLast(root))).toContain(".pkgtree is a link");
    expectSafe();
  });

  test("follows no link that it finds in .pkgtree", async () => {
    const { root, expectSafe } = neighbours({
      ".pkgtree/.gitignore": { link: "../../outside/new" },
      ".pkgtree/.pkgtree-partial": { link: "../../outside/file.py" },
      ".pkgtree/0001": { link: "../../outside/empty" },
    });
    await writeChanges(root, changeSet([edit("a.py", "a", "A")]));
    expectSafe();
  });
});

test("an undo does not follow a link that appears while it runs", async () => {
  const { root, expectSafe } = neighbours({ "p/b.py": "b" });
  await writeChanges(root, changeSet([move("p/b.py", "b.py")], { removedFolders: ["p"] }));
  const onProgress = (done: number) => done === 1 && plant(root, { p: { link: "../outside" } });
  expect(await refusalOf(undoLast(root, { onProgress }))).toContain("p changed");
  expectSafe();
});

describe("a journal that came with a clone", () => {
  const placed = (path: string, content: string) => ({ path, content: fileFingerprint(bytes(content)) });
  const folder = (path: string) => ({ path, mode: 0o777, uid: 0, gid: 0 });

  function cloned(name: string, fields: Partial<Journal>, vault: Tree): Tree {
    const blank = { title: "x", migration: 1, files: [], createdFolders: [], removedFolders: [], bytecode: [] };
    const slots = Object.entries({ vacated: "", ...vault }).map(([slot, value]) => [`.pkgtree/0001/${slot}`, value]);
    return { [`.pkgtree/${name}.json`]: formatJournal({ ...blank, ...fields }), ...Object.fromEntries(slots) };
  }

  test.each(["../outside", "ABSOLUTE", "out", "sub/../../outside", ".git"])("cannot reach %s", async (way) => {
    for (const name of ["0001", "unfinished"]) {
      const journals = (top: string, victim: string): Partial<Journal>[] => [
        { files: [{ before: placed(`${top}/planted`, "evil") }] },
        { files: [{ after: placed(victim, "precious") }] },
        { files: [{ before: placed(victim, "evil"), after: placed(victim, "precious") }] },
        { files: [{ before: placed("stolen", "precious"), after: placed(victim, "precious") }] },
        { files: [{ after: placed(`${top}/a.py`, "") }], createdFolders: [`${top}/empty`] },
        { removedFolders: [folder(`${top}/empty`), folder(`${top}/planted`)] },
      ];
      for (const index of journals("", "").keys()) {
        const { root, outside, expectSafe } = neighbours({ "sub/": "" });
        const top = way === "ABSOLUTE" ? outside : way;
        const fields = journals(top, `${top}/${way === ".git" ? "config" : "file.py"}`)[index] ?? {};
        plant(root, cloned(name, fields, index === 3 ? {} : { "old-0": "evil" }));
        const undoing = undoLast(root);
        await undoing.catch(() => refusalOf(undoing));
        expectSafe();
      }
    }
  });

  test.each(["way", "WAY"])("cannot write through a link, %s, that it restores itself", async (name) => {
    const files = [{ before: { path: name, content: "link:../outside" } }, { before: placed("way/planted", "evil") }];
    const { root, expectSafe } = neighbours(
      cloned("0001", { files }, { "old-0": { link: "../outside" }, "old-1": "evil" }),
    );
    await refusalOf(undoLast(root, { fs: ignoringCase(root) }));
    expectSafe();
  });

  test("cannot restore a whole folder, unchecked, in place of a file", async () => {
    const files = [{ before: placed("sub", ""), after: placed("b.py", "") }];
    const { root } = neighbours(cloned("unfinished", { files }, { "old-0/.git/config": "evil" }));
    expect(await refusalOf(undoLast(root))).toContain("neither a file nor a link");
  });

  test("cannot use a folder outside as its vault", async () => {
    const tree = cloned("unfinished", { migration: 2, files: [{ before: placed("b.py", "") }] }, {});
    const { root } = neighbours({ ...tree, ".pkgtree/0002": { link: "../../outside" } });
    expect(await refusalOf(undoLast(root))).toContain("is a link");
  });

  test("is not read when it is a link", async () => {
    const { root } = neighbours({ ".pkgtree/unfinished.json": { link: "../a.py" }, "a.py": '"title": "read"' });
    expect(unfinishedWork(root)?.title).toBe("a migration");
    expect(await refusalOf(undoLast(root))).toContain("not a plain file");
  });

  test("cannot send escapes to the terminal", async () => {
    const files = [{ after: placed("\x1b[2J", "") }];
    const { root } = neighbours({ ...cloned("unfinished", { title: "\x1b[2J", files }, {}), "\x1b[2J": "changed" });
    expect(unfinishedWork(root)?.title).toBe("\\x1b[2J");
    expect(await refusalOf(undoLast(root))).toMatch(/"\\x1b\[2J" .*\n {2}\\x1b\[2J \(changed\)/);
  });
});
