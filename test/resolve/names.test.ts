import { expect, test } from "vitest";
import { ask, open, place } from "../support/in-process.js";

test("a name is followed through re-exports, aliases and stars", () => {
  const project = open({
    "lib/__init__.py": "from .api import *\n",
    "lib/api.py": '__all__ = ["Task"]\nfrom .jobs import Job as Task, Hidden\n',
    "lib/jobs.py": "class Hidden: pass\nclass Job: pass\n",
  });
  expect(ask(project, "from lib import Task as T")).toMatchObject({
    module: "lib",
    binds: "T",
    definition: { file: "lib/jobs.py", line: 2 },
  });
  expect(place(project, "from lib import Hidden")).toBe("no-such-name");
});

test("stars that form a ring end in a miss", () => {
  const project = open({ "a.py": "from b import *\n", "b.py": "from a import *\n" });
  expect(place(project, "from a import x")).toBe("no-such-name");
});

test.each([
  "def __getattr__(name): pass",
  "from elsewhere import __getattr__",
  "globals().update(TABLE)",
  "for key in KEYS:\n    locals()[key] = 1",
  "fill(importlib.import_module(__name__))",
  "def start():\n    global x\n    x = 1",
  "from dynamic import *",
  "from not_installed import *",
])("after %j any name may exist", (code) => {
  expect(place(open({ "m.py": code, "dynamic.py": "globals().update(TABLE)" }), "from m import x")).toBe("m.py");
});

test.each([
  "x = 1\ndel x",
  "def f():\n    x = 1\n    return locals()",
  "class C:\n    x = 1",
  'if __name__ == "__main__":\n    x = 1',
  "from closed import *",
])("after %j there is no x", (code) => {
  const project = open({ "m.py": code, "closed.py": '__all__ = ["y"]\nglobals().update(TABLE)' });
  expect(place(project, "from m import x")).toBe("no-such-name");
});

test("with no environment, only standard modules with settled names can lack one", () => {
  const project = open({});
  expect(ask(project, "from json import lods")).toMatchObject({ status: "no-such-name", suggestion: "loads" });
  for (const known of [
    "json import loads",
    "json import tool",
    "json import _default_encoder",
    "os import startfile",
  ]) {
    expect(place(project, `from ${known}`)).toBe("stdlib");
  }
  expect(place(open({ "json.py": "lods = 1" }), "from json import lods")).toBe("json.py");
});

test("a star import of a computed __all__ does not hide a submodule behind a module of the same name", () => {
  const project = open({
    "p/__init__.py": "from .core import *\nfrom .inner import *\n",
    "p/core.py": "",
    "p/inner/__init__.py": "from . import core\n__all__ = []\n__all__ += core.__all__\n",
    "p/inner/core.py": "__all__ = []\n",
  });
  expect(ask(project, "from p import core").file).toBe("p/core.py");
});

test("a submodule is still one when its package is reached under a second name", () => {
  const project = open({
    "vendor/lib/__init__.py": "from . import part\n",
    "vendor/lib/part.py": "",
    "main.py": 'import sys\nsys.path.insert(0, "vendor")\n',
  });
  expect(ask(project, "from lib import part", { from: "main.py" }).file).toBe("vendor/lib/part.py");
});
