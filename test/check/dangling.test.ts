import { describe, expect, test } from "vitest";
import { findings, summaries } from "../support/in-process.js";

const SHOP = {
  "shop/__init__.py": "",
  "shop/tax.py": "import time\nfrom shop import util\nclass Base:\n    def rate(self): pass\nclass Table(Base): pass\n",
  "shop/util.py": "import json\nclass Coder(json.JSONEncoder): pass\ndef slug(): pass\n",
  "shop/db/__init__.py": "",
  "shop/db/orders.py": "def load(): pass\n",
};
const HEAD = "import importlib, subprocess, sys, pytest; from unittest.mock import patch\n";
const dangling = (file, text, more = {}) =>
  findings({ ...SHOP, ...more, [file]: file.endsWith(".py") ? HEAD + text : text }, { select: ["dangling"] });

describe("names", () => {
  test.each([
    ["tests/test_a.py", 'patch("shop.util.slgu")', "shop.util has no slgu"],
    ["tests/test_a.py", 'patch("shop.tax.util.gone")', "shop.util has no gone"],
    ["tests/test_a.py", 'patch("shop.tax.Table.gone")', "shop.tax.Table has no gone"],
    ["tests/test_a.py", 'TAX = "shop.tax"\npatch(f"{TAX}.gone")', "shop.tax has no gone"],
    ["tests/test_a.py", 'def test(monkeypatch):\n    monkeypatch.setattr("shop.tax.gone", 1)', "shop.tax has no gone"],
    ["tests/conftest.py", 'pytest_plugins = ["shop.fixtures"]', "shop has no fixtures"],
    ["shop/settings.py", 'MIDDLEWARE = [\n    "shop.web.Guard"]', "shop has no web"],
    ["shop/settings.py", 'LOGGING = {"handlers": {"h": {"class": "shop.util.Handler"}}}', "shop.util has no Handler"],
    ["shop/load.py", 'importlib.import_module(".gone", "shop")', "shop has no gone"],
    ["shop/load.py", 'def load(name): return importlib.import_module(name)\nload("shop.gone")', "shop has no gone"],
    ["shop/load.py", 'subprocess.run("python -m shop.gone", shell=True)', "shop has no gone"],
    ["setup.py", 'setup(entry_points={"console_scripts": ["a = shop.util:main"]})', "shop.util has no main"],
    ["setup.cfg", "[options.entry_points]\nconsole_scripts =\n    a = shop.util:main", "shop.util has no main"],
    ["Procfile", "web: gunicorn shop.wsgi:app", "shop has no wsgi"],
    [".github/workflows/ci.yml", "jobs:\n  a:\n    steps:\n      - run: python -m shop.gone", "shop has no gone"],
    ["pytest.ini", "[pytest]\nDJANGO_SETTINGS_MODULE = shop.settings", "shop has no settings"],
  ])("in %s, %j reaches nothing", (file, text, cause) => {
    const line = text.split("\n").length + Number(file.endsWith(".py"));
    expect(dangling(file, text)).toMatchObject([
      { file, line, severity: "error", message: expect.stringContaining(cause) },
    ]);
  });

  test.each([
    ["tests/test_a.py", 'patch("shop.tax.Table.rate"), patch("shop.util.Coder.encode"), patch("shop.tax.time.gone")'],
    ["tests/test_a.py", 'def test(monkeypatch):\n    monkeypatch.setattr("shop.tax.extra", 1, raising=False)'],
    [
      "tests/test_a.py",
      'def test():\n    with pytest.raises(ImportError):\n        importlib.import_module("shop.gone")',
    ],
    ["tests/test_a.py", 'sys.modules["shop.fake"] = object()\npatch("shop.fake.go")'],
    ["tests/test_a.py", 'def test():\n    MIDDLEWARE = ["shop.wrong.Guard"]'],
    ["shop/load.py", 'importlib.util.find_spec("shop.extra"), pytest.importorskip("shop.extra")'],
    [
      "shop/load.py",
      'def load(name):\n    try: importlib.import_module(name)\n    except ImportError: pass\nload("shop.extra")',
    ],
    ["shop/load.py", 'importlib.import_module("shop._version")'],
    ["tests/test_a.py", 'patch("shop.util.__init__")'],
    [
      "shop/load.py",
      'import logging\nlogging.getLogger("shop.audit"), open("shop.db.sqlite"), print("shop.util.gone")',
    ],
    ["shop/load.py", 'class A:\n    __module__ = "shop.public"'],
    ["shop/settings.py", 'LOGGING = {"loggers": {"shop.util.audit": {}}}'],
    ["README.md", "Run `python -m shop.gone`."],
    ["ruff.toml", '[lint.flake8-tidy-imports.banned-api]\n"shop.legacy" = { msg = "It is gone." }'],
    ["Makefile", "a:\n\tpython -m shop.gone  # pkgtree: ignore[dangling]"],
  ])("in %s, %j is no fault", (file, text) => {
    expect(dangling(file, text)).toEqual([]);
  });

  test("a name is followed from a setting or a data file to the project's own loader", () => {
    const loader = `from django.conf import settings
def pay(): return importlib.import_module(settings.PAYMENT)
def plugins(): return [importlib.import_module(name) for name in yaml.safe_load(open("plugins.yaml"))["plugins"]]`;
    const found = dangling("shop/load.py", `import yaml\n${loader}`, {
      "shop/settings.py": 'PAYMENT = "shop.pay"\nQUEUE = "shop.jobs"',
      "plugins.yaml": "plugins:\n  - shop.tax\n  - shop.duty\nhost: shop.example",
    });
    expect(found.map(({ file, line }) => `${file}:${line}`)).toEqual(["plugins.yaml:3", "shop/settings.py:1"]);
  });

  test("an attribute that merely shares its name with what a loader reads is no evidence", () => {
    const loader = "from shop.keys import KEY_PREFIX\ndef load(entry): return importlib.import_module(entry.prefix)";
    const keys = 'KEY_PREFIX = "shop.db.cache"\nclass Store:\n    prefix = KEY_PREFIX';
    expect(dangling("shop/load.py", loader, { "shop/keys.py": keys })).toEqual([]);
  });

  test("an import in a notebook or a command is a warning", () => {
    const notebook = JSON.stringify({ cells: [{ cell_type: "code", source: ["from shop import gone"] }] }, null, 1);
    const found = [...dangling("a.ipynb", notebook), ...dangling("a.sh", 'python -c "import shop.gone"')];
    expect(found.map(({ file, line, severity }) => `${file}:${line} ${severity}`)).toEqual([
      "a.ipynb:6 warning",
      "a.sh:1 warning",
    ]);
  });

  test("a module that has evidently moved is to be followed", () => {
    const fix = "Has it moved to shop.db.orders? Then: pkgtree migrate --follow --move shop.orders=shop.db.orders";
    expect(dangling("tests/test_a.py", 'patch("shop.orders.load")')).toMatchObject([{ fix }]);
    expect(dangling("tests/test_a.py", 'patch("shop.orders.other")')[0].fix).not.toContain("--follow");
  });
});

describe("a top-level module that went into a package", () => {
  test.each([
    ["tests/test_a.py", 'patch("orders.load")', 2],
    ["pyproject.toml", '[project.scripts]\nload = "orders:load"', 2],
    ["setup.cfg", "[options.entry_points]\nconsole_scripts =\n    a = orders:load", 3],
    ["setup.py", 'setup(entry_points={"console_scripts": ["a = orders:load"]})', 2],
  ])("is missed in %s", (file, text, line) => {
    const fix = "Has it moved to shop.db.orders? Then: pkgtree migrate --follow --move orders=shop.db.orders";
    const message = expect.stringContaining("there is no module orders");
    expect(dangling(file, text)).toMatchObject([{ file, line, severity: "warning", message, fix }]);
  });

  test.each([
    ["tests/test_a.py", 'patch("orders.other"), patch("requests.get"), print("orders.load")', {}],
    ["tests/test_a.py", 'patch("orders.load")', { "requirements.txt": "orders" }],
    ["tests/test_a.py", 'patch("orders.load")', { "shop/db/orders.py": "from base import load" }],
    ["tests/test_a.py", 'patch("orders.load")', { "shop/db/manage.py": "import django" }],
    ["tests/test_a.py", 'sys.modules["orders"] = fake\npatch("orders.load")', {}],
    ["shop/load.py", 'try: importlib.import_module("db.orders")\nexcept ImportError: pass', {}],
    ["Procfile", "web: gunicorn --chdir shop/db orders:load", {}],
  ])("is not in %s, %j, %j", (file, text, more) => {
    expect(dangling(file, text, more)).toEqual([]);
  });
});

describe("a script that is gone", () => {
  test.each([
    ["Makefile", "a:\n\tpython shop/orders.py --all", "Has it moved to shop/db/orders.py?"],
    ["run.sh", "set -e\n./shop/db/gone.py", "Correct the path, or remove the command."],
    ["tox.ini", "[testenv]\ncommands = python {toxinidir}/shop/gone.py", "Correct the path, or remove the command."],
  ])("is missed in %s", (file, text, fix) => {
    expect(dangling(file, text)).toMatchObject([{ file, line: 2, severity: "warning", fix }]);
  });

  test.each([
    ["run.sh", "python shop/tax.py; python build/gone.py; python shop/$NAME.py; rm -f shop/old.py", {}],
    ["run.sh", "generate > shop/made.py\npython shop/made.py", {}],
    ["run.sh", "python shop/made.py", { "shop/made.py.in": "" }],
    ["run.sh", "python shop/made.py", { ".gitignore": "made.py" }],
    ["run.sh", "cd $EXAMPLE\npython shop/demo.py", { "example/shop/demo.py": "" }],
    ["README.md", "Run `python shop/gone.py`.", {}],
  ])("is not in %s, %j, %j", (file, text, more) => {
    expect(dangling(file, text, more)).toEqual([]);
  });
});

describe("a submodule that is used through its package", () => {
  const USE = "import shop\nshop.db.orders.load\n";
  const used = (files) => summaries({ ...SHOP, ...files }, { select: ["dangling"] });

  test.each([
    [{ "main.py": "import shop.db\nshop.db.orders.load()\n" }],
    [{ "main.py": "from shop import db as d\ndef f(): d.orders.load()\n", "other.py": "import shop.db.orders" }],
  ])("is reported in %j", (files) => {
    expect(used(files)).toEqual(["main.py:2 warning dangling"]);
  });

  test.each([
    [{ "lib.py": USE, "main.py": "import shop.db.orders, lib" }],
    [{ "main.py": `import lib\n${USE}`, "lib.py": "from shop.db.orders import load" }],
    [{ "tests/test_a.py": USE, "tests/conftest.py": "import shop.db.orders" }],
    [{ "main.py": "import shop\ndef f(shop): shop.util.slug()\ndef g(x: shop.util.Coder): pass\n# shop.util.slug" }],
    [{ "main.py": 'import shop\nif hasattr(shop, "util"):\n    shop.util.slug()' }],
    [{ "main.py": "import shop\nshop.util.slug()", "conf.py": 'PLUGINS = ["shop.util"]' }],
  ])("is not in %j", (files) => {
    expect(used(files)).toEqual([]);
  });
});
