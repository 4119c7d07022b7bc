import { expect, test } from "vitest";
import { plan } from "./support.js";

const PACKAGE = { "p/__init__.py": "", "p/a.py": "", "p/b.py": "" };

test.for([
  {
    hazard: "a script that now needs python -m",
    files: { "tool.py": 'import util\nif __name__ == "__main__":\n    pass\n', "util.py": "" },
    move: "tool=app.tool",
    note: "tool.py:2 script",
  },
  {
    hazard: "a cycle through the new package",
    files: { "app/__init__.py": "from views import x\n", "views.py": "from util import y\nx = y\n", "util.py": "" },
    move: "util=app.util",
    note: "app/__init__.py:1 new-cycle",
  },
  {
    hazard: "a cycle through the package that was left",
    files: { ...PACKAGE, "p/__init__.py": "from p.a import x\n", "p/a.py": "import p.b\nx = 1\n" },
    move: "p.a=a",
    note: "p/__init__.py:1 new-cycle",
  },
  {
    hazard: "a cycle, at the line that its import had before others were split",
    files: {
      "app/__init__.py": "import os, extra\nfrom views import x\nX = 1\n",
      "views.py": "from util import y\nx = y\n",
      "util.py": "",
      "extra.py": "",
    },
    move: ["util=app.util", "extra=more.extra"],
    note: "app/__init__.py:2 new-cycle",
  },
  {
    hazard: "a submodule in __all__ that the package must now import",
    files: { ...PACKAGE, "p/__init__.py": '__all__ = [\n  "b",\n  "a",\n]\n' },
    move: "p.a=q.a",
    note: "p/__init__.py:3 eager-load",
  },
  {
    hazard: "an old cycle that is now entered at its other end",
    files: { "p/__init__.py": "import text\nX = 1\n", "text.py": "from p import X\n" },
    move: "text=p.text",
    note: "p/__init__.py:1 new-cycle",
  },
  {
    hazard: "an attribute that is a submodule or not, by the order of imports",
    files: { ...PACKAGE, "p/__init__.py": "import a\n", "a.py": "" },
    move: "p.a=p.c",
    note: "p/__init__.py:1 shadowed-name",
  },
  {
    hazard: "the module in which celery -A seeks its app",
    files: { "shop/__init__.py": "", "shop/celery.py": "from celery import Celery\n" },
    move: "shop.celery=shop.worker",
    note: "shop/celery.py:1 convention",
  },
  {
    hazard: "a test that is no longer collected",
    files: { "test_a.py": "" },
    move: "test_a=checks.a",
    note: "test_a.py:1 convention",
  },
  {
    hazard: "a Celery task that may be named after its module",
    files: { "jobs.py": "from celery import shared_task\n@shared_task(**OPTIONS)\ndef run(): pass\n" },
    move: "jobs=app.jobs",
    note: "jobs.py:2 stored-name",
  },
  {
    hazard: "entry points that are installed already",
    files: { "util.py": "", "x.egg-info/entry_points.txt": "[console_scripts]\nx = util:main\n" },
    move: "util=app.util",
    note: "x.egg-info/entry_points.txt:2 packaging",
  },
  {
    hazard: "a sys.path edit that cannot be evaluated",
    files: { "util.py": "", "main.py": "import sys\nsys.path.insert(0, find())\nimport util\n" },
    move: "util=app.util",
    note: "main.py:2 search-path",
  },
])("reported: $hazard", ({ files, move, note }) => {
  expect(plan(files, [move].flat()).notes).toEqual([note]);
});

test.for([
  {
    case: "a package takes its data along",
    files: { ...PACKAGE, "p/a.py": 'import os\nos.path.join(os.path.dirname(__file__), "x")\n', "p/x": "" },
    move: "p=app.p",
  },
  {
    case: "a function hides its own module",
    files: { "p/__init__.py": "from .clock import clock\n", "p/clock.py": "def clock(): pass\n" },
    move: "p.clock=p.timing",
  },
  {
    case: "a submodule in __all__ was loaded with its package already",
    files: { ...PACKAGE, "p/__init__.py": 'from . import b\n__all__ = ["a"]\n', "p/b.py": "from . import a\n" },
    move: "p.a=q.a",
  },
  {
    case: "the object of setattr is rewritten",
    files: { ...PACKAGE, "main.py": 'import p\nimport p.b\nsetattr(p.a, "x", 1)\n' },
    move: "p.a=p.inner.a",
  },
  {
    case: "a library builds a path from the program that runs it",
    files: { "util.py": "import os, sys  # not __file__\nHERE = os.path.dirname(sys.argv[0])\n" },
    move: "util=app.util",
  },
  { case: "models are not Django's", files: { ...PACKAGE, "p/models.py": "" }, move: "p.models=p.data.models" },
])("nothing to report when $case", ({ files, move }) => {
  expect(plan(files, [move]).notes).toEqual([]);
});

test("a pickle in the project that names a moved module is listed, in either protocol", () => {
  const pickles = {
    "data/old.pickle": Buffer.from("\x80\x02cutil\nJob\nq\x00.", "latin1"),
    "data/new.pkl": Buffer.from("\x80\x04\x8c\x04util\x94\x8c\x03Job\x94\x93\x94.", "latin1"),
    "data/other.pkl": Buffer.from("\x80\x02cjson\nloads\nq\x00.", "latin1"),
  };
  const files = { "util.py": "class Job: pass\n", ...pickles };
  expect(plan(files, ["util=app.util"]).notes).toEqual(["data/new.pkl:1 stored-name", "data/old.pickle:1 stored-name"]);
  expect(plan(files, ["util=app.util"], { shims: true }).notes).toEqual([]);
});
