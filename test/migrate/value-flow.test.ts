import { describe, expect, test } from "vitest";
import { plan } from "./support.js";

const FILES = {
  "shop/__init__.py": "",
  "shop/mail.py": "class Sender: pass\nclass Bounce(Exception): pass\ndef send(): pass\n",
  "shop/cart.py": "def total(): pass\n",
  "shop/loading.py":
    'import importlib\ndef load(path):\n    module, name = path.rsplit(".", 1)\n    return getattr(importlib.import_module(module), name)\n',
  "util.py": "def go(): pass\n",
};
const MOVES = ["shop.mail=post.mail", "util=app.util"];
const PRELUDE = "import importlib, sys\nfrom shop.loading import load\n";

/** In `text`, each `«name»` must be rewritten, and all else must stay. */
function check(text, options = {}) {
  const { file = "main.py", more = {}, given, moves = MOVES, notes = [], renames = {}, prelude = PRELUDE } = options;
  const names = { "shop.mail": "post.mail", util: "app.util", ...renames };
  const marked = { [file]: prelude + text, ...more };
  const before = Object.entries(marked).map(([path, code]) => [path, code.replace(/[«»]/g, "")]);
  const planned = plan({ ...FILES, ...given, ...Object.fromEntries(before) }, moves);
  for (const [path, code] of Object.entries(marked)) {
    expect(planned.text(path)).toBe(code.replace(/«(.*?)»/g, (_, name) => names[name]));
  }
  expect(planned.notes.map((note) => note.split(" ")[1]).filter((kind) => kind !== "computed-name")).toEqual(notes);
}

describe("a name follows where its value goes to an import", () => {
  test.for([
    'for name in ["«util»", "json"]:\n    importlib.import_module(name)',
    'NAMES = ("«util»",) + ("json",)\nMODULES = [importlib.import_module(name) for name in sorted(NAMES)]',
    'shell.run_line_magic("load_ext", "«util»"); bot.load_extension("«util»")',
    'list(map(importlib.import_module, ["«util»"]))',
    'TABLE = [("util", "«util»")]\nfor label, name in TABLE:\n    importlib.import_module(name)',
    'TABLE = dict(util="«util»")\nimportlib.import_module(TABLE.get(sys.argv[1], "«util»"))',
    'TABLE = {"a": "util", "b": "«util»"}\nimportlib.import_module(TABLE["b"])',
    'names = []\nnames.append("«util»")\nimportlib.import_module(names.pop())',
    'def pick(fast):\n    return "«util»" if fast else "json"\nimportlib.import_module(pick(1))',
    'def each():\n    yield "«util»"\nfor name in each(): importlib.import_module(name)',
    'def get(*names, **more):\n    return [importlib.import_module(n) for n in names]\nget("«util»", other="util")',
    'def inner(name): importlib.import_module(name)\ndef outer(*args, **kwargs): inner(*args, **kwargs)\nouter("«util»"); outer(name="«util»")',
    'class Lazy:\n    def __init__(self, name): self._name = name\n    def get(self): return importlib.import_module(self._name)\nLazy("«util»")',
    'class Registry:\n    def add(self, key, path): self.paths[key] = path\n    def get(self, key): return load(self.paths[key])\ndef setup(registry): registry.add("mail", "«shop.mail».Sender")',
    'import dataclasses\n@dataclasses.dataclass\nclass Job:\n    label: str\n    target: str\ndef run(job): load(job.target)\nJob("util", "«shop.mail».send")',
    'import argparse\nparser = argparse.ArgumentParser()\nparser.add_argument("--mail-driver", default="«shop.mail».send")\nload(parser.parse_args().mail_driver)',
    'import os\nload(os.environ.get("SENDER", "«shop.mail».send"))',
    'import pytest\n@pytest.mark.parametrize("label, name", [("util", "«util»"), pytest.param("util", "«util»")])\ndef test(label, name): importlib.import_module(name)',
    'def make(path):\n    if path == "«shop.mail».send": prepare()\n    return load(path)',
    'load("«shop.mail»" ".Sender"); load("%s.%s" % ("«shop.mail»", "Sender")); load("{}.send".format("«shop.mail»"))',
    'def get(name, imp=importlib.import_module): return imp(name)\nget("«util»")',
    'def get(name, imp=None):\n    if imp is None: imp = importlib.import_module\n    return imp(name)\nget("«util»")',
    'TABLE = {"«util»": 1}\nFIRST = TABLE["«util»"]\nfor name in TABLE: importlib.import_module(name)',
    'def plugin(name): return load("shop." + name)\ndef get(name): return load(name) or plugin(name)\nget("«shop.mail».Sender")',
    'name = "util"\nprint(name)\nname = "«util»"\nimportlib.import_module(name)',
  ])("%s", (text) => check(text));

  test("a word that a loader cannot split, or looks out for, does not reach its import", () => {
    check('def style(name):\n    if "." in name: return load(name)\nstyle("util")');
    const text =
      'def get(name):\n    if name == "util": return None\n    return importlib.import_module(name)\nget("util")';
    check(text, { notes: ["likely-string"] });
  });

  test("a loader of top-level modules asks __import__ for the module itself", () => {
    const loader = (more) => `def get(name):\n    return __import__(name${more}).go\n`;
    const files = { ...FILES, "loader.py": loader(""), "main.py": 'import loader\nloader.get("util")\n' };
    const { text, notes } = plan(files, MOVES);
    expect([text("main.py"), text("loader.py")]).toEqual([
      'import loader\nloader.get("app.util")\n',
      loader(', fromlist=["__name__"]'),
    ]);
    expect(notes.filter((note) => !note.startsWith("shop/"))).toEqual([]);
  });

  test("a string that may meet a loaded one of the same text goes with it", () => {
    check('import signals\nload("«shop.mail».send")\nsignals.wait_for("«shop.mail».send")');
  });

  test("behind a prefix, it is another module's name", () => {
    check('def plugin(name): importlib.import_module("plugins." + name)\nplugin("util")');
  });

  test("the project's own function of a well-known name is read, not trusted", () => {
    check('def import_module(name): return open(name)\nimport_module("util")');
  });

  test("a name that a loader completes is respelled from there", () => {
    const text = 'def plugin(name): load("shop." + name)\nplugin("«mail».Sender")';
    check(text, { moves: ["shop.mail=shop.out.mail"], renames: { mail: "out.mail" } });
  });
});

describe("a name follows on other evidence", () => {
  test.for([
    'import rq\nrq.Queue().enqueue("«shop.mail».send")',
    'DEFAULTS = ["«shop.mail»:Sender", "«shop.mail».send"]',
    'def is_ours(plugin): return plugin.value.startswith("«shop.mail».")',
    'CONFIG = {"formatters": {"plain": {"()": "«shop.mail».Sender"}}}\ndef start(config=CONFIG): open(config)',
    'import graphene\nclass Node(graphene.Type):\n    sender = "«shop.mail».Sender"',
    'import pytest\npytest.mark.filterwarnings("ignore::«shop.mail».Bounce")',
    'frame = sys._getframe()\nname = frame.f_globals.get("__name__") or "?"\nname.startswith(("«shop.mail»", "logging"))',
    '[name for name in sys.modules if name.startswith("«shop.mail».")]',
    `def missing(error): return "No module named '«util»'" in str(error)`,
    'def is_made_up(case): return case.id().startswith("«shop.mail».Failure")',
    'class Sender:\n    def __repr__(self): return f"«shop.mail».Sender({self.host!r})"',
    'settings.write("[mail]\\nsender = «shop.mail».Sender\\n")',
    'make_module(__package__="«util»")',
    'import subprocess\nsubprocess.run(["gunicorn", "«shop.mail»:send"])',
  ])("%s", (text) => check(text));

  test("a module deep in a package is spelled by nothing else", () => {
    const more = { "shop/out/__init__.py": "", "shop/out/fax.py": "" };
    const renames = { "shop.out": "out" };
    more["conf.py.jinja"] = "import os\n{% if '«shop.out».fax' in plugins %}\nFAX = True\n{% endif %}\n";
    check('words = ["--ext", "«shop.out».fax"]', { more, moves: ["shop.out=out"], renames });
  });

  test("several modules in one list are meant", () => {
    const text = 'SKIPPED = ["«shop».mail", "«shop».cart", "«shop».loading"]';
    check(text, { moves: ["shop=store"], renames: { shop: "store" }, prelude: "" });
  });

  test.for([
    'import host\nhost.need("«shop.mail»", "send")',
    'WHERE = {"Sender": "«shop.mail»", "other": "util"}',
    'import host\nhost.use(["«shop.mail»"], {"«shop.mail»": {"port": 25}})',
  ])("its neighbour shows that it is a module: %s", (text) => check(text));

  test("the heading of a list says that it holds modules", () => {
    const yaml =
      "a:\n  extensions:\n    json:\n      deep: 1\n    «shop.mail»:\nplugins:\n# all\n- «shop.mail»\nkeys:\n- shop.mail\n";
    check("", { more: { "site.yml": yaml }, notes: ["likely-string"] });
  });

  test("a package that compares a name with one that it offers gets a note", () => {
    const given = { "shop/__init__.py": "def checked(): pass\n" };
    const options = { given, file: "shop/lint.py", moves: ["shop=store"], prelude: "", notes: ["likely-string"] };
    check('def is_ours(found): return found == "shop.checked"', options);
  });

  test("a package's assets are named after it", () => {
    const more = {
      "templates/page.pt": '<a href="«shop»:static/a.css" use="load: «shop»:templates/{b}.pt">shop:news</a>\n',
      "site.ini": "[app]\njinja2.directories = «shop»:templates\n",
    };
    const text = 'import host\nhost.view("«shop»:templates/a.pt", "«shop»:static", "shop:index", "shop:other/a.pt")';
    const given = { "shop/templates/a.pt": "", "shop/static/a.css": "" };
    check(text, { more, given, moves: ["shop=acme.shop"], renames: { shop: "acme.shop" }, prelude: "" });
  });

  test("a framework reads a settings module", () => {
    check('MAIL_SENDER = "«shop.mail».Sender"', { file: "site1/settings.py" });
  });
});

describe("a look-alike stays, with no note", () => {
  test.for([
    'import flask\nflask.url_for("util.go")',
    'KEY = "shop.mail"\ndef app(environ):\n    environ[KEY] = environ.get("shop.mail.send")\n    for name in environ: load(name)',
    'from importlib.metadata import entry_points\nfound = entry_points()\nfound.get("shop.mail", [])',
    'import statsd\nstatsd.incr("shop.mail.send")',
    'def get(config): return config["shop.mail.send"]',
    'import subprocess\nsubprocess.run([sys.executable, "-m", "pytest", "-m", "util"])',
    'def named(f): return f.__name__ == "util"',
  ])("%s", (text) => check(text));
});

test.for([
  ["pyproject.toml", '[project.entry-points."shop.mail"]\nfax = "fax:Sender"\n'],
  ["setup.cfg", "[options.entry_points]\nshop.mail =\n    fax = fax:Sender\n"],
  ["setup.py", 'from setuptools import setup\nsetup(entry_points={"shop.mail": ["fax = fax:Sender"]})\n'],
])("a group of entry points that %s declares stays, with no note", ([file, text]) => {
  const { text: after, notes } = plan(
    { ...FILES, [file]: text, "main.py": 'import host\nhost.load("shop.mail")\n' },
    MOVES,
  );
  expect(after("main.py")).toContain('"shop.mail"');
  expect(notes.filter((note) => note.startsWith("main.py"))).toEqual([]);
});

describe("what a test expects", () => {
  const file = "tests/test_mail.py";

  test("no module is called after something that its package lacks", () => {
    check('made = make(__name__)\nassert made.title() == "util.child"', { file });
  });

  test("follows where only Python can have said it", () => {
    check(`assert repr(x) == "<class '«shop.mail».Sender'>"\nassert "«shop.mail».Bounce: no" in out`, { file });
    const pattern = String.raw`re.search(r"«shop\.mail»\.Bounce: \w+", out)`;
    check(pattern, { file, renames: { "shop\\.mail": "post\\.mail" } });
  });

  test("follows for a class that a test makes as it runs", () => {
    check('assert names == ["test («shop.mail».T1)"]', { file });
  });

  test("goes with the same text in the same test, and in no other", () => {
    const text = (name) =>
      `def test_one():\n    load("«util».other")\n    ${name}.assert_called_with("«util».other")\n`;
    check(`${text("loader")}def test_two(): route("util.other")\n`, { file });
  });

  test("goes with the name that an attribute is given elsewhere", () => {
    const more = {
      "shop/finder.py": `import pkgutil\nclass Finder:\n    def __init__(self, name): self.pkg_name = name\n    def read(self): return pkgutil.get_data(self.pkg_name, "x")\nFinder("«util»")\n`,
    };
    check('assert found.pkg_name == "«util»" and found.title == "util"', { file, more });
  });

  test("stays with the key of a setting that is called after a module", () => {
    const more = { "shop/setup.py": 'def start(settings): return settings.get("shop.mail")\n' };
    check('import host\nhost.load_plugins({"shop.mail": "on"})', { file, more, notes: ["likely-string"] });
  });

  test("goes with the name that the test itself had loaded", () => {
    check(`load("«util».go")\nassert shown == "'«util».go'"\nassert route == "see util.other"`, { file });
  });

  test("stays with the message that says it", () => {
    const more = { "shop/old.py": 'import warnings\nwarnings.warn("use shop.mail.Sender instead")\n' };
    const text = `with warns(match="use shop.mail.Sender"): pass\nassert repr(x).startswith("<«shop.mail».Sender object")`;
    check(text, { file, more, notes: ["mention"] });
  });
});

describe("a package that moves whole", () => {
  const moves = ["shop=acme.shop"];
  const migrated = (text) => plan({ ...FILES, "shop/about.py": text }, moves).text("acme/shop/about.py");

  test("keeps the name of its distribution", () => {
    const start = "from importlib import import_module, metadata\n";
    expect(migrated(`${start}metadata.version(__package__)\nmetadata.version("shop")\n`)).toBe(
      `${start}metadata.version("shop")\nmetadata.version("shop")\n`,
    );
  });

  test("still finds its own top", () => {
    const start = "from importlib import import_module\n";
    expect(migrated(`${start}import_module(__name__.split(".")[0])\n`)).toBe(`${start}import_module("acme.shop")\n`);
  });

  test("keeps a constant that is a folder's name too, and spells it out for the logger", () => {
    const text = (logger) =>
      `import logging, os\nAPP = "shop"\nHOME = os.path.join("~", APP)\nlogging.getLogger(${logger})\nlogging.getLogger(__name__)\n`;
    expect(migrated(text("APP"))).toBe(text('"acme.shop"'));
  });

  test("keeps loggers that are all named by hand", () => {
    const text = 'import logging\nlogging.getLogger("shop")\nlogging.getLogger("shop.mail")\n';
    expect(migrated(text)).toBe(text);
  });
});

describe("a module that leaves its package", () => {
  test("spells out what it built on __package__", () => {
    const start = "from importlib import import_module\n";
    const mail = `${start}import_module(__package__ + ".cart")\nimport_module(f"{__package__}.{name}")\nimport_module(".cart", __package__)\n`;
    expect(plan({ ...FILES, "shop/mail.py": mail }, MOVES).text("post/mail.py")).toBe(
      `${start}import_module("shop.cart")\nimport_module(f"shop.{name}")\nimport_module("shop.cart", __package__)\n`,
    );
  });

  test("stays among the attributes of a package that code lists", () => {
    const files = {
      ...FILES,
      "shop/__init__.py": "from .mail import send\n",
      "main.py": 'import shop\nassert "mail" in vars(shop)\n',
    };
    expect(plan(files, MOVES).text("shop/__init__.py")).toBe("from post import mail\nfrom post.mail import send\n");
  });

  test("is looked up first where a prefix was asked for it", () => {
    const text = (name) => `${PRELUDE}def get(kind): return load(${name})\nget("mail")\n`;
    const { text: after, notes } = plan({ ...FILES, "main.py": text('f"shop.{kind}.send"') }, MOVES);
    expect(after("main.py")).toBe(text('{"mail": "post.mail.send"}.get(kind, f"shop.{kind}.send")'));
    expect(notes).toEqual([]);
  });
});

describe("an app that is nested", () => {
  const nested = (text, file = "main.py") =>
    check(text, { file, moves: ["shop=acme.shop"], renames: { shop: "acme.shop" }, prelude: "" });

  test.for([
    'from django.apps import apps\napps.is_installed("«shop»")',
    'ready = "«shop»" in settings.INSTALLED_APPS',
    'with self.modify_settings(INSTALLED_APPS={"append": "«shop»"}): pass',
    'import subprocess, sys\nsubprocess.run([sys.executable, "-m", "«shop»"])',
    'short = cls.__module__.replace("«shop».", "")',
  ])("%s", (text) => nested(text));

  test("is named anew in what its tests expect", () => {
    nested(
      'raises(AttributeError, match="module «shop» has no attribute x")\nmetadata.version("shop")',
      "tests/test_shop.py",
    );
    nested(
      'import importlib.metadata\nimportlib.metadata.version("shop")\nassert "module «shop» has no attribute" in str(error)',
    );
  });
});

test("what a test expects of a logger goes as the logger does", () => {
  const more = { "shop/cart.py": 'import logging\nlog = logging.getLogger("shop.mail")\n' };
  check('assert out == "INFO:shop.mail:sent" and line.endswith("[shop.mail] sent")', {
    file: "tests/test_log.py",
    more,
  });
});

test("a piece of a generated line keeps its import working", () => {
  const text = (call) => `line = "def f(x"\nline += ", y=${call}.Sender):"\nexec(line + " pass")\n`;
  const { text: after } = plan({ ...FILES, "main.py": text("__import__('shop.mail').mail") }, ["shop=acme.shop"]);
  expect(after("main.py")).toBe(text("__import__('acme.shop.mail').shop.mail"));
});

test("a folder among the words of a command follows, and a route stays", () => {
  const text = (folder) => `run(["${folder}/", "--quiet"] + more)\nmount("shop/")\n`;
  expect(plan({ ...FILES, "main.py": text("shop") }, ["shop=acme.shop"]).text("main.py")).toBe(text("acme/shop"));
});

test("a deep path follows, and a template's name that starts like one stays", () => {
  const files = {
    ...FILES,
    "shop/data/small/a.txt": "",
    "main.py": 'run("shop/data/small")\nrender("shop/data/form.html")\n',
  };
  expect(plan(files, ["shop=acme.shop"]).text("main.py")).toBe(
    'run("acme/shop/data/small")\nrender("shop/data/form.html")\n',
  );
});

test("a line of a log that a test expects names the package's logger anew", () => {
  const logs = "import logging\nlogging.getLogger(__name__)\n";
  const files = {
    ...FILES,
    "shop/cart.py": logs,
    "tests/test_log.py": 'LINES = ["INFO shop: open", "ERROR shop is shut"]\n',
  };
  expect(plan(files, ["shop=acme.shop"]).text("tests/test_log.py")).toBe(
    'LINES = ["INFO acme.shop: open", "ERROR shop is shut"]\n',
  );
});

test("an import that must load its module again stays a plain one", () => {
  const code = (statement, name) =>
    `import sys\ndef fresh():\n    del sys.modules["${name}"]\n    ${statement}\n    return util\n`;
  const { text } = plan({ ...FILES, "main.py": code("import util", "util") }, MOVES);
  expect(text("main.py")).toBe(code("import app.util as util", "app.util"));
});

test.for(["import shop", "import shop.mail"])("after %s, eval finds a repr's module by either name", (statement) => {
  const main = `${statement}\nassert eval(repr(shop.cart))\n`;
  const { text } = plan({ ...FILES, "main.py": main }, ["shop=acme.shop"]);
  expect(text("main.py")).toContain("from acme import shop\n");
  expect(text("main.py")).toContain(statement.replace("shop", "acme.shop"));
});

test("a test's key stays with the key that the code reads, though the module is imported by name too", () => {
  const more = { "app.py": 'import importlib\nimportlib.import_module("«shop.mail»")\nenviron["shop.mail"]\n' };
  check('call({"shop.mail": 1})', { more, file: "tests/test_app.py", moves: ["shop.mail=post.mail"], prelude: "" });
});

test("a test expects a label with a colon, which stays", () => {
  const more = { "shop/log.py": 'import events\nevents.log(kind="shop:mail")\n' };
  const options = { more, file: "tests/test_log.py", moves: ["shop=acme.shop"], prelude: "" };
  check('assert last() == {"kind": "shop:mail"}', { ...options, notes: ["likely-string"] });
});

test("an extension in another language imports by the new name", () => {
  const more = {
    "fast.c": 'a = PyImport_ImportModule("«shop.mail»"); b = PyImport_ImportModule("«util»"); c = f("util");\n',
    "lib.rs": 'let m = py.import("«util»")?;\n',
  };
  check("", { more });
});

test.for([
  ['";".join(["import «shop.mail», json", "«shop.mail».send()"])'],
  ['"\\n".join(["import «shop.mail»", "«shop.mail».send()"])'],
])("code that is joined from lines is one program: %s", ([code]) => {
  check(`import subprocess\nsubprocess.run([sys.executable, "-c", ${code}])`);
});

test("a test expects a repr whose class is filled in", () => {
  const options = {
    file: "tests/test_repr.py",
    moves: ["shop=acme.shop"],
    renames: { shop: "acme.shop" },
    prelude: "",
  };
  check('def same(thing, rest): assert repr(thing).startswith("<«shop».{} at".format(rest))', options);
});

test("a logger that is named after its package through a variable takes the test's name along", () => {
  const given = { "shop/log.py": "import logging\nOWN = __spec__.parent\nlog = logging.getLogger(OWN)\n" };
  const options = { given, moves: ["shop=acme.shop"], renames: { shop: "acme.shop" }, prelude: "" };
  check('def test(record): assert record.name == "«shop»"', { ...options, file: "tests/test_log.py" });
});

test.for([
  ["__package__", "shop.cart=shop.basket.cart", "shop/basket/cart.py", '"shop"'],
  ["__spec__.parent", "shop.cart=basket.cart", "basket/cart.py", '"shop"'],
  ['__name__.split(".")[0]', "shop=acme.shop", "acme/shop/cart.py", '"acme.shop"'],
  ["__package__", "shop=acme.shop", "acme/shop/cart.py", "__package__"],
  ["__name__", "shop.cart=basket.cart", "basket/cart.py", "__name__"],
])("a module that logs as %s goes on logging as its package, or as itself: %s", ([own, move, path, after]) => {
  const code = (name) => `import logging\nlog = logging.getLogger(${name})\n`;
  expect(plan({ ...FILES, "shop/cart.py": code(own) }, [move]).text(path)).toBe(code(after));
});

describe("when a package gets a parent", () => {
  const options = { moves: ["shop=acme.shop"], renames: { shop: "acme.shop" }, prelude: "" };
  const migrated = (path, code) =>
    plan({ ...FILES, [path]: code }, options.moves).text(path.replace(/^shop/, "acme/shop"));

  test.for([
    'import pytest\npytest.mark.filterwarnings("ignore:old:DeprecationWarning:«shop»")',
    'import sys\nrun([sys.executable, "-m", "coverage", "run", "-m", "«shop»"])',
    'for each in offered: setattr(each, "__module__", "«shop»")',
    'import subprocess, sys\nsubprocess.run([sys.executable] + ["-m", "«shop»"])',
    'import host\nhost.label(id="shop.mail.Sender")\nassert str(kind) == "<class \'«shop».mail.Sender\'>"',
  ])("%s", (text) => check(text, { ...options, file: "tests/test_a.py" }));

  test.for([
    ['path.write_text("import shop")', 'path.write_text("from acme import shop")'],
    ['run(["flake8", "shop", "-o", "shop"])', 'run(["flake8", "acme/shop", "-o", "shop"])'],
  ])("%s", ([before, wanted]) => expect(migrated("tests/test_a.py", before)).toBe(wanted));

  test.for([
    ["gettext.translation(__package__)", 'gettext.translation("shop")'],
    ["platformdirs.user_cache_dir(__name__)", 'platformdirs.user_cache_dir("shop")'],
    ['metadata.entry_points(group=f"{__name__}.senders")', 'metadata.entry_points(group="shop.senders")'],
  ])("what is called after it outside the code keeps its name: %s", ([before, wanted]) => {
    const prelude = "import gettext, platformdirs\nfrom importlib import metadata\n";
    expect(migrated("shop/__init__.py", prelude + before)).toBe(prelude + wanted);
  });
});

test("a package that a call imports keeps the submodule that is read from it", () => {
  const main = 'import pytest\nlib = pytest.importorskip("shop")\nlib.mail.send()\n';
  const files = { ...FILES, "shop/__init__.py": "from .mail import send\n", "main.py": main };
  expect(plan(files, ["shop.mail=shop.out.mail"]).text("shop/__init__.py")).toContain("from .out import mail\n");
});

test("a package whose attributes are listed gains no submodule that it had bound to something else", () => {
  const init = 'from .mail import mail\n__all__ = ["mail"]\n';
  const files = {
    "shop/__init__.py": init,
    "shop/mail.py": "mail = 1\n",
    "main.py": 'import shop\nvars(shop)["mail"]\n',
  };
  expect(plan(files, ["shop.mail=shop.out.mail"]).text("shop/__init__.py")).toBe(init.replace(".mail", ".out.mail"));
});

test("a patch of a function that hides its own module stays with the package", () => {
  const given = { "shop/__init__.py": "from .mail import mail\n", "shop/mail.py": "def mail(): pass\n" };
  check('from unittest import mock\nmock.patch("shop.mail")\nimportlib.import_module("«shop.mail»")', { given });
});
