import { describe, expect, test } from "vitest";
import { checkProject } from "../../src/check/check.js";
import { findings, open, SITE, summaries, VENV } from "../support/in-process.js";

const SHOP = {
  "shop/__init__.py": "",
  "shop/util.py": "def slugify(text): pass\n",
  "shop/db/__init__.py": "",
  "shop/db/orders.py": "",
};
const inViews = (code, more = {}) => ({ ...SHOP, "shop/views.py": `${code}\n`, ...more });

describe("true faults", () => {
  test.each([
    ["import shop.utl", "error", "Did you mean shop.util?"],
    ["from shpo.util import slugify", "error", "Did you mean shop?"],
    ["from .util import slugfy", "error", "Did you mean slugify?"],
    ["from shop.orders import x", "error", "Has it moved to shop.db.orders?"],
    ["from ... import util", "error", "Correct the name"],
    ["def f():\n    import shop.gone", "error", "Correct the name"],
    ["import os.paht", "error", "Correct the name"],
    ["if TYPE_CHECKING:\n    from .util import Gone", "warning", "Define it in shop/util.py"],
    ['if sys.platform == "darwin":\n    import shop.mac', "warning", "Correct the name"],
    ["from . import _version", "warning", "build the project"],
    ["import jsno", "warning", "Did you mean json?"],
    ["from json import lods", "warning", "Did you mean loads?"],
  ])("%j is reported as %s", (code, severity, fix) => {
    expect(findings(inViews(code))).toMatchObject([
      { file: "shop/views.py", line: code.split("\n").length, severity, fix: expect.stringContaining(fix) },
    ]);
  });

  test("a script with a shebang in place of a suffix is checked", () => {
    const files = {
      ...SHOP,
      "bin/run": "#!/usr/bin/env python3\nimport shop.gone\n",
      "bin/other": "import shop.gone\n",
    };
    expect(summaries(files)).toEqual(["bin/run:2 error unresolved-import"]);
  });
});

describe("noise", () => {
  test.each([
    "try:\n    import shop.gone\nexcept ImportError:\n    pass",
    "with contextlib.suppress(ImportError):\n    from .util import gone",
    "try:\n    from . import util\nexcept ImportError:\n    import util",
    "if sys.version_info < (3,):\n    import urllib2",
    "if __package__:\n    from . import util\nelse:\n    import util",
    'if __name__ == "__main__":\n    import util',
    "import winreg",
    "import lxml.etree, bson, httpx",
    "from shoe import lace",
    "from colorsys import *\nfrom .views import anything",
  ])("%j is not reported", (code) => {
    expect(summaries(inViews(code))).toEqual([]);
  });

  test("with no environment, third-party names are listed and not failed", () => {
    const files = inViews("import requests\nfrom docker import from_env", { "docker/Dockerfile": "" });
    expect(checkProject(open(files))).toMatchObject({ findings: [], unchecked: ["docker", "requests"] });
  });

  test("a folder beside a script is not taken for the library that it is named after", () => {
    const beside = (imports) => ({ "bench/run.py": `#!/usr/bin/python\n${imports}`, "bench/web/tags.py": "" });
    const library = beside("import web.tags, web.conf, web.forms\n");
    expect(checkProject(open(library))).toMatchObject({ findings: [], unchecked: ["web"] });
    expect(checkProject(open(beside("import web.tags, web.conf\n"))).findings).toHaveLength(1);
  });

  test("a name that another module assigns exists", () => {
    const files = inViews("from .util import DEBUG", { "main.py": "from shop import util\nutil.DEBUG = True\n" });
    expect(summaries(files)).toEqual([]);
  });
});

describe("with an environment", () => {
  const installed = { ...VENV, [`${SITE}/requests/__init__.py`]: "def get(): pass\n" };

  test("installed packages are checked for their names", () => {
    expect(findings(inViews("from requests import get, gett", installed))).toMatchObject([
      { severity: "error", message: "cannot import name 'gett' from 'requests'" },
    ]);
  });

  test("a package that is not installed is one error, with all its importers", () => {
    const files = { ...installed, "a.py": "import yaml\nimport yaml.cyaml\n", "b.py": "\nfrom yaml import load\n" };
    expect(findings(files)).toMatchObject([{ file: "a.py", severity: "error", also: [{ file: "b.py", line: 2 }] }]);
  });

  test.each([
    ["pyproject.toml", '[project.optional-dependencies]\nyaml = ["PyYAML>=6"]'],
    ["compat.py", "try:\n    import yaml\nexcept ImportError:\n    yaml = None\n"],
  ])("one that %s makes optional is a warning", (file, text) => {
    expect(summaries({ ...installed, "a.py": "import yaml\n", [file]: text })).toEqual([
      "a.py:1 warning unresolved-import",
    ]);
  });

  test.each(["def f():\n    import yaml", 'pytest.importorskip("yaml")\nimport yaml'])("%j may do without", (code) => {
    expect(summaries({ ...installed, "a.py": code })).toEqual([]);
  });
});

test("Django's manage.py puts its folder on the path, even if that is a package", () => {
  const demo = { "demo/__init__.py": "", "demo/app/__init__.py": "X = 1", "demo/urls.py": "from app import X" };
  const options = { select: ["unresolved-import"] };
  expect(summaries(demo, options)).toEqual(["demo/urls.py:1 error unresolved-import"]);
  expect(summaries({ ...demo, "demo/manage.py": "import django" }, options)).toEqual([]);
});
