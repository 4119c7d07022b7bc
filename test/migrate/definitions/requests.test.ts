import { expect, test } from "vitest";
import { migrate, undo } from "../../../src/api/migrate.js";
import { makeProject, snapshot } from "../../support/project.js";
import { moved, refused } from "./moved.js";

const FILES = {
  "base.py": "class Base: pass\n",
  "util.py": "import os\nfrom base import Base\nclass Job:\n    def run(self): pass\ndef slug(): pass\nA, B = 1, 2\n",
  "tasks.py": "x = 1\ndef go(): return len('')\n",
};

test.each([
  ["util:slugg=text", 2, 'util defines no "slugg"', "Did you mean slug?"],
  ["util:run=text", 2, "run is nested in Job", "--move util:Job=text"],
  ["util:Job.run=text", 2, "Job.run is nested in Job", "--move util:Job=text"],
  ["util:Base=text", 2, "util only imports Base (util.py:2)", "--move base:Base=text"],
  ["utl:slug=text", 2, 'no module named "utl"', "Did you mean util?"],
  ["util:slug", 2, "not of the form", "util:slug=text"],
  ["util=text:slug", 2, "cannot become a definition", "MODULE:NAME"],
  ["util:slug=json", 1, "would hide the standard library's module json", "another name"],
  ["util:slug=tasks:go", 1, "tasks.py:2 already binds go", "NEW_NAME"],
  ["util:slug=tasks:len", 1, "tasks.py:2 uses another len", "NEW_NAME"],
])("%s is turned down with a suggestion", (move, exitCode, message, hint) => {
  expect(refused(FILES, [move])).toEqual({
    exitCode,
    message: expect.stringContaining(message),
    hint: expect.stringContaining(hint),
  });
});

test.each([
  [["util:slug=a", "util:slug=b"], "sends it to a"],
  [["util:A=a", "util:B=b"], "util.py:6: one statement makes A and B"],
  [["util:slug=text:class"], "not a valid name"],
  [["util:x*=text"], 'no definition in util matches "x*"'],
  [["util:os=text"], "is the module os"],
])("%j is turned down", (moves, message) => {
  expect(refused(FILES, moves).message).toContain(message);
});

test("in a layout a name in full goes before a glob, and the first glob before the next", async () => {
  const layout = '[modules]\nrest = ["big:*"]\nusers = ["big:user_add"]\n[moves]\n"big:user_drop" = "admin:drop"\n';
  const files = {
    "layout.toml": layout,
    "big.py": "def user_add(): pass\ndef user_drop(): pass\ndef other(): pass\n__version__ = 1\n",
  };
  const { migration } = await moved(files, [], { layout: "layout.toml" });
  expect(migration.definitions.map(({ to }) => to).sort()).toEqual(["admin:drop", "rest:other", "users:user_add"]);
});

test("the library moves definitions and modules in one transaction, and one undo takes both back", async () => {
  const directory = makeProject(FILES);
  const before = snapshot(directory);
  const moves = [{ from: "util:slug", to: "app.text" }, "util=app.util"];
  const result = await migrate({ directory, python: "none", moves, write: true });
  expect(result).toMatchObject({
    written: true,
    summary: { moves: 2 },
    definitions: [{ from: "util:slug", to: "app.text:slug" }],
  });
  await undo({ directory });
  expect(snapshot(directory)).toEqual(before);
});
