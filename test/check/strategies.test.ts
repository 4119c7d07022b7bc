import { expect, test } from "vitest";
import { buildGraph } from "../../src/graph/graph.js";
import { likelyStrategy } from "../../src/graph/likely-strategy.js";
import { findings, open, summaries } from "../support/in-process.js";

const likely = (files, options) => likelyStrategy(buildGraph(open(files, options)))?.strategy;

const APP = { "app/__init__.py": "", "app/util.py": "def go(): pass\n", "app/web/__init__.py": "" };
const WORKING = { "app/busy.py": "import app.util\n".repeat(30) };
const PYTHON_3 = { "app/modern.py": "async def f(): pass\n" };

test.each([
  ["implicit-relative", { "app/m.py": "import util\n" }],
  ["implicit-relative", { "app/m.py": "import urllib2\n" }],
  ["implicit-relative", { "app/m.py": "import util\n", ...WORKING }],
  ["implicit-relative", { "app/m.py": 'import util\nprint "old"\n', ...WORKING, ...PYTHON_3 }],
  ["expanding", { "app/web/m.py": "from util import go\n" }],
  ["scoped-path", { "main.py": "__path__ = addpack('app')\nimport util\n" }],
])("%s is recognised in %j", (strategy, files) => {
  expect(likely({ ...APP, ...files })).toBe(strategy);
});

test.each([
  ["one slip that expanding would mend", { "app/web/m.py": "from util import go\n", ...WORKING }],
  ["one sibling import in Python 3 code", { "app/m.py": "import util\n", ...WORKING, ...PYTHON_3 }],
  ["a name that the neighbour lacks", { "app/m.py": "from util import other\n" }],
  ["a declared dependency", { "app/m.py": "import util\n", "requirements.txt": "util==1.0\n" }],
  ["a wrapper named after its package", { "app/redis.py": "import redis\n", "app/m.py": "import redis\n" }],
  ["a folder named after its package", { "app/torch/__init__.py": "", "app/torch/m.py": "import torch\n" }],
  ["a name mostly used far away", { "app/m.py": "import util\n", "a.py": "import util\n", "b.py": "import util\n" }],
])("%s is no evidence", (_, files) => {
  expect(likely({ ...APP, ...files })).toBeUndefined();
});

test("Python 3 code is recognised under a stale setting", () => {
  expect(likely({ ...APP, "app/m.py": "import configparser\n" }, { strategy: "implicit-relative" })).toBe(
    "explicit-relative",
  );
});

test("a sibling import is an error with its repair, and the flag is named once", () => {
  expect(findings({ ...APP, "app/m.py": "import util\nfrom util import go\n" })).toMatchObject([
    { severity: "error", fix: expect.stringContaining("Write: from . import util") },
    { rule: "wrong-strategy", fix: expect.stringContaining("--strategy implicit-relative") },
    { severity: "error", fix: expect.stringContaining("Write: from .util import go") },
  ]);
});

test("a lone sibling import in Python 3 code is still an error", () => {
  expect(summaries({ ...APP, ...WORKING, ...PYTHON_3, "app/m.py": "from util import go\n" })).toEqual([
    "app/m.py:1 error unresolved-import",
  ]);
});

test("differences between strategies are kept from a plain Python 3 project until asked for", () => {
  const files = { ...APP, "app/json.py": "", "app/m.py": "import json\n" };
  const modern = { ...files, "pyproject.toml": '[project]\nrequires-python = ">=3.9"' };
  const finding = ["app/m.py:1 warning strategy-dependent"];
  expect(summaries(files)).toEqual(finding);
  expect(summaries(modern)).toEqual([]);
  expect(summaries(modern, { select: ["strategy-dependent"] })).toEqual(finding);
});
