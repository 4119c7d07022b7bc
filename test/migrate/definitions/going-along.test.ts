import { expect, test } from "vitest";
import { moved } from "./moved.js";

test("overloads, branches and a documenting string go along, and the blank lines stay as a formatter wants them", async () => {
  const util = `from typing import overload

LIMIT = 3
"""How many."""


@overload
def twice(x: int) -> int: ...
@overload
def twice(x: str) -> str: ...
def twice(x):
    return x * LIMIT


def stay():
    return 1
`;
  const { text } = await moved({ "util.py": util, "main.py": "from util import twice\nprint(twice(2))\n" }, [
    "util:twice=text",
    "util:LIMIT=text",
  ]);
  expect(text("util.py")).toBe("def stay():\n    return 1\n");
  expect(text("text.py")).toBe(util.slice(0, util.indexOf("\n\ndef stay")));
});

test("a stub goes along with what only it needs", async () => {
  const { text } = await moved(
    {
      "util.py": "def first(items): return items[0]\ndef size(path): return 0\n",
      "util.pyi":
        'from pathlib import Path\nfrom typing import TypeVar\n\n_T = TypeVar("_T")\n\ndef first(items: list[_T]) -> _T: ...\ndef size(path: Path) -> int: ...\n',
    },
    ["util:first=seq:head"],
  );
  expect(text("util.pyi")).toBe("from pathlib import Path\n\ndef size(path: Path) -> int: ...\n");
  expect(text("seq.pyi")).toBe(
    'from typing import TypeVar\n\n_T = TypeVar("_T")\n\ndef head(items: list[_T]) -> _T: ...\n',
  );
});

test("a new stub beside old code says that it is partial", async () => {
  const files = {
    "util.py": "def go(): pass\n",
    "util.pyi": "def go() -> None: ...\n",
    "tasks.py": "def stop(): pass\n",
  };
  const { text, notes } = await moved(files, ["util:go=tasks"]);
  expect(text("tasks.pyi")).toMatch(/def __getattr__.*\n+def go/);
  expect(notes).toEqual(["tasks.py:1 convention"]);
});

test.each([
  ['["a", "go", "z"]', '["a", "z"]'],
  ['("a", "go")', '("a",)'],
  ['["go"]', "[]"],
  ['[\n    "a",\n    "go",  # runs\n]', '[\n    "a",\n]'],
  ['[\n    "a", "go",\n    "z",\n]', '[\n    "a",\n    "z",\n]'],
  ['["a"]\n__all__ += ["go"]', '["a"]'],
  ['["a"]\n__all__.append("go")', '["a"]'],
])("the entry leaves __all__ = %s and joins a sorted one", async (before, after) => {
  const files = {
    "util.py": `__all__ = ${before}\na = z = 1\ndef go(): pass\n`,
    "tasks.py": "__all__ = ['b', 'y']\nb = y = 1\n",
  };
  const { text } = await moved(files, ["util:go=tasks"]);
  expect(text("util.py")).toBe(`__all__ = ${after}\na = z = 1\n`);
  expect(text("tasks.py")).toContain("__all__ = ['b', 'go', 'y']");
});

test("helpers go along in a chain, unless another file or a second destination needs them", async () => {
  const { text, migration } = await moved(
    {
      "util.py":
        "_A = 1\ndef _b(): return _A\ndef _both(): return 2\ndef _tested(): return 3\ndef one(): return _b() + _both() + _tested()\ndef two(): return _both()\n",
      "main.py": "import util\nprint(util.one(), util.two(), util._tested())\n",
    },
    ["util:one=x", "util:two=y"],
  );
  expect(text("util.py")).toBe("def _both(): return 2\ndef _tested(): return 3\n");
  expect(migration.definitions.map(({ to }) => to).sort()).toEqual(["x:_A", "x:_b", "x:one", "y:two"]);
});

test("an import stays if another module takes it from there, and one that was idle is left alone", async () => {
  const { text } = await moved(
    {
      "util.py": "import json\nimport os\nimport re\n\n\ndef go():\n    return os.sep + re.escape('.')\n",
      "main.py": "from util import go, os\nprint(go(), os.sep)\n",
    },
    ["util:go=tasks"],
  );
  expect(text("util.py")).toBe("import json\nimport os  # noqa: F401\n");
});

test("an import inside the moved function stays, used or not", async () => {
  const old = "def old():\n    import retired\n";
  expect((await moved({ "util.py": old }, ["util:old=attic"])).text("attic.py")).toBe(old);
});

test("relative imports count from the new package, inside the function too", async () => {
  const { text } = await moved(
    {
      "p/__init__.py": "",
      "p/a.py": "A = B = 1\n",
      "p/util.py": "from .a import A\ndef go():\n    from .a import B\n    return A + B\n",
      "main.py": "from p.util import go\nprint(go())\n",
    },
    ["p.util:go=p.deep.tasks"],
  );
  expect(text("p/deep/tasks.py")).toBe("from ..a import A\n\n\ndef go():\n    from ..a import B\n    return A + B\n");
  expect(text("p/deep/__init__.py")).toBe("");
});

test("a name that a star brought is imported by name, and a built-in that the destination hides is reached", async () => {
  const { text } = await moved(
    {
      "consts.py": "SIZE = 2\n",
      "util.py": "from consts import *\ndef go(): return max(SIZE, 1)\n",
      "tasks.py": "def max(*_): return 'mine'\n",
      "main.py": "import tasks, util\nprint(util.go(), tasks.max())\n",
    },
    ["util:go=tasks"],
  );
  expect(text("tasks.py")).toContain("from consts import SIZE");
  expect(text("tasks.py")).toContain("builtins.max(SIZE, 1)");
});

test("__name__, __file__ and globals() go on meaning the old module", async () => {
  await moved(
    {
      "util.py":
        "import os\nX = 1\ndef go():\n    return __name__, f'{__name__}', os.path.basename(__file__), globals()['X']\n",
      "main.py": "from util import go\nprint(go())\n",
    },
    ["util:go=deep.tasks"],
  );
});

test("the examples of a docstring import what they took from the module", async () => {
  const util =
    'def one():\n    return 1\n\n\ndef two():\n    """\n    >>> two() - one()\n    1\n    """\n    return 2\n';
  const { text, python } = await moved({ "util.py": util }, ["util:two=more"]);
  expect(text("more.py")).toContain("    >>> from util import one\n    >>> two()");
  expect(python("-m", "doctest", "more.py")).toMatchObject({ status: 0, output: "" });
});

test("a new module takes the licence, the encoding and the line ends, and moved text takes those of its destination", async () => {
  const util = Buffer.from(
    "#!/usr/bin/env python\r\n# coding: latin-1\r\n\r\n# Copyright Zoë\r\n\r\ndef a():\r\n    return 'é'\r\n\r\n\r\ndef b():\r\n    return 'è'",
    "latin1",
  );
  const files = { "util.py": util, "old.py": "x = 1\n", "main.py": "from util import a, b\nprint(a(), b())\n" };
  const { migration, text } = await moved(files, ["util:a=new", "util:b=old"]);
  expect(migration.projectAfter.tree.read("new.py").toString("latin1")).toBe(
    "# coding: latin-1\r\n\r\n# Copyright Zoë\r\n\r\n\r\ndef a():\r\n    return 'é'\r\n",
  );
  expect(text("old.py")).toBe("x = 1\n\n\ndef b():\n    return 'è'\n");
});

test("a guard that the destination has already is not repeated", async () => {
  const guard = "try:\n    import ujson as json\nexcept ImportError:\n    import json\n";
  const { text } = await moved(
    { "util.py": `${guard}def go(): return json.dumps(1)\n`, "tasks.py": `${guard}def stop(): return json.dumps(2)\n` },
    ["util:go=tasks"],
  );
  expect(text("tasks.py").match(/try:/g)).toHaveLength(1);
  expect(text("util.py")).toBe("");
});

test("a new module ships if the old one was listed", async () => {
  const { text } = await moved(
    {
      "util.py": "def go(): pass\n",
      "pyproject.toml": '[project]\nname = "x"\nversion = "1"\n[tool.setuptools]\npy-modules = ["util"]\n',
    },
    ["util:go=tasks"],
  );
  expect(text("pyproject.toml")).toMatch(/py-modules = \[.*"tasks"/);
});

test("a flag from __future__ goes along under its alias", async () => {
  const flag = "from __future__ import annotations as _annotations\n";
  const files = {
    "util.py": `${flag}def go(later: Absent): return 1\n`,
    "main.py": "import util\nprint(util.go(1))\n",
  };
  expect((await moved(files, ["util:go=run"])).text("run.py")).toContain(flag);
});
