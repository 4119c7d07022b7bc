import { existsSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import type { ChangeSet } from "../../src/transaction/change-set.js";
import type { FileSystem } from "../../src/transaction/file-system.js";
import { unfinishedWork } from "../../src/transaction/status.js";
import { undoLast } from "../../src/transaction/undo.js";
import { writeChanges } from "../../src/transaction/write.js";
import { AFTER, BEFORE, CHANGES } from "./everything.js";
import {
  acrossMounts,
  changesTheDisk,
  dropLocks,
  failingAt,
  ignoringCase,
  type Sabotage,
  stoppingAt,
  systemError,
  unflushed,
  watched,
} from "./file-systems.js";
import { changeSet, edit, move, plant, project, refusalOf, snapshot, type Tree } from "./project.js";
import { randomMigrations } from "./random-migrations.js";

interface Scenario {
  name: string;
  before: Tree;
  changes: ChangeSet;
  after: Tree;
  base: (root: string) => FileSystem;
}

const EVERYTHING = { name: "every change", before: BEFORE, changes: CHANGES, after: AFTER, base: () => unflushed };
const SCENARIOS: Scenario[] = [
  EVERYTHING,
  {
    name: "across a mount point",
    before: { "a.py": { content: "a", mode: 0o750 }, "b.py": "b", "c.py": "c", link: { link: "a.py" } },
    changes: changeSet([
      move("a.py", "b.py"),
      move("b.py", "p/b.py", "b", "B"),
      edit("c.py", "c", "C"),
      move("link", "l"),
    ]),
    after: { "b.py": { content: "a", mode: 0o750 }, "p/b.py": "B", "c.py": "C", l: { link: "a.py" } },
    base: () => acrossMounts,
  },
  {
    name: "case-only renames where case is ignored",
    before: { "Util.py": "u", "Pkg/": { mode: 0o777 }, "Pkg/Mod.py": "m" },
    changes: changeSet([move("Util.py", "util.py"), move("Pkg/Mod.py", "pkg/mod.py", "m", "M")], {
      removedFolders: ["Pkg"],
    }),
    after: { "util.py": "u", "pkg/": { mode: 0o777 }, "pkg/mod.py": "M" },
    base: ignoringCase,
  },
];

/** Runs `attempt` on a fresh project for each position, until the sabotage comes too late to strike. */
async function atEveryPosition(
  scenario: Scenario,
  sabotageAt: typeof failingAt,
  attempt: (root: string, sabotage: Sabotage, base: FileSystem) => Promise<void>,
): Promise<void> {
  const root = project({});
  const base = scenario.base(root);
  for (let position = 0; ; position++) {
    rmSync(root, { recursive: true });
    const sabotage = sabotageAt(position, base);
    await attempt(plant(root, scenario.before), sabotage, base);
    if (!sabotage.struck) return expect(position).toBeGreaterThan(5);
  }
}

const outcomeOf = (work: Promise<unknown>) =>
  work.then(
    () => "done",
    () => refusalOf(work),
  );

/** Either the tree is whole, or the unfinished work is noticed; and one undo brings back the tree before. */
async function expectRecovery(root: string, fs: FileSystem, before: object, after: object): Promise<void> {
  dropLocks(root);
  const unfinished = unfinishedWork(root);
  const isCommitted = existsSync(join(root, ".pkgtree/0001.json"));
  if (!unfinished) expect(snapshot(root)).toEqual(isCommitted ? after : before);
  if (unfinished || isCommitted) expect((await undoLast(root, { fs })).wasUnfinished).toBe(!isCommitted);
  else expect(await refusalOf(undoLast(root, { fs }))).toContain("nothing to undo");
  expect(snapshot(root)).toEqual(before);
  expect(existsSync(join(root, ".pkgtree"))).toBe(false);
}

describe.each(SCENARIOS)("$name", (scenario) => {
  const { changes } = scenario;
  const trees = () => [snapshot(project(scenario.before)), snapshot(project(scenario.after))] as const;

  test("a write in which any one operation fails leaves the tree unchanged", async () => {
    const [before, after] = trees();
    await atEveryPosition(scenario, failingAt, async (root, { fs }) => {
      const outcome = await outcomeOf(writeChanges(root, changes, { fs }));
      if (outcome !== "done") expect(outcome).toContain("input/output error");
      expect(snapshot(root)).toEqual(outcome === "done" ? after : before);
      expect(unfinishedWork(root)).toBeUndefined();
    });
  });

  test("a write stopped at any operation can be undone", async () => {
    const [before, after] = trees();
    await atEveryPosition(scenario, stoppingAt, async (root, { fs }, base) => {
      await outcomeOf(writeChanges(root, changes, { fs }));
      await expectRecovery(root, base, before, after);
    });
  });

  test("an undo stopped at any operation can be finished", async () => {
    const [before, after] = trees();
    await atEveryPosition(scenario, stoppingAt, async (root, { fs }, base) => {
      await writeChanges(root, changes, { fs: base });
      await outcomeOf(undoLast(root, { fs }));
      await expectRecovery(root, base, before, after);
    });
  });
});

describe("with every kind of change", () => {
  const trees = () => [snapshot(project(BEFORE)), snapshot(project(AFTER))] as const;

  test("an undo in which any one operation fails can be finished", async () => {
    const [before, after] = trees();
    await atEveryPosition(EVERYTHING, failingAt, async (root, { fs }, base) => {
      await writeChanges(root, CHANGES, { fs: base });
      await outcomeOf(undoLast(root, { fs }));
      await expectRecovery(root, base, before, after);
    });
  });

  test.each(["/old-5", "/left.py", "/0001.json"])("a rollback from %s can be stopped anywhere", async (failing) => {
    const [before, after] = trees();
    const stoppingInRollback = (position: number) => {
      let hasFailed = false;
      const failOnce = watched((name, args) => {
        if (hasFailed || name !== "rename" || !String(args[1]).endsWith(failing)) return;
        hasFailed = true;
        throw systemError("EIO");
      }, unflushed);
      return stoppingAt(position, failOnce, () => hasFailed);
    };
    await atEveryPosition(EVERYTHING, stoppingInRollback, async (root, { fs }, base) => {
      await refusalOf(writeChanges(root, CHANGES, { fs }));
      await expectRecovery(root, base, before, after);
    });
  });

  test("an edited file is whole at every moment", async () => {
    const root = project(BEFORE);
    const seen = new Set<string>();
    const fs = watched(() => seen.add(readFileSync(join(root, "main.py"), "latin1")));
    await writeChanges(root, CHANGES, { fs });
    await undoLast(root, { fs });
    expect([...seen]).toEqual(["import util\r\n", "from app import util\r\n"]);
  });

  test("all that recovery relies on is flushed before the step that relies on it", async () => {
    const root = project(BEFORE);
    const dirty = new Set<string>();
    const dirtyAt: Record<string, string[]> = {};
    const fs = watched((name, args) => {
      const paths = args.filter((arg) => typeof arg === "string").map((path) => relative(root, path) || ".");
      const [first = "", second = ""] = paths;
      if (name === "flush" || name === "rmdir") dirty.delete(first);
      if (!changesTheDisk(name) || name === "chmod" || first.includes("lock-")) return;
      if (!first.startsWith(".pkgtree")) dirtyAt.firstChange ??= [...dirty];
      if (first.endsWith("/vacated")) dirtyAt[`${name} mark`] = [...dirty];
      if (second.endsWith("0001.json")) dirtyAt.commit = [...dirty];
      if (second.endsWith("unfinished.json") && dirty.has(first)) dirtyAt.unflushedJournal = [first];
      if (name === "unlink" && first.endsWith("unfinished.json")) dirtyAt.endOfUndo = [...dirty];
      if (name === "create" && !first.endsWith("/vacated")) dirty.add(first);
      for (const path of paths) dirty.add(join(path, ".."));
    });
    await writeChanges(root, CHANGES, { fs });
    await undoLast(root, { fs });
    expect(dirtyAt).toEqual({ firstChange: [], "create mark": [], commit: [], "unlink mark": [], endOfUndo: [] });
  });
});

test("random rearrangements survive a stop in the write and another in its undo", async () => {
  for (const [index, migration] of randomMigrations(200).entries()) {
    const root = project(migration.before);
    const [before, after] = [snapshot(root), snapshot(project(migration.after))];
    await outcomeOf(writeChanges(root, migration.changes, { fs: stoppingAt((index * 7) % 50).fs }));
    dropLocks(root);
    if (existsSync(join(root, ".pkgtree/0001.json"))) expect(snapshot(root)).toEqual(after);
    await outcomeOf(undoLast(root, { fs: stoppingAt(index % 23).fs }));
    await expectRecovery(root, unflushed, before, after);
  }
});
