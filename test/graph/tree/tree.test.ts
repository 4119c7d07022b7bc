import { expect, test } from "vitest";
import { docstringSummary } from "../../../src/python/parser/docstring.js";
import { Source } from "../../../src/python/source.js";
import { BIN, makeProject, pkgtree, run, snapshot } from "../../support/project.js";

const APP = {
  "app/__init__.py": "from . import cli\n",
  "app/cli.py": "",
  "app/formats/__init__.py": "from . import a, b, c\n",
  "app/formats/a.py": "",
  "app/formats/b.py": "",
  "app/formats/c.py": "",
};

test("the tree shows kinds, their figures and what is eager", () => {
  expect(pkgtree(makeProject(APP), "tree").stdout).toBe(`my project (6 modules)
└── app (6 modules) taxonomy: 0 of 2 used
    ├── ○ formats (4 modules) taxonomy: 0 of 3 used, yet __init__ loads everything
    │   ├── ● a
    │   ├── ● b
    │   └── ● c
    └── ● cli

● eager: the package's __init__ loads it   ○ deferred
used: members that another member imports
`);
});

test("--no-kinds and --depth leave things out", () => {
  expect(pkgtree(makeProject(APP), "tree", "app", "--no-kinds", "--depth", "1").stdout).toBe(
    "app (6 modules)\n├── formats (4 modules)\n└── cli\n",
  );
});

test("--layout shows the tree as it would be, measured anew, and changes nothing", () => {
  const layout = '[packages]\nnet = ["ftp", "sockets"]\n';
  const dir = makeProject({ "ftp.py": "import sockets\n", "sockets.py": "", "text.py": "", "layout.toml": layout });
  const before = snapshot(dir);
  expect(pkgtree(dir, "tree", "--layout", "layout.toml").stdout).toContain(`├── net (3 modules) ecology: 1 of 2 used
│   ├── ○ ftp
│   └── ○ sockets
└── text
`);
  expect(pkgtree(dir, "tree", "net", "--layout", "layout.toml").status).toBe(0);
  expect(pkgtree(dir, "tree", "--layout", "missing.toml").status).toBe(2);
  expect(snapshot(dir)).toEqual(before);
});

test("a package may be given as a path", () => {
  const dir = makeProject(APP);
  for (const path of ["app/formats", "app\\formats\\", "./app/formats/__init__.py"]) {
    const { tree } = JSON.parse(pkgtree(dir, "tree", path, "--json").stdout);
    expect(tree).toMatchObject({
      name: "app.formats",
      cohesion: { kind: "taxonomy", eager: 3, loadsEverything: true },
    });
    expect(tree.children[0]).toMatchObject({ name: "app.formats.a", file: "app/formats/a.py", loading: "eager" });
  }
});

test.each([
  [{ "README.md": "" }, [], "there are no Python modules"],
  [APP, ["app.fromats"], "Did you mean app.formats?"],
  [{ ...APP, "docs/a.txt": "" }, ["docs"], "It holds no Python module"],
  [APP, ["-i", "--json"], "different output"],
])("bad input %# says what to do", (files, args, message) => {
  expect(pkgtree(makeProject(files), "tree", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("without a terminal -i prints the static tree, and Ink is not loaded", () => {
  const dir = makeProject(APP);
  const { status, stdout, stderr } = run(process.execPath, [BIN, "tree", "-i"], dir, { NODE_DEBUG: "esm,module" });
  expect([status, stdout]).toEqual([0, pkgtree(dir, "tree").stdout]);
  expect(stderr).not.toMatch(/node_modules.(?:ink|react)\b/);
});

test.skipIf(process.platform === "win32")("control characters in names are spelled out", () => {
  expect(pkgtree(makeProject({ "a\x1b[2J.py": "" }), "tree").stdout).toContain("a\\x1b[2J");
});

test.each([
  ['#!/bin/python\n# note\n\n"""First.\nSecond."""', "First."],
  ["r'''\r\n=====\r\n  Title\\n\r\n'''", "Title\\n"],
  ['u"One\\ntwo"; x = 1', "One"],
  ['""', undefined],
  ['b"bytes"', undefined],
  ['"a b".split()', undefined],
  ['x = 1\n"late"', undefined],
])("the docstring of %j", (text, summary) => {
  expect(docstringSummary(Source.fromText(text))).toBe(summary);
});
