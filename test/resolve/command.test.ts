import { expect, test } from "vitest";
import { makeProject, pkgtree } from "../support/project.js";

const FILES = {
  "utils.py": "",
  "random.py": "",
  "a/__init__.py": "",
  "a/utils.py": "def go(): pass\n",
  "a/b/__init__.py": "",
  "a/b/m.py": "from a.utils import go\ndef f():\n    import utils\n",
};

test("--explain shows each place tried and what the winner shadows", () => {
  expect(pkgtree(makeProject(FILES), "resolve", "random", "--explain", "--root", "a", "--root", ".").stdout).toBe(
    `import random
  random -> random.py
    looking for random
      a/ (root)  not here
      ./ (root)  module: random.py
    shadows <standard library>/random
`,
  );
});

test("--strategy all marks the answers that differ", () => {
  expect(pkgtree(makeProject(FILES), "resolve", "utils", "--from", "a.b.m", "--strategy", "all")).toMatchObject({
    status: 0,
    stdout: `a/b/m.py  import utils  (2 different answers)
  explicit-relative  utils.py
≠ expanding          a/utils.py
  implicit-relative  utils.py
  scoped-path        utils.py
`,
  });
});

test("--loads sets what is deferred apart", () => {
  expect(pkgtree(makeProject(FILES), "resolve", "a.b.m", "--loads").stdout).toBe(`Loads 4 modules, in this order:
  a          a/__init__.py
  a.b        a/b/__init__.py
  a.b.m      a/b/m.py
    a.utils  a/utils.py       from a/b/m.py:1

Defers 1 module until a function is called:
  utils  utils.py  from a/b/m.py:3
`);
});

test("a name is shown with its definition, or as one that cannot be traced", () => {
  const dir = makeProject({ ...FILES, "dynamic.py": "globals().update(TABLE)\n" });
  const { stdout } = pkgtree(dir, "resolve", "a/b/m.py:1", "from dynamic import x");
  expect(stdout).toContain("go -> a/utils.py, defined at a/utils.py:1\n");
  expect(stdout).toContain("x -> dynamic.py, where the name cannot be traced\n");
});

test("a miss exits with 1 and still prints its JSON", () => {
  const { status, stdout } = pkgtree(makeProject(FILES), "resolve", "a.util", "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    schema: 1,
    results: [
      {
        status: "not-found",
        suggestion: "a.utils",
        searched: [{ outcome: "package" }, { place: "a/", outcome: "absent" }],
      },
    ],
  });
});
