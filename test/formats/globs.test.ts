import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expandGlob } from "../../src/formats/globs.js";
import { makeProject } from "../support/project.js";

const FILES = ["a.py", ".hidden/b.py", "p/c.py", "p/q/d.py", "p/q/e.txt", "x (1)+/f.py", "{y}/g.py"];

test.each([
  ["*.py", "files", ["a.py"]],
  ["p/**/*.py", "files", ["p/c.py", "p/q/d.py"]],
  ["./p/**", "files", ["p/c.py", "p/q/d.py", "p/q/e.txt"]],
  ["**/[bd].py", "files", ["p/q/d.py"]],
  ["p/[!c]*/?.txt", "files", ["p/q/e.txt"]],
  [".h*/*", "files", [".hidden/b.py"]],
  ["x (?)+/*", "files", ["x (1)+/f.py"]],
  ["{y}*/*", "files", ["{y}/g.py"]],
  ["p/*/", "folders", ["p/q"]],
  ["p/q/../*", "folders", ["p/q"]],
  ["none/*", "files", []],
])("%s gives these %s", (pattern, only, expected) => {
  const dir = makeProject(Object.fromEntries(FILES.map((file) => [file, ""])));
  symlinkSync("..", join(dir, "p/loop"));
  expect(expandGlob(pattern, dir, only)).toEqual(expected);
});

test("an absolute glob gives absolute paths", () => {
  const dir = makeProject({ "a.py": "" });
  expect(expandGlob(`${dir}/*.py`, "/", "files")).toEqual([`${dir}/a.py`]);
});
