import { describe, expect, test } from "vitest";
import { plan } from "./support.js";

const FILES = {
  "util.py": "import logging\nlog = logging.getLogger(__name__)\ndef go(): pass\n",
  "lib/__init__.py": "",
  "lib/net.py": "class Conn: pass\n",
};
const MOVES = ["util=app.tools", "lib.net=app.net"];

const migrateLine = (line, options, more = {}) => plan({ ...FILES, ...more, "main.py": `${line}\n` }, MOVES, options);

describe("a name in a known position is rewritten", () => {
  test.for([
    ['from importlib import import_module as load; load(name="util")', '"util"', '"app.tools"'],
    ['importlib.import_module(".net", package="lib")', '".net"', '"app.net"'],
    ['__import__("util").go()', '("util")', '("app.tools").tools'],
    ['__import__("lib.net").net.Conn', '"lib.net"', '"app.net"'],
    ['__import__("util", fromlist=["go"])', '"util"', '"app.tools"'],
    ['"lib.net" in sys.modules', "lib.net", "app.net"],
    ["from unittest.mock import patch as p; p(target='util.go')", "util.go", "app.tools.go"],
    ['monkeypatch.setattr("util.go", None)', "util.go", "app.tools.go"],
    ['pytest_plugins = ["util"]', "util", "app.tools"],
    ['logging.getLogger("util")', "util", "app.tools"],
    ['LOGGING = {"loggers": {"util": {}}}', "util", "app.tools"],
    ['MIDDLEWARE = ["django.other.Thing", "lib.net.Conn"]', "lib.net", "app.net"],
    ['app = Celery("x", include=["util"])', "util", "app.tools"],
    ['subprocess.run([sys.executable, "-m", "lib.net"])', "lib.net", "app.net"],
  ])("%s", ([line, old, fresh]) => {
    const { text, notes } = migrateLine(line);
    expect(text("main.py")).toBe(`${line.replace(old, fresh)}\n`);
    expect(notes).toEqual([]);
  });
});

describe("any other string stays", () => {
  test.for([
    ['print("util")', undefined],
    ['open("util.txt")', undefined],
    ['logging.getLogger("lib.net")', undefined],
    ['HANDLER = "util.go"', "likely-string"],
    ['HANDLER = "lib.net:MadeAtRunTime"', "likely-string"],
    ['open("lib.net.log")', undefined],
    ['write("from lib import VERSION")', undefined],
    ['print("cannot import util from here")', undefined],
    ['print("import util first, please")', undefined],
    ['warn("use lib.net.Conn instead")', "mention"],
    ['print("see http://lib.net for more")', undefined],
    ['importlib.import_module("lib." + name)', "computed-name"],
    ["from importlib import import_module as load; load(name)", "computed-name"],
    ['loads(b"clib.net\\nConn\\n.")', "stored-name"],
  ])("%s, reported as %s", ([line, kind]) => {
    const { text, notes } = migrateLine(line);
    expect(text("main.py")).toBe(`${line}\n`);
    expect(notes).toEqual(kind ? [`main.py:1 ${kind}`] : []);
  });
});

describe("a comment follows where it holds code or a path, and otherwise stays", () => {
  test.for([
    ["x = None  # type: lib.net.Conn", undefined, true],
    ["#: see :class:`~lib.net.Conn`.", "#: see :class:`~app.net.Conn`.", false],
    ["x = 1  # as `util.go` does", "x = 1  # as `app.tools.go` does", false],
    ["# run it as python -m util", "# run it as python -m app.tools", false],
    ["# lib/net.py has the rest", "# app/net.py has the rest", false],
    ["# util.go is slow", undefined, true],
    ["# the net is slow, and `util.txt` large", undefined, false],
    ["# ask admin@lib.net", undefined, false],
  ])("%s becomes %s, reported: %s", ([line, fresh, isReported]) => {
    const { text, notes } = migrateLine(`import os\n${line}`);
    expect(text("main.py")).toBe(`import os\n${fresh ?? line}\n`);
    expect(notes).toEqual(isReported ? ["main.py:2 mention"] : []);
  });
});

test("a docstring's code block is rewritten, though its module imports the same package", () => {
  const main = '"""Use it so:\n\n.. code-block:: python\n\n    lib.net.Conn()\n"""\nimport lib\n';
  const { text } = plan({ ...FILES, "main.py": main }, ["lib.net=lib.io.net"]);
  expect(text("main.py")).toBe(main.replace("lib.net", "lib.io.net"));
});

describe("code in a string is code", () => {
  test.for([
    ['exec("import util")', 'exec("from app import tools as util")'],
    ['exec("import os, util as u")', 'exec("import os; from app import tools as u")'],
    ['write("from lib import VERSION, net")', 'write("from lib import VERSION; from app import net")'],
    [`code += ", w=__import__('lib.net').net.Conn):"`, `code += ", w=__import__('app.net').net.Conn):"`],
    ['write("from util import %s" % name)', 'write("from app.tools import %s" % name)'],
    ['write("from util import " + ", ".join(names))', 'write("from app.tools import " + ", ".join(names))'],
    ['exec("if x: import lib.net; lib.net.Conn()")', 'exec("if x: import app.net; app.net.Conn()")'],
    [`system("python -c 'import util'")`, `system("python -c 'from app import tools as util'")`],
    [
      String.raw`stdin = b"from lib import A, net\nnet.Conn()"`,
      String.raw`stdin = b"from lib import A\nfrom app import net\nnet.Conn()"`,
    ],
    ['run("import os\\n" "import lib.net\\n")', 'run("import os\\n" "import app.net\\n")'],
    [
      'CODE = """\n    import util\n    from lib import A, net\n"""',
      'CODE = """\n    from app import tools as util\n    from lib import A\n    from app import net\n"""',
    ],
  ])("%s", ([line, fresh]) => {
    const { text, notes } = migrateLine(line);
    expect(text("main.py")).toBe(`${fresh}\n`);
    expect(notes).toEqual([]);
  });

  test("what may be a line of help, or is only printed, is reported", () => {
    expect(migrateLine('add_command("import util")').notes).toEqual(["main.py:1 likely-string"]);
    expect(migrateLine('print("from util import go")').notes).toEqual(["main.py:1 likely-string"]);
  });

  test("under --strings none, each moved module in a long string is reported at its own line", () => {
    const template = 'CODE = """\nimport os\nimport util\nfrom lib.net import (\n    Conn,  # one\n)\n"""';
    const notesOf = (text) => migrateLine(text, { strings: "none" }).notes;
    expect(notesOf(template)).toEqual(["main.py:3 unchanged-string", "main.py:4 unchanged-string"]);
    expect(notesOf(template.replace("import util\n", ""))).toEqual(["main.py:3 unchanged-string"]);
  });
});

test("a computed import is found under an alias, deep in a file that names no moved module", () => {
  const text =
    "from importlib import import_module as load\nclass A:\n  x = 1\n  @mark(load(a))\n  def f():\n    if b: load(b)";
  expect(migrateLine(text).notes).toEqual(["main.py:4 computed-name", "main.py:6 computed-name"]);
});

test("--strings all rewrites likely names in code, settings and prose, and leaves labels", () => {
  const more = { "README.md": "See lib.net.Conn, and util.go.\n", "site.yml": "hook: util.go\n" };
  const line = 'HANDLER = "util.go"; entry_points(group="lib.net")';
  const { text, notes } = migrateLine(line, { strings: "all" }, more);
  expect(text("main.py")).toBe('HANDLER = "app.tools.go"; entry_points(group="lib.net")\n');
  expect(text("site.yml")).toBe("hook: app.tools.go\n");
  expect(text("README.md")).toBe("See app.net.Conn, and util.go.\n");
  expect(notes).toEqual(["README.md:1 mention"]);
});

test("an __import__ that counts from its package is reported, not taken for an absolute one", () => {
  const byLevel = plan({ ...FILES, "lib/a.py": '__import__("net", globals(), {}, [], 1)\n' }, MOVES);
  expect(byLevel.notes).toEqual(["lib/a.py:1 unchanged-string"]);
  const sibling = { ...FILES, "lib/util.py": "", "lib/a.py": '__import__("util", globals())\n' };
  const byDefault = plan(sibling, MOVES, { strategy: "implicit-relative" });
  expect(byDefault.text("lib/a.py")).toBe(sibling["lib/a.py"]);
  expect(byDefault.migration.notes).toMatchObject([{ advice: 'write importlib.import_module("lib.util")' }]);
});

test("--strings none only reports", () => {
  const { text, notes } = migrateLine('mock.patch("util.go")', { strings: "none" });
  expect(text("main.py")).toBe('mock.patch("util.go")\n');
  expect(notes).toEqual(["main.py:1 unchanged-string"]);
});

test("the settings add positions", () => {
  const settings = { "pkgtree.toml": 'string-positions = ["hook(1, target)", "PLUGINS", "[driver]"]\n' };
  const line = 'hook("util", "util"); hook(target="util"); PLUGINS = ["util"]; {"driver": "util", "x": "util"}';
  expect(migrateLine(line, {}, settings).text("main.py")).toBe(
    'hook("util", "app.tools"); hook(target="app.tools"); PLUGINS = ["app.tools"]; {"driver": "app.tools", "x": "util"}\n',
  );
  expect(() => migrateLine("", {}, { "pkgtree.toml": 'string-positions = ["a b("]\n' })).toThrow(/pkgtree.toml:1/);
});

test("quoted annotations and doctests follow the import that they rely on", () => {
  const source =
    'import lib.net\ndef f(x: "list[lib.net.Conn]"):\n    """\n    >>> lib.net.Conn\n    <class \'lib.net.Conn\'>\n    """';
  expect(migrateLine(source).text("main.py")).toBe(`${source.replaceAll("lib.net", "app.net")}\n`);
});
