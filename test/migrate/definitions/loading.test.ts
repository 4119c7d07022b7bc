import { expect, test } from "vitest";
import { moved, refused } from "./moved.js";

test("a cycle through function bodies is broken by an import in a function", async () => {
  const util = 'LIMIT = 2\n\n\ndef go():\n    return LIMIT\n\n\ndef stay():\n    """Stays."""\n    return go()\n';
  const { text, python } = await moved({ "util.py": util, "main.py": "import util\nprint(util.stay())\n" }, [
    "util:go=tasks",
  ]);
  expect(text("util.py")).toBe(
    'LIMIT = 2\n\n\ndef stay():\n    """Stays."""\n    from tasks import go\n\n    return go()\n',
  );
  expect(python("-c", "import tasks").output).toBe("");
});

test("a cycle through annotations is left to type checkers, even in a module that calls exec", async () => {
  const util =
    "class Job:\n    def run(self): exec('', {})\ndef name(job: Job) -> str: return 'n'\nNAME = name(Job())\n";
  const { text } = await moved({ "util.py": util, "main.py": "import util\nprint(util.NAME)\n" }, ["util:name=names"]);
  expect(text("names.py")).toBe(
    "from typing import TYPE_CHECKING\n\nif TYPE_CHECKING:\n    from util import Job\n\n\ndef name(job: \"Job\") -> str: return 'n'\n",
  );
});

test("a module's __getattr__, which every import of a name calls, imports only in the branch that needs it", async () => {
  const util =
    "class Base: pass\nclass Old(Base): pass\ndef __getattr__(name):\n    if name == 'Legacy':\n        return Old\n    raise AttributeError(name)\n";
  await moved({ "util.py": util, "main.py": "import util\nprint(util.Legacy.__name__)\n" }, ["util:Old=old"]);
});

const SHAPES = "class Shape: pass\nclass Square(Shape): pass\nDEFAULT = Square()\n";

test("a package imports its submodule below what that needs", async () => {
  const { text, python } = await moved(
    { "shapes.py": SHAPES, "main.py": "import shapes\nprint(type(shapes.DEFAULT).__name__)\n" },
    ["shapes:Square=shapes.squares"],
  );
  expect(text("shapes/__init__.py")).toMatch(
    /class Shape.*\n+from shapes.squares import Square {2}# noqa: E402\n+DEFAULT/,
  );
  expect(python("-c", "import shapes.squares").output).toBe("");
});

test("a cycle that both sides need as they load is refused, with its lines and a way out", () => {
  const { message, hint, exitCode } = refused({ "shapes.py": SHAPES }, ["shapes:Square=squares"]);
  expect(exitCode).toBe(1);
  expect(message).toMatch(/shapes.py:2: Square, in squares, needs Shape from shapes/);
  expect(message).toMatch(/shapes.py:3: DEFAULT, in shapes, needs Square from squares/);
  expect(hint).toBe("Move Shape (--move shapes:Shape=squares) or DEFAULT (--move shapes:DEFAULT=squares) too.");
});

test("a function that is called as the module loads counts as running then", () => {
  const util = "A = 1\nclass B: pass\nclass C(B): pass\ndef make(): return C()\nX = make()\n";
  expect(refused({ "util.py": util }, ["util:C=other"]).message).toContain("util.py:4: X, in util, needs C");
});

test("a definition that registers itself is still loaded, and in its turn", async () => {
  const app =
    "SEEN = []\ndef route(f):\n    SEEN.append(f.__name__)\n    return f\n@route\ndef a(): pass\n@route\ndef b(): pass\n@route\ndef c(): pass\n";
  const { python } = await moved({ "app.py": app, "main.py": "import app\nprint(app.SEEN)\n" }, ["app:b=views"]);
  expect(python("-c", "import views").output).toBe("");
});

test("so is a class whose base watches its subclasses", async () => {
  await moved(
    {
      "base.py": "class Plugin:\n    seen = []\n    def __init_subclass__(cls): cls.seen.append(cls.__name__)\n",
      "plugins.py": "from base import Plugin\nclass Csv(Plugin): pass\n",
      "main.py": "import base, plugins\nprint(base.Plugin.seen)\n",
    },
    ["plugins:Csv=formats"],
  );
});

test("those who import a table that moves still load the code that fills it", async () => {
  const util = "TABLE = []\ndef enter(f):\n    TABLE.append(f.__name__)\n    return f\n@enter\ndef a(): pass\n";
  const { text } = await moved({ "util.py": util, "main.py": "from util import TABLE\nprint(TABLE)\n" }, [
    "util:TABLE=tables",
  ]);
  expect(text("main.py")).toContain("import util  # noqa: F401");
});

test("a statement that registers a definition goes along, and still runs", async () => {
  const util =
    'import atexit\nTABLE = {}\nclass Base: pass\nclass Csv(Base): pass\nTABLE["csv"] = Csv\ndef bye(): print("bye")\natexit.register(bye)\n';
  const { text } = await moved({ "util.py": util, "main.py": "import util\nprint(list(util.TABLE))\n" }, [
    "util:Csv=formats",
    "util:bye=exits",
  ]);
  expect(text("formats.py")).toContain('TABLE["csv"] = Csv');
  expect(text("exits.py")).toContain("atexit.register(bye)");
});

test("a script is not loaded twice: what only the moved code needs goes along, and the rest is refused", async () => {
  const script = "SEEN = [1]\ndef go(): return SEEN\nprint(go())\n";
  expect((await moved({ "main.py": script }, ["main:go=tasks"])).text("tasks.py")).toContain("SEEN = [1]");
  expect(refused({ "main.py": `${script}print(SEEN)\n` }, ["main:go=tasks"]).hint).toContain("--move main:SEEN=tasks");
});

test("global state is reached through its module, and goes along if it is private", async () => {
  const counter = (name) =>
    `${name} = 0\nother = 0\ndef bump():\n    global ${name}, other\n    ${name} += 1\n    other = ${name}\n    return ${name}\n`;
  const main = "import counter\nprint(counter.bump(), counter.bump(), counter.other)\n";
  const shared = await moved({ "counter.py": counter("count"), "main.py": main }, ["counter:bump=actions"]);
  expect(shared.text("actions.py")).toContain(
    "def bump():\n    counter.count += 1\n    counter.other = counter.count\n",
  );
  const own = await moved({ "counter.py": counter("_count"), "main.py": main }, ["counter:bump=actions"]);
  expect(own.text("actions.py")).toContain("    global _count\n    _count += 1\n");
});

test("a name that only one platform defines is looked up when it is used", async () => {
  const util =
    "import sys\nif sys.platform == 'none':\n    def odd(): return 1\ndef go(): return odd() if sys.platform == 'none' else 2\n";
  await moved({ "util.py": util, "main.py": "from util import go\nprint(go())\n" }, ["util:go=tasks"]);
});

test.each([
  ["X = 1\ndef go(x=X): return x\nX = 2\n", "util.py:2: go uses X before util.py:3 changes it"],
  ["def go():\n    global json\n    import json\ndef stay(): return json\n", "util.py:3: go binds the global json"],
  [
    "def go(): return args\nif __name__ == '__main__':\n    args = 1\n",
    "util.py:1: go uses args, which exists only while",
  ],
  ["X = [1]\ngo = len(X)\nX.append(2)\n", "util.py:2: go uses X before util.py:3 changes it"],
  ["import os\nos.environ['A'] = '1'\ngo = os.environ['A']\n", "util.py:3: go reads os.environ as it loads"],
  ["from os import getcwd as go\ngo = go or 1\n", "util.py:1: this binds go too"],
])("what no plain edit can keep is refused: %j", (util, message) => {
  expect(refused({ "util.py": util }, ["util:go=tasks"])).toMatchObject({
    exitCode: 1,
    message: expect.stringContaining(message),
  });
});

test("a refusal names the line as it is before the modules move", () => {
  const files = { "p/__init__.py": "", "p/a.py": "", "p/b.py": "", "shapes.py": `from p import a, b\n${SHAPES}` };
  expect(refused(files, ["shapes:Square=squares", "p.a=q.a", "shapes=geo.shapes"])).toMatchObject({
    message: expect.stringContaining("  shapes.py:4: DEFAULT"),
    hint: expect.stringContaining("--move shapes:Shape=squares"),
  });
});

test("a function that its decorator sets on a class is still loaded", async () => {
  const { text } = await moved(
    {
      "p/__init__.py": "from . import methods\nfrom .base import Context\n",
      "p/base.py": "class Context: pass\ndef defun(f):\n    setattr(Context, f.__name__, f)\n    return f\n",
      "p/methods.py": "from .base import defun\n@defun\ndef one(self): return 1\n",
      "main.py": "import p\nprint(p.Context().one())\n",
    },
    ["p.methods:one=p.more"],
  );
  expect(text("p/methods.py")).toContain("more");
});

test.for(["def pytest_addoption(parser)", "def setup(app)", "@hookimpl\ndef lint(file)"])(
  "a plug-in goes on offering its hook: %s",
  async (head) => {
    const [, name] = /def (\w+)/.exec(head);
    const files = { "p/__init__.py": "from . import plugin\n", "p/plugin.py": `from host import *\n${head}: pass\n` };
    const { text } = await moved(files, [`p.plugin:${name}=p.hooks`]);
    expect(text("p/plugin.py")).toContain(`from .hooks import ${name}`);
  },
);
