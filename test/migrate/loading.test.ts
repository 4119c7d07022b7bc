import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { migrate } from "../../src/api/migrate.js";
import { makeProject } from "../support/project.js";
import { PYTHON3 } from "../support/python.js";
import { plan } from "./support.js";

/** What a fresh interpreter prints for each program once the move is written. */
async function outputsAfter(files, move, programs) {
  const directory = makeProject(files);
  const { needsALook } = await migrate({ directory, python: "none", moves: [move], write: true });
  expect(needsALook).toEqual([]);
  return programs.map((code) => execFileSync(PYTHON3, ["-Bc", code], { cwd: directory, encoding: "utf8" }).trim());
}

test.for([
  ["the environment", 'import os\nos.environ["MODE"] = "on"\n', 'import os\nVALUE = os.environ["MODE"]\n'],
  [
    "a function that edits the path",
    'import sys\ndef _vendor():\n    sys.path.insert(0, "third" + "_party".lower())\n_vendor()\n',
    '"""Doc."""\nfrom __future__ import annotations\nVALUE = __import__("vendored").VALUE\nimport json\n',
  ],
  ["another module's value", 'import config\nconfig.MODE = "on"\n', "import config\nVALUE = config.MODE\n"],
  ["a module that it loads", "from . import plugins\n", "from config import ALL\nVALUE = ALL[0]\n"],
])("a module that leaves its package still gets its set-up of %s", async ([, init, module]) => {
  const files = {
    "p/__init__.py": init,
    "p/plugins.py": 'from config import ALL\nALL.append("on")\n',
    "p/job.py": module,
    "config.py": 'MODE = "off"\nALL = []\n',
    "third_party/vendored.py": 'VALUE = "on"\n',
  };
  const directory = makeProject(files);
  await migrate({ directory, python: "none", moves: ["p.job=job"], write: true });
  expect(execFileSync(PYTHON3, ["-Bc", "import job; print(job.VALUE)"], { cwd: directory }).toString()).toBe("on\n");
});

test.for([
  ["only defines and offers names", "from .other import go\n__version__ = '1'\n", "import os\n"],
  ["sets up what the module does not use", "import logging\nlogging.basicConfig()\n", "import os\n"],
  ["is loaded by the module anyway", "import os\nos.environ['A'] = '1'\n", "from p.other import go\n"],
])("a module gains nothing if its old package %s", ([, init, module]) => {
  const { migration, notes } = plan({ "p/__init__.py": init, "p/other.py": "def go(): pass\n", "p/job.py": module }, [
    "p.job=job",
  ]);
  expect(migration.changes.files).toEqual([{ kind: "move", path: "p/job.py", to: "job.py" }]);
  expect(notes).toEqual([]);
});

test("set-up that cannot be imported without a cycle is listed", () => {
  const files = { "p/__init__.py": "import os\nos.environ['A'] = '1'\nfrom .job import X\n", "p/job.py": "X = 1\n" };
  expect(plan(files, ["p.job=job"]).notes).toEqual(["p/job.py:1 initialisation"]);
});

const CYCLE = {
  "app/__init__.py": "from views import show\n",
  "views.py": "from util import slug\n\n\ndef show():\n    return slug()\n",
  "util.py": "def slug(): return 'slug'\n",
};

test("a cycle that would fail is broken by importing in the function", async () => {
  const programs = ["import views; print(views.show())", "import app; print(app.show())"];
  expect(await outputsAfter(CYCLE, "util=app.util", programs)).toEqual(["slug", "slug"]);
});

test("an import that is patched stays, and its cycle is listed", () => {
  const patching = { "test_views.py": 'from unittest import mock\nmock.patch("views.slug")\n' };
  expect(plan({ ...CYCLE, ...patching }, ["util=app.util"]).notes).toEqual(["app/__init__.py:1 new-cycle"]);
});

test("a new cycle that works from every end needs no look", async () => {
  const files = { ...CYCLE, "app/__init__.py": "import views\n" };
  expect(await outputsAfter(files, "util=app.util", ["import views; print(1)", "import app.util; print(2)"])).toEqual([
    "1",
    "2",
  ]);
});
