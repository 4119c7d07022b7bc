import { expect, test } from "vitest";
import { moved } from "./moved.js";

test("a rename alone reaches uses, re-exports, __all__, quoted types and strings, and spares namesakes", async () => {
  const { text } = await moved(
    {
      "p/__init__.py": 'from .util import Job\n__all__ = ["Job"]\n',
      "p/util.py": 'class Job:\n    def copy(self) -> "Job":\n        return Job()\ndef other(Job=1): return Job\n',
      "taken.py": "from p.util import Job\nTask = 1\ndef make(): return Job().copy() and Task\n",
      "main.py":
        'import p, pkgutil, taken\nfrom p import Job\nprint(p.Job is Job is pkgutil.resolve_name("p.util:Job"), taken.make())\n',
    },
    ["p.util:Job=p.util:Task"],
  );
  expect(text("p/__init__.py")).toBe('from .util import Task\n__all__ = ["Task"]\n');
  expect(text("p/util.py")).toBe(
    'class Task:\n    def copy(self) -> "Task":\n        return Task()\ndef other(Job=1): return Job\n',
  );
  expect(text("taken.py")).toContain("from p.util import Task as Job");
  expect(text("main.py")).not.toContain("Job");
});

test("entry points, settings and documents follow", async () => {
  const { text, notes } = await moved(
    {
      "p/__init__.py": "",
      "p/cli.py": "def main(): pass\ndef other(): pass\n",
      "pyproject.toml": '[project.scripts]\na = "p.cli:main"\nb = "p.cli:other"\n',
      "docs/use.rst": "See :func:`p.cli.main`.\n\n>>> from p.cli import main, other\n>>> main()\n",
      "README.md": "Call `p.cli.main`:\n\n```python\nimport p.cli\np.cli.main()\n```\n",
    },
    ["p.cli:main=p.app:run"],
  );
  expect(text("pyproject.toml")).toBe('[project.scripts]\na = "p.app:run"\nb = "p.cli:other"\n');
  expect(text("docs/use.rst")).toBe(
    "See :func:`p.app.run`.\n\n>>> from p.app import run\n>>> from p.cli import other\n>>> run()\n",
  );
  expect(text("README.md")).toBe("Call `p.app.run`:\n\n```python\nimport p.app\np.app.run()\n```\n");
  expect(notes).toEqual([]);
});

test("a likely string is listed, and rewritten on --accept, also beside a move of modules", async () => {
  const files = {
    "p/__init__.py": "",
    "p/util.py": "def go(): pass\n",
    "old.py": "",
    "hooks.py": 'import old\nhook = "p.util.go"\n',
  };
  const moves = ["p.util:go=p.tasks", "old=new"];
  expect((await moved(files, moves)).notes).toEqual(["hooks.py:2 likely-string"]);
  expect((await moved(files, moves, { accept: ["hooks.py:2"] })).text("hooks.py")).toContain('"p.tasks.go"');
});

const PATCHING = (target, calls) =>
  `from unittest import mock\nimport billing\nwith mock.patch("${target}", return_value="fake"):\n    print(${calls})\n`;

test("a patch of a name that both halves look up goes on reaching both", async () => {
  const billing = "from os import getcwd\ndef charge(): return getcwd()\ndef refund(): return getcwd()\n";
  const { text } = await moved(
    { "billing.py": billing, "main.py": PATCHING("billing.getcwd", "billing.charge(), billing.refund()") },
    ["billing:charge=payments"],
  );
  expect(text("payments.py")).toContain("billing.getcwd()");
});

test("a patch stays where only the old module looks the name up", async () => {
  const main = PATCHING("billing.charge", "billing.total()");
  const { text } = await moved(
    { "billing.py": "def charge(): return 1\ndef total(): return charge()\n", "main.py": main },
    ["billing:charge=payments"],
  );
  expect(text("main.py")).toBe(main);
});

test.each(["billing.os.getcwd", "billing.open"])("a patch of %s follows the only code that uses it", async (target) => {
  const billing = `import os\ndef charge(): return ${target.slice("billing.".length)}()\n`;
  const { text } = await moved({ "billing.py": billing, "main.py": PATCHING(target, "billing.charge()") }, [
    "billing:charge=payments",
  ]);
  expect(text("main.py")).toContain(target.replace("billing", "payments"));
});

test("patch.multiple goes on reaching the code that moved", async () => {
  const main =
    'from unittest import mock\nimport billing\nwith mock.patch.multiple("billing", A=3), mock.patch.multiple(billing, B=4):\n    print(billing.charge())\n';
  await moved({ "billing.py": "A = 1\nB = 2\ndef charge(): return A + B\n", "main.py": main }, [
    "billing:charge=payments",
  ]);
});

test("a setting that another module assigns stays one variable, whichever half moves", async () => {
  const files = {
    "conf.py": "DEBUG = False\ndef level(): return DEBUG\n",
    "main.py": "import conf\nconf.DEBUG = True\nprint(conf.level())\n",
  };
  expect((await moved(files, ["conf:level=logs"])).text("logs.py")).toContain("return conf.DEBUG");
  expect((await moved(files, ["conf:DEBUG=flags"])).text("main.py")).toContain("flags.DEBUG = True");
});

test("a package that gathers __all__ from its modules goes on offering the name", async () => {
  await moved(
    {
      "p/__init__.py": "from . import util\nfrom .util import *\n__all__ = util.__all__\n",
      "p/util.py": '__all__ = ("go", "stay")\ndef go(): return 1\ndef stay(): return 2\n',
      "main.py": "from p import *\nprint(go(), stay())\n",
    },
    ["p.util:go=p.tasks"],
  );
});

test.each([
  ["a computed getattr", "import util\nprint(getattr(util, 'g' + 'o')())\n"],
  [
    "a module that is loaded by name",
    "import importlib\nplugin = importlib.import_module('ut' + 'il')\nprint(plugin.go())\n",
  ],
  [
    "a table that spells module and name apart",
    "import importlib\nfor name, home in {'go': 'util'}.items():\n    print(getattr(importlib.import_module(home), name)())\n",
  ],
  ["a module in a table", "import util\nfor plugin in [util]:\n    print(plugin.go())\n"],
])("%s keeps the name in the old module, with a note", async (_, main) => {
  const { text, notes } = await moved({ "util.py": "def go(): return 1\n", "main.py": main }, ["util:go=tasks"]);
  expect(text("util.py")).toBe("from tasks import go  # noqa: F401\n");
  expect(notes).toEqual([expect.stringMatching(/^main.py:\d ambiguous-use/)]);
});

test("a loader that reads __all__ goes on finding the name there", async () => {
  const { text, notes } = await moved(
    {
      "p/__init__.py": "",
      "p/lexers.py": "__all__ = ['A', 'B']\nclass A: pass\nclass B: pass\n",
      "main.py":
        "import importlib\nfor kind in ['lexers']:\n    found = importlib.import_module('p.' + kind)\n    print([getattr(found, name).__name__ for name in found.__all__])\n",
    },
    ["p.lexers:A=p.more"],
  );
  expect(text("p/lexers.py")).toContain("__all__ = ['A', 'B']");
  expect(notes).toEqual(["main.py:3 ambiguous-use"]);
});

test("scripts in one folder go on knowing each other by their bare names", async () => {
  const { text, python } = await moved(
    {
      "tools/util.py": "X = 1\ndef go(): return X\n",
      "tools/run.py": "import util\nif __name__ == '__main__':\n    print(util.go())\n",
    },
    ["tools/util.py:go=tools/tasks.py"],
  );
  expect(text("tools/tasks.py")).toContain("from util import X");
  expect(python("tools/run.py").output.trim()).toBe("1");
});

test("two definitions swap places", async () => {
  await moved(
    {
      "a.py": "def f(): return 'a'\n",
      "b.py": "def f(): return 'b'\n",
      "main.py": "import a\nfrom b import f\nprint(a.f(), f())\n",
    },
    ["a:f=b", "b:f=a"],
  );
});

test("a destination that imported the name now has it, above the code that needs it as it loads", async () => {
  const { text } = await moved(
    {
      "util.py": "def go(): return 1\n",
      "tasks.py": "import util\nfrom util import go as run\n\nX = run() + util.go()\n",
      "main.py": "import tasks\nprint(tasks.X)\n",
    },
    ["util:go=tasks"],
  );
  expect(text("tasks.py")).toBe("def go(): return 1\n\n\nX = go() + go()\n");
});

test.for(["views.util.other()", 'mock.patch("p.views.util.other").getter().other()'])(
  "an import that loses its last use stays for what reaches through it: %s",
  async (use) => {
    const { text } = await moved(
      {
        "p/__init__.py": "",
        "p/util.py": "def slug(): return 1\ndef other(): return 2\n",
        "p/views.py": "from p import util\ndef show(): return util.slug()\n",
        "p/forms.py": "from p import util\ndef show(): return util.slug()\n",
        "main.py": `from unittest import mock\nfrom p import views\nprint(views.show(), ${use})\n`,
      },
      ["p.util:slug=p.text"],
    );
    expect(text("p/views.py")).toMatch(/\butil\b.*# noqa: F401/);
    expect(text("p/forms.py")).not.toContain("util");
  },
);
