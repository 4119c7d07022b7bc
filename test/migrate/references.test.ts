import { expect, test, vi } from "vitest";
import { analyzeScopes } from "../../src/python/scopes/scopes.js";
import { plan } from "./support.js";

vi.mock("../../src/python/scopes/scopes.js", { spy: true });

const FILES = { "util.py": "", "p/__init__.py": "X = 1\n", "p/a.py": "", "p/b.py": "" };

test.for([
  [
    "util=app.util",
    "import os, util, re  # noqa\n",
    "import os  # noqa\nfrom app import util  # noqa\nimport re  # noqa\n",
  ],
  ["util=app.tools", "if x: import util; util.go()\n", "if x: from app import tools as util; util.go()\n"],
  [
    "p.a=q.a",
    "from p import (\n    a,  # first\n    b,\n)\n",
    "from q import a  # first\nfrom p import (\n    b,\n)\n",
  ],
  ["p=longer", "from p import (a,\n               b)\n", "from longer import (a,\n                    b)\n"],
  ["p.a=q.a", "import p.a\np.a.go(p.X)\n", "import p\nimport q.a\nq.a.go(p.X)\n"],
  ["p.a=q.a", "import p.a\ndef f(q): p.a.go(q)\n", "from q import a\ndef f(q): a.go(q)\n"],
  ["p.a=q.a", "import p.a\ndef f(p): p.a.go()\np.a\n", "import q.a\ndef f(p): p.a.go()\nq.a\n"],
])("%s in %j", ([move, before, after]) => {
  expect(plan({ ...FILES, "main.py": before }, [move]).text("main.py")).toBe(after);
});

test("a module may keep its name while its package moves from around it", () => {
  const { text } = plan({ ...FILES, "main.py": "import p.a\np.a.go(p.X)\n" }, ["p=p.core", "p.a=p.a"]);
  expect(text("main.py")).toBe("from p import core as p\nfrom p import a\na.go(p.X)\n");
});

test("a module that leaves an inner package imports it, if it counted on it being loaded", () => {
  const files = { ...FILES, "p/sub/__init__.py": "Y = 1\n", "p/sub/m.py": "import p\nprint(p.sub.Y)\n" };
  expect(plan(files, ["p.sub.m=p.m"]).text("p/m.py")).toBe("import p\nimport p.sub\nprint(p.sub.Y)\n");
});

test("importing a submodule takes its name back from the package", () => {
  const files = { "p/__init__.py": "import p.b\n", "p/b.py": "", "p/p.py": "", "main.py": "import p.p\np.p.go()\n" };
  expect(plan(files, ["p.p=q.inner"]).text("main.py")).toBe("import q.inner\nq.inner.go()\n");
});

test.for([
  ["preserve", "from . import b\nfrom p import X\n"],
  ["absolute", "from p import b\nfrom p import X\n"],
  ["relative", "from . import b\nfrom . import X\n"],
])("--style %s", ([style, after]) => {
  const { text } = plan({ ...FILES, "p/a.py": "from . import b\nfrom p import X\n" }, [], { style });
  expect(text("p/a.py")).toBe(after);
});

test("the proof refuses a move that would capture an import", () => {
  expect(() => plan({ ...FILES, "main.py": "import os\nimport json\n" }, ["util=json"])).toThrow(
    /main.py:2: "import json" reaches the standard module json today, and would reach json.py/,
  );
});

test("scopes are worked out only for a file whose uses may change", () => {
  const bystanders = {
    "one.py": "import p.b\np.b.go()\n",
    "two.py": "import util\nutil.go()\n",
    "three.py": "a = 1\n",
  };
  vi.mocked(analyzeScopes).mockClear();
  plan({ ...FILES, ...bystanders, "from.py": "from p.a import go\ngo()\n" }, ["p.a=q.a"]);
  expect(analyzeScopes).not.toHaveBeenCalled();
  plan({ ...FILES, ...bystanders, "main.py": "import p.a\np.a.go()\n" }, ["p.a=q.a"]);
  expect(analyzeScopes).toHaveBeenCalledOnce();
});

test("a strategy setting that no longer holds is updated", () => {
  const files = {
    ...FILES,
    "p/a.py": "import b\n",
    "pyproject.toml": '[tool.pkgtree]\nstrategy = "expanding"  # old\n',
  };
  const { text } = plan(files, []);
  expect(text("p/a.py")).toBe("from . import b\n");
  expect(text("pyproject.toml")).toBe('[tool.pkgtree]\nstrategy = "explicit-relative"  # old\n');
});

test("the import of a package that only its members' uses need goes with theirs", () => {
  const files = {
    "lib/__init__.py": "",
    "lib/db.py": "ROW = 1\n",
    "main.py": "import lib\nimport lib.db\nlib.db.ROW\n",
  };
  expect(plan(files, ["lib=app.lib"]).text("main.py")).toBe("import app.lib\nimport app.lib.db\napp.lib.db.ROW\n");
});

test("a module that its package hides is still loaded by a plain import", () => {
  const files = {
    "lib/__init__.py": "from .clock import clock\n",
    "lib/clock.py": "def clock(): pass\n",
    "main.py": "import lib\nimport lib.clock\nprint(lib)\n",
  };
  expect(plan(files, ["lib=app.lib"]).text("main.py")).toBe("from app import lib\nimport app.lib.clock\nprint(lib)\n");
});

test("a namespace that is declared to setuptools gets a parent that is one too", () => {
  const declared = '__import__("pkg_resources").declare_namespace(__name__)\n';
  const { text } = plan({ "zoo/__init__.py": declared, "zoo/ape.py": "" }, ["zoo=acme.zoo"]);
  expect(text("acme/__init__.py")).toBe(declared);
});
