import { expect, test } from "vitest";
import { makeProject, pkgtree } from "../support/project.js";

const SHOP = {
  "main.py": "import os\nfrom shop.web import views\n",
  "shop/__init__.py": "",
  "shop/db/__init__.py": "",
  "shop/db/models.py": "from . import query\n",
  "shop/db/query.py": "from .models import A, B\ndef f():\n    from shop.web import views\n",
  "shop/web/__init__.py": "",
  "shop/web/views.py": "import missing\nfrom shop.db import models, query\n",
};

const graphOf = (dir, ...args) => JSON.parse(pkgtree(dir, "graph", ...args).stdout);
const arrows = ({ edges }) => edges.map(({ importer, imported, cycle }) => `${importer} > ${imported} ${cycle}`);

test("the default format maps each file to the project files it imports, and holds nothing else", () => {
  expect(graphOf(makeProject(SHOP))).toEqual({
    "main.py": ["shop/web/views.py"],
    "shop/__init__.py": [],
    "shop/db/__init__.py": [],
    "shop/db/models.py": ["shop/db/query.py"],
    "shop/db/query.py": ["shop/db/models.py", "shop/web/views.py"],
    "shop/web/__init__.py": [],
    "shop/web/views.py": ["shop/db/models.py", "shop/db/query.py"],
  });
});

test("JSON tells cycles at load from those that a deferred import closes", () => {
  const graph = graphOf(makeProject(SHOP), "--json");
  expect(arrows(graph)).toEqual([
    "main > shop.web.views null",
    "shop.db.models > shop.db.query load",
    "shop.db.query > shop.db.models load",
    "shop.db.query > shop.web.views deferred",
    "shop.web.views > shop.db.models deferred",
    "shop.web.views > shop.db.query deferred",
  ]);
  expect(graph.edges[2]).toMatchObject({ count: 1, atLoad: true, file: "shop/db/query.py", line: 1 });
  expect(graph).toMatchObject({
    schema: 1,
    cycles: [["shop.db.models", "shop.db.query", "shop.web.views"]],
    loadCycles: [["shop.db.models", "shop.db.query"]],
  });
});

test("a package limits the graph, and depth counts from it", () => {
  const dir = makeProject(SHOP);
  const graph = graphOf(dir, "shop", "--depth", "1", "--format", "json");
  expect(graph.nodes.map(({ name, moduleCount }) => `${name} ${moduleCount}`)).toEqual([
    "shop 1",
    "shop.db 3",
    "shop.web 2",
  ]);
  expect(arrows(graph)).toEqual(["shop.db > shop.web deferred", "shop.web > shop.db deferred"]);
  expect(graphOf(dir, "--depth", "1")).toEqual({ "main.py": ["shop/__init__.py"], "shop/__init__.py": [] });
  expect(Object.keys(graphOf(dir, "shop/web"))).toEqual(["shop/web/__init__.py", "shop/web/views.py"]);
});

test("modules of one name stay apart", () => {
  const dir = makeProject({ "run.py": "", "my-tools/run.py": "", "x.py": "", "x/__init__.py": "" });
  expect(graphOf(dir, "--json").nodes.map(({ name }) => name)).toEqual(["my-tools/run", "run", "x", "x.py"]);
});

test("DOT and Mermaid mark cycles and deferred imports", () => {
  const dir = makeProject({ "a.py": "import end\n", "end.py": "import a\ndef f(): import c\n", "c.py": "" });
  const dot = pkgtree(dir, "graph", "--format", "dot").stdout;
  expect(dot).toContain('"a" -> "end" [color="#d62728"];');
  expect(dot).toContain('"end" -> "c" [style=dashed];');
  const mermaid = pkgtree(dir, "graph", "--format", "mermaid").stdout;
  expect(mermaid).toContain('n2["end"]:::loadCycle\n  n0 --> n2\n  n2 --> n0\n  n2 -.-> n1\n');
  expect(mermaid).toContain("linkStyle 0,1 stroke:#d62728");
});

test.skipIf(process.platform === "win32")("no name breaks out of its quotes", () => {
  const names = ['a"]; x -> y; "', "b\\", "<img src=x>", "%%{init}%%", "`c`", "d\ne\x1b[31m", "direction TB", "&lt;"];
  const dir = makeProject({ "z.py": "", ...Object.fromEntries(names.map((name) => [`${name}.py`, "import z\n"])) });
  const dot = pkgtree(dir, "graph", "--format", "dot").stdout;
  const bare = dot
    .replace(/"(?:[^"\\\n]|\\.)*"/g, "S")
    .split("\n")
    .slice(3, -2);
  expect(bare).toHaveLength(2 * names.length + 1);
  for (const line of bare) expect(line).toMatch(/^ {2}S(?: -> S| \[label=S\])?;$/);
  expect(dot).toContain('[label="%%{init}%%"]');
  const mermaid = pkgtree(dir, "graph", "--format", "mermaid").stdout;
  for (const line of mermaid.split("\n").slice(1, -1))
    expect(line).toMatch(/^ {2}n\d(?: --> n\d|\["(?:[a-z -]|TB|\d|#\d+;)+"\])$/);
  expect(dot + mermaid).not.toMatch(/direction TB"\]/);
  expect(dot + mermaid).not.toContain("\x1b");
});

test.each([
  [["--format", "dott"], "Did you mean dot?"],
  [["--format", "dot", "--json"], "different output"],
  [["--depth", "0"], "--depth 1"],
  [["web"], "Did you mean shop.web?"],
])("graph %j is refused", (args, message) => {
  expect(pkgtree(makeProject(SHOP), "graph", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
