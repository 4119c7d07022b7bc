import { expect, test } from "vitest";
import { findings } from "../support/in-process.js";
import { makeProject, pkgtree } from "../support/project.js";
import { plan } from "./support.js";

const FILES = { "util.py": "", "p/__init__.py": "", "p/a.py": "N = 1\n", "p/b.py": "" };

test("a lazy import is an edge of the graph, and closes no cycle", () => {
  const files = { "a.py": "lazy from b import B\nA = 1\n", "b.py": "from a import A\nB = 1\n" };
  expect(findings(files)).toEqual([]);
  expect(findings({ ...files, "a.py": "from b import B\nA = 1\n" })).not.toEqual([]);
  expect(pkgtree(makeProject(files), "why", "a", "b").stdout).toContain("lazy from b import B");
  expect(pkgtree(makeProject(files), "resolve", "lazy import b").stdout).toContain("b -> b.py");
});

test("the import that keeps a name in its package is as lazy as the one that loaded it", () => {
  const planned = plan({ ...FILES, "p/__init__.py": '__all__ = ["a"]\nlazy from .a import N\n' }, ["p.a=q.a"]);
  expect(planned.text("p/__init__.py")).toMatch(/^__all__ = \["a"\]\n(?:lazy from q.* import \w+\n){2}$/);
  expect(planned.notes).toEqual([]);
});

test.each([
  ['["util", "json"]', "import json, util", "util=app.util", '["app", "json"]'],
  ["('p',)", "from p import a, b", "p.a=q.a", "('q', 'p',)"],
  ['{"p.a"}', "from .a import N", "p=q", '{"q.a"}'],
])("__lazy_modules__ = %s follows %s", (list, statement, move, expected) => {
  const planned = plan({ ...FILES, "p/user.py": `__lazy_modules__ = ${list}\n${statement}\n` }, [move]);
  expect(planned.text(move === "p=q" ? "q/user.py" : "p/user.py")).toContain(`__lazy_modules__ = ${expected}\n`);
});

test("an import that the new list makes lazy as well is noted", () => {
  const files = { ...FILES, "user.py": '__lazy_modules__ = ["util"]\nimport util\nfrom p import b\n' };
  expect(plan(files, ["util=p.util"]).notes).toContain("user.py:1 eager-load");
});
