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
