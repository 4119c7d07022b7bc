import { expect, test } from "vitest";
import { checkProject } from "../../src/check/check.js";
import { findings, open } from "../support/in-process.js";
import { run } from "../support/project.js";

test.each([
  ["names taken both ways", "from p.b import B\nA = 1", "from p.a import A\nB = 1", ["error"]],
  ["a base class read too early", "import p.b\nclass A: pass", "from p import a\nclass B(a.A): pass", ["error"]],
  ["a name bound before the cycle", "A = 1\nfrom p.b import B", "from p.a import A\nB = 1", ["warning"]],
  ["modules that only hold each other", "from p import b", "from p import a", ["warning"]],
  [
    "a failure that is caught",
    "import p.b\nA = 1",
    "try:\n    from p.a import A\nexcept ImportError: pass",
    ["warning"],
  ],
  ["an import in a function", "from p.b import B\nA = 1", "B = 1\ndef f():\n    from p.a import A", []],
  ["an import for type checkers", "from p.b import B", "B = TYPE_CHECKING = 0\nif TYPE_CHECKING:\n    import p.a", []],
])("%s is an error only if Python fails on it", (_, a, b, severities) => {
  const project = open({ "main.py": "import p.a\n", "p/__init__.py": "", "p/a.py": `${a}\n`, "p/b.py": `${b}\n` });
  expect(checkProject(project).findings.map(({ severity }) => severity)).toEqual(severities);
  expect(run("python3", ["main.py"], project.dir).status).toBe(severities[0] === "error" ? 1 : 0);
});

test("a cycle through a package's __init__ is found", () => {
  const files = { "p/__init__.py": "from .a import A\nVERSION = 1\n", "p/a.py": "from p import VERSION\nA = 1\n" };
  expect(findings(files)).toMatchObject([
    { severity: "error", file: "p/a.py", message: expect.stringContaining("'VERSION' is needed while p is only half") },
  ]);
});

test("a cycle that fails from one side is an error only if something enters it there", () => {
  const files = { "a.py": "A = 1\nfrom b import B\n", "b.py": "from a import A\nB = 1\n", "main.py": "import a\n" };
  expect(findings(files)).toMatchObject([
    { severity: "warning", message: expect.stringContaining("would fail when b.py loads first") },
  ]);
  expect(findings({ ...files, "worker.py": "import b\n" })).toMatchObject([
    { severity: "error", message: expect.stringContaining("fails when worker.py loads first") },
  ]);
});

test("a tangle is one finding, shown as its shortest chain", () => {
  const files = {
    "a.py": "import b\n",
    "b.py": "import c\n",
    "c.py": "import d\n",
    "d.py": "import a\nimport b\n",
  };
  expect(findings(files).map(({ chain }) => chain.map(({ file, line }) => `${file}:${line}`))).toEqual([
    ["b.py:1", "c.py:1", "d.py:2"],
  ]);
});

test("a failure is found in a tangle too large to try from every member", () => {
  const ring = Array.from({ length: 400 }, (_, n) => [
    `m${n}.py`,
    `import m${(n + 1) % 400}, m${(n * 7) % 400}\nX = 1\n`,
  ]);
  const files = { ...Object.fromEntries(ring), "main.py": "import m5\n" };
  expect(findings(files)).toMatchObject([{ severity: "warning", message: expect.stringContaining("400 modules") }]);
  expect(findings({ ...files, "m4.py": "from m5 import X\n" })).toMatchObject([{ severity: "error", file: "m4.py" }]);
});
