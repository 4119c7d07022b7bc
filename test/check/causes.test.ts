import { dirname } from "node:path";
import { expect, test } from "vitest";
import { checkProject } from "../../src/check/check.js";
import { open, summaries, VENV } from "../support/in-process.js";
import { BIN, makeProject, pkgtree, run } from "../support/project.js";

const PKG = { "pkg/__init__.py": "", "main.py": "import pkg.made\n" };

test.each([
  ["setup.py", 'setup(ext_modules=[RustExtension(target="pkg.made")])'],
  ["tools/build_ffi.py", 'ffi.set_source("pkg.made", None)'],
  ["pyproject.toml", '[tool.maturin]\nmodule-name = "pkg.made"'],
  ["pyproject.toml", '[tool.setuptools]\next-modules = [{ name = "pkg.made", sources = ["x.c"] }]'],
  ["pyproject.toml", '[tool.setuptools_scm]\nwrite_to = "pkg/made.py"'],
  ["pkg/meson.build", "py.extension_module('made', 'x.c')"],
  ["CMakeLists.txt", "pybind11_add_module(made x.cpp)"],
])("a module that %s declares is no finding", (file, text) => {
  expect(summaries({ ...PKG, [file]: text })).toEqual([]);
});

test("a module that git ignores is each developer's own", () => {
  expect(summaries({ ...PKG, ".gitignore": "made.py\n" })).toEqual(["main.py:1 warning unresolved-import"]);
});

const UNKNOWN_EDIT = "import sys, conf\nsys.path.insert(0, conf.where())\n";

test.each([
  [
    "a hook that a helper installs",
    {
      ...PKG,
      "pkg/__init__.py": "from . import hook",
      "pkg/hook.py": 'import sys\nsys.meta_path.append(Finder("pkg"))',
    },
  ],
  [
    "a library with a namesake that is in use",
    { "p/__init__.py": "", "p/mock.py": "class Mock: pass", "a.py": "import p.mock", "b.py": "from mock import Mock" },
  ],
  ["an import after a skip", { ...PKG, "main.py": 'import pytest\npytest.skip("later")\nimport pkg.made' }],
  [
    "a neighbour of a file outside any package",
    { "demo/json.py": "def mine(): pass", "demo/a.py": "from json import mine" },
  ],
  [
    "an unknown edit in the script that imports it",
    { ...VENV, "run.py": `${UNKNOWN_EDIT}import job`, "job.py": "import plugin", "conf.py": "" },
  ],
  [
    "a library that is carried along",
    {
      "a/__init__.py": "",
      "a/web.py": UNKNOWN_EDIT,
      "conf.py": "",
      "a/ink/__init__.py": "from ink.pen import P",
      "a/ink/pen.py": "P = 1",
    },
  ],
  [
    "a namespace that a dependency shares",
    { "acme/app.py": "import acme.util, acme.core", "acme/util.py": "", "requirements.txt": "acme-core" },
  ],
  [
    "a __main__ that is run with -m",
    { "acme/__main__.py": "import acme.cli", "acme/cli.py": "", "acme/acme.py": "", "acme/json.py": "" },
  ],
  [
    "members imported below what they take",
    { "p/__init__.py": "app = 1\nfrom p import views\nlater = 2", "p/views.py": "from p import app" },
  ],
])("%s is no fault", (_, files) => {
  expect(summaries(files, { ignore: ["path-edit"] })).toEqual([]);
});

test("one script that a port left behind does not make a project Python 2", () => {
  const modern = Object.fromEntries(
    [..."abcd"].map((name) => [`${name}.py`, `${"import e\n".repeat(9)}async def f(): pass`]),
  );
  expect(summaries({ ...modern, "e.py": "", "old.py": 'import commands\nprint "old"' })).toEqual([
    "old.py:1 warning unresolved-import",
  ]);
});

test.each([
  [{ "lib/tool.py": "", "a.py": "import tool", "b.py": "import tool" }, "--root lib --root ."],
  [{ ...VENV, "a.py": "import numpy, scipy" }, "--python"],
  [
    {
      "app/__init__.py": "",
      "app/util.py": "def go(): pass",
      "a.py": "import util\nutil.go()",
      "b.py": "from util import go",
    },
    "--follow --move util=app.util",
  ],
])("the summary names the one cause in %j", (files, advice) => {
  expect(checkProject(open(files), { select: ["unresolved-import"] }).causes).toEqual([
    { findings: 2, message: expect.stringContaining(advice) },
  ]);
});

const SCRIPT = "#!/usr/bin/env python3\n";

test.each([
  [{ "random.py": "" }, []],
  [{ "my-scripts/random.py": "", "my-scripts/run.py": `${SCRIPT}import random\n` }, []],
  [{ "old tools/queue/__init__.py": "", "old tools/run.py": SCRIPT }, []],
  [{ "time.py": "" }, []],
  [{ "code/random.py": "" }, ["--root", "code"]],
  [{ "p/__init__.py": "", "p/db/__init__.py": "", "p/db/rows.py": "X = 1\n", "main.py": "from p.rows import X\n" }, []],
])("the fix for %j works when pasted elsewhere", (files, flags) => {
  const dir = makeProject(files);
  const { stdout } = pkgtree(dirname(dir), "-C", "my project", "check", ...flags);
  const command = /pkgtree (-C .*migrate .*)/.exec(stdout)[1];
  expect(run("sh", ["-c", `"${process.execPath}" "${BIN}" ${command} --write`], dirname(dir))).toMatchObject({
    status: 0,
  });
  expect(pkgtree(dir, "check", "--strict", ...flags).status).toBe(0);
});
