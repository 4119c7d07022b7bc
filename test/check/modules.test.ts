import { expect, test } from "vitest";
import { shimText } from "../../src/migrate/shims/shim-text.js";
import { findings, SITE, summaries, VENV } from "../support/in-process.js";

test("a module in a root that hides a standard one is an error, and one in a package is nothing", () => {
  const files = { "random.py": "", "email/__init__.py": "", "p/__init__.py": "", "p/types.py": "", "test.py": "" };
  expect(summaries(files)).toEqual(["email/__init__.py:1 error shadowed-module", "random.py:1 error shadowed-module"]);
});

test("a name that Python has dropped is an error only for versions that have it", () => {
  const severities = (pythonVersion) => findings({ "parser.py": "" }, { pythonVersion }).map((each) => each.severity);
  expect(["3.9", undefined, "3.12"].map(severities)).toEqual([["error"], ["warning"], []]);
});

test("a folder hides modules only from the scripts in it", () => {
  expect(summaries({ "tools/queue.py": "" })).toEqual([]);
  expect(summaries({ "tools/queue.py": "", "tools/run.py": "#!/usr/bin/env python\n" })).toEqual([
    "tools/queue.py:1 warning shadowed-module",
  ]);
});

test("an installed package can be hidden, but the project's own installed copy is not", () => {
  const files = { ...VENV, [`${SITE}/shop/__init__.py`]: "", "shop/__init__.py": "" };
  expect(findings(files)).toMatchObject([{ message: "shop hides the installed package shop" }]);
  expect(findings({ ...files, "pyproject.toml": '[project]\nname = "Shop"' })).toEqual([]);
});

test("a file under two names is an error when one program reaches both", () => {
  const files = {
    "shop/__init__.py": "",
    "shop/util.py": "",
    "shop/views.py": "from . import util\n",
    "tool.py": 'import os, sys\nsys.path.append(os.path.dirname(__file__) + "/shop")\nimport util\n',
  };
  expect(summaries(files)).toEqual(["tool.py:3 warning duplicate-module"]);
  expect(summaries({ ...files, "main.py": "import tool, shop.views\n" })).toEqual(["tool.py:3 error duplicate-module"]);
});

test("relative imports do not give a vendored package a second name", () => {
  const files = {
    "shop/__init__.py": 'import os, sys\nsys.path.append(os.path.dirname(__file__) + "/vendor")\nimport attr\n',
    "shop/vendor/attr/__init__.py": "from . import make\n",
    "shop/vendor/attr/make.py": "",
  };
  expect(summaries(files)).toEqual([]);
});

test("uses of a shimmed name are listed, in imports and in strings", () => {
  const files = {
    "util.py": shimText({ table: [["util", "app.tools"]], isPackage: false, shebang: undefined, toRoot: "" }),
    "app/__init__.py": "",
    "app/tools.py": "def go(): pass\n",
    "main.py": 'from util import go\nfrom app import tools\nmock.patch("util.go")\nprint("util.txt")\n',
  };
  expect(summaries(files)).toEqual(["main.py:1 warning old-name", "main.py:3 warning old-name"]);
  expect(findings(files)[0].message).toContain("util has moved to app.tools");
});

test("an edit that cannot be evaluated is reported in place of the imports that may depend on it", () => {
  const files = { ...VENV, "main.py": 'import os, sys\nsys.path.append(os.environ["X"])\nimport plugin\n' };
  expect(summaries(files)).toEqual(["main.py:2 warning path-edit"]);
});

test("a damaged file is reported", () => {
  expect(summaries({ "a.py": 'import os\ntext = """never closed\nimport sys\n' })).toEqual([
    "a.py:2 warning unreadable-file",
  ]);
});
