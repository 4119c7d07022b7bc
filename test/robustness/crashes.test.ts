import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeProject, pkgtree, snapshot } from "../support/project.js";
import { COMMANDS, MOVES, PROJECT, pkgtreeWith } from "./commands.js";

const WRITE = ["migrate", ...MOVES, "--shims", "--write"];
const UNDO = ["migrate", "--undo"];
const REMOVE_SHIMS = ["migrate", "--remove-shims"];
const ADVICE = /interrupted.*Run: pkgtree migrate --undo/s;

function start(args: string[]) {
  const dir = makeProject({ ...PROJECT, "main.py": "import util\nimport pkg.sub\n" });
  const original = snapshot(dir);
  if (args !== WRITE) expect(pkgtree(dir, ...WRITE).status).toBe(0);
  return { dir, restored: args === REMOVE_SHIMS ? snapshot(dir) : original };
}

test.each([
  ["--write", WRITE, 4],
  ["--undo", UNDO, 3],
  ["--remove-shims", REMOVE_SHIMS, 3],
])("after SIGKILL in %s, every command says what to run, and that restores every byte", (_, args, atRename) => {
  const { dir, restored } = start(args);
  expect(pkgtreeWith({ signal: "SIGKILL", atRename }, dir, ...args).status).toBeNull();
  const halfway = snapshot(dir);
  expect(halfway).not.toEqual(restored);
  for (const command of [...COMMANDS, WRITE, REMOVE_SHIMS]) {
    expect(pkgtree(dir, ...command).stderr, command.join(" ")).toMatch(ADVICE);
  }
  expect(snapshot(dir)).toEqual(halfway);
  expect(pkgtree(dir, ...UNDO).stdout).toContain("Undid the unfinished migration");
  expect(snapshot(dir)).toEqual(restored);
  expect(pkgtree(dir, "tree").stderr).toBe("");
});

test("unfinished work is noticed from a subfolder, and while the settings cannot be read", () => {
  const { dir } = start(WRITE);
  pkgtreeWith({ signal: "SIGKILL", atRename: 4 }, dir, ...WRITE);
  writeFileSync(join(dir, "pyproject.toml"), "[tool");
  expect(pkgtree(join(dir, "pkg"), "tree").stderr).toMatch(ADVICE);
  expect(pkgtree(join(dir, "pkg"), ...UNDO).status).toBe(0);
});

test.each([
  ["SIGINT", WRITE],
  ["SIGTERM", WRITE],
  ["SIGHUP", WRITE],
  ["SIGINT", REMOVE_SHIMS],
])("%s rolls back %j", (signal, args) => {
  const { dir, restored } = start(args);
  const { status, stderr } = pkgtreeWith({ signal, atRename: 3 }, dir, ...args);
  expect([status, stderr]).toEqual([1, expect.stringContaining("Interrupted. Everything was put back.")]);
  expect(snapshot(dir)).toEqual(restored);
  expect(pkgtree(dir, "tree").stderr).toBe("");
});

test("an undo that has begun finishes in spite of Ctrl-C", () => {
  const { dir, restored } = start(UNDO);
  expect(pkgtreeWith({ signal: "SIGINT", atRename: 3 }, dir, ...UNDO).status).toBe(0);
  expect(snapshot(dir)).toEqual(restored);
});
