import { describe, expect, test } from "vitest";
import { findPaths } from "../../src/references/paths/find-paths.js";
import { Resolver } from "../../src/resolve/resolver.js";
import { openProject } from "../../src/scan/project.js";
import { makeProject, run } from "../support/project.js";
import { PYTHON3 } from "../support/python.js";
import { filesIn, plan } from "./support.js";

const PRELUDE = "import os, pkgutil, sys\nfrom importlib import resources\nfrom pathlib import Path\n";
const SHOP = {
  "shop/__init__.py": "",
  "shop/cart.py": "# cart\n",
  "shop/data/rates.txt": "seven",
  "shop/web/__init__.py": "",
  "shop/web/page.html": "page",
  VERSION: "1.2",
  "main.py": `import os
from shop import rates
def shown(path):
    return path if isinstance(path, bytes) else open(path).read() if os.path.isfile(path) else "folder" * os.path.isdir(path)
print([shown(path) for path in (rates.FOUND if isinstance(rates.FOUND, list) else [rates.FOUND])])
`,
};
const DOWN = "shop.rates=shop.billing.rates";
const OUT = "shop.rates=billing.rates";
const NEST = "shop=acme.shop";
const CART = "shop.cart=shop.basket.cart";

const codeOf = (code) => `${PRELUDE}${code.includes("FOUND") ? code : `FOUND = ${code}`}\n`;
const migrate = (code, move, files = {}, options = {}) =>
  plan({ ...SHOP, "shop/rates.py": codeOf(code), ...files }, [move], options);

function printedBy(files) {
  const { status, output } = run(PYTHON3, ["main.py"], makeProject(files));
  expect(status, output).toBe(0);
  expect(output).not.toContain("''");
  return output;
}

describe("a path reaches the same file afterwards", () => {
  test.for([
    [DOWN, 'os.path.dirname(__file__) + "/data/rates.txt"', 'os.path.dirname(os.path.dirname(__file__)) + "/data/'],
    [DOWN, 'os.path.join(os.path.split(__file__)[0], "cart.py")', "os.path.dirname(os.path.split(__file__)[0])"],
    [DOWN, 'os.path.abspath(os.path.join(__file__, "..", "cart.py"))', '__file__, "..", "..", "cart.py"'],
    [DOWN, 'os.path.join(os.path.dirname(__file__), os.pardir, "VERSION")', 'os.pardir, os.pardir, "VERSION"'],
    [DOWN, 'Path(__file__).resolve().parents[1] / "VERSION"', "parents[2]"],
    [DOWN, 'Path(__file__).with_name("cart.py")', 'Path(__file__).parent.with_name("cart.py")'],
    [DOWN, 'f"{Path(__file__).parent}/data/rates.txt"', "{Path(__file__).parent.parent}/data"],
    [DOWN, '"%s/cart.py" % os.path.dirname(__file__)', "% os.path.dirname(os.path.dirname(__file__))"],
    [DOWN, "os.path.dirname(sys.modules[__name__].__file__) + '/cart.py'", "dirname(os.path.dirname(sys.modules"],
    [DOWN, 'resources.files(__package__) / "data" / "rates.txt"', 'files("shop") / "data"'],
    [DOWN, 'OWN = __spec__ and __spec__.parent\nFOUND = resources.files(OWN) / "cart.py"', 'files("shop") / "cart'],
    [DOWN, 'pkgutil.get_data(__name__, "data/rates.txt")', 'get_data("shop", "data/rates.txt")'],
    [OUT, 'Path(__file__).parent / "data" / "rates.txt"', '.parent.parent / "shop" / "data" / "rates.txt"'],
    [OUT, 'Path(__file__).parent.joinpath("cart.py")', '.parent.parent.joinpath("shop", "cart.py")'],
    [OUT, 'Path(__file__).with_name("cart.py")', '.parent.parent.joinpath("shop", "cart.py")'],
    [OUT, 'HERE = Path(__file__).parent\nFOUND = HERE / "cart.py"', 'HERE = Path(__file__).parent.parent / "shop"'],
    [
      OUT,
      "HERE = os.path.dirname(__file__)\nFOUND = HERE + '/cart.py'",
      'HERE = os.path.join(os.path.dirname(os.path.dirname(__file__)), "shop")',
    ],
    [OUT, 'FOUND = [os.path.join(os.path.dirname(__file__), n.lower()) for n in ["CART.PY"]]', '"shop", n.lower()'],
    ["shop.rates=rates", 'Path(__file__).parent.parent / "VERSION"', 'Path(__file__).parent / "VERSION"'],
    ["shop.rates=rates", 'os.path.join(os.path.dirname(__file__), "..", "VERSION")', '(__file__), "VERSION")'],
    [NEST, 'Path(__file__).parents[1] / "shop" / "cart.py"', 'parents[1] / "shop" / "cart.py"'],
    [NEST, 'TOP = Path(__file__).parents[1]\nFOUND = TOP / "shop" / "cart.py"', 'TOP / "acme" / "shop" / "cart.py"'],
    [NEST, 'HERE = os.path.dirname(__file__) or "."\nFOUND = os.path.join(HERE, "../VERSION")', '"../../VERSION"'],
    [NEST, 'FOUND = os.path.join(os.getenv("TOP", "."), "shop", "cart.py")\nopen(FOUND)', '"."), "acme", "shop"'],
    [
      NEST,
      'def read(*parts): return open(os.path.join(os.path.dirname(__file__), *parts), "rb").read()\n' +
        'def first(*parts): return read(*parts)[:3]\nFOUND = first("..", "VERSION")',
      'first("..", "..", "VERSION")',
    ],
    [NEST, 'HERE = Path(__file__).parent\nFOUND = HERE.parent / "VERSION"', 'HERE.parent.parent / "VERSION"'],
    [
      NEST,
      'NAME = "shop"\nFOUND = os.path.join(NAME, "cart.py")',
      'NAME = "shop"\nFOUND = os.path.join("acme", "shop"',
    ],
    [NEST, 'DATA = "shop/data"\nFOUND = [DATA + "/rates.txt", os.path.join(DATA, "rates.txt")]', '"acme/shop/data"'],
    [NEST, 'path = Path("shop").resolve()\nFOUND = [path / "cart.py", path / "data"]', 'path = Path("acme", "shop")'],
    [NEST, 'SOURCE_DIR = "shop"\nFOUND = os.path.join(SOURCE_DIR, "cart.py")', 'SOURCE_DIR = "acme/shop"'],
    [NEST, 'Path("./shop/data/rates.txt")', '"./acme/shop/data/rates.txt"'],
    [NEST, 'FOUND = list(Path("shop").glob("data/*.txt"))', 'Path("acme/shop").glob("data/*.txt")'],
    [CART, 'HERE = os.path.dirname(__file__)\nFOUND = f"{HERE}/cart.py"', "{HERE}/basket/cart.py"],
    [CART, 'FOUND = [Path(__file__).parent / n for n in ("cart.py", "data/rates.txt")]', '"basket/cart.py", "data/'],
    [
      CART,
      'def here(*p):\n  return os.path.join(os.path.dirname(__file__), *p)\nFOUND = here("cart.py")',
      '"basket", ',
    ],
    [
      CART,
      'def read(name):\n  with open(Path(__file__).parent / name, "rb") as f: return f.read()\nFOUND = read("cart.py")',
      'read("basket/cart.py")',
    ],
    [
      DOWN,
      'def beside(f, name): return os.path.join(os.path.dirname(f), name)\nFOUND = beside(__file__, "cart.py")',
      'beside(__file__, "../cart.py")',
    ],
    [
      CART,
      'class A:\n  root = Path(__file__).parent\n  def f(self): return self.root / "cart.py"\nFOUND = A().f()',
      'self.root / "basket" / "cart.py"',
    ],
    [
      CART,
      'NAMES = ["cart.py"]\nfor index, name in enumerate(NAMES):\n  FOUND = Path(__file__).parent / name',
      '["basket/cart.py"]',
    ],
    ["shop.web=web", 'pkgutil.get_data("shop", "web/page.html")', 'get_data("web", "page.html")'],
    ["shop.web=shop.site", 'resources.files("shop").joinpath("web").joinpath("page.html")', 'joinpath("site")'],
  ])("%s: %s", ([move, code, expected]) => {
    const { migration, notes } = migrate(code, move);
    const after = filesIn(migration.projectAfter.tree);
    expect(Object.entries(after).find(([path]) => path.endsWith("rates.py"))[1]).toContain(expected);
    expect(notes).toEqual([]);
    expect(migration.proved.paths).toBeGreaterThan(0);
    expect(printedBy(after)).toBe(printedBy({ ...SHOP, "shop/rates.py": codeOf(code) }));
  });

  test("through a constant and a helper of another module", () => {
    const places = "from pathlib import Path\nROOT = Path(__file__).parent\ndef inside(name): return ROOT / name\n";
    const code = 'from . import places\nfrom .places import *\nFOUND = [places.ROOT / "cart.py", inside("cart.py")]';
    const { text } = migrate(code, CART, { "shop/places.py": places });
    expect(text("shop/rates.py")).toContain('[places.ROOT / "basket" / "cart.py", inside("basket/cart.py")]');
  });

  test("through Django's settings", () => {
    const files = {
      "manage.py": 'import os\nos.environ.setdefault("DJANGO_SETTINGS_MODULE", "settings")\n',
      "settings.py": "from pathlib import Path\nBASE_DIR = Path(__file__).parent\n",
    };
    const { text } = migrate(
      'from django.conf import settings\nFOUND = settings.BASE_DIR / "shop" / "data"',
      NEST,
      files,
    );
    expect(text("acme/shop/rates.py")).toContain('BASE_DIR / "acme" / "shop" / "data"');
  });
});

describe("Flask", () => {
  const moved = (code, files) =>
    plan({ "web.py": `from flask import *\n${code}\n`, ...files }, ["web=app.web"]).text("app/web.py");
  const app = "from flask import Flask\napp = Flask(__name__)";

  test("an application that leaves its templates is told its root", () => {
    expect(moved(app, { "templates/a.html": "" })).toBe(
      "import os\nfrom flask import *\nfrom flask import Flask\n" +
        "app = Flask(__name__, root_path=os.path.dirname(os.path.dirname(os.path.abspath(__file__))))\n",
    );
  });

  test("one that reads no files is left alone", () => expect(moved(app)).not.toContain("root_path"));

  test("a folder outside a package that moves is still reached", () => {
    const code = 'import flask\nflask.Blueprint("b", __name__, template_folder="../templates")\n';
    const { text } = plan({ "shop/__init__.py": code, "templates/a.html": "" }, [NEST]);
    expect(text("acme/shop/__init__.py")).toContain('"b", __name__, template_folder="../../templates")');
  });
});

describe("a literal in a test", () => {
  const inTest = (line, options) =>
    plan(
      {
        "src/shop/__init__.py": "",
        "src/shop/cart.py": "",
        "src/shop/web/__init__.py": "",
        "test_a.py": `import os\n${line}\n`,
      },
      [CART, "shop.web=shop.site"],
      options,
    );

  test.for([
    ['assert name.endswith("shop/cart.py")', '"shop/basket/cart.py"'],
    ['assert os.path.join("shop", "cart.py") in trace', '"shop", "basket", "cart.py"'],
    ['assert name.endswith("/shop/cart.py")', '"/shop/basket/cart.py"'],
    ['run("flake8 src/shop/cart.py --quiet")', "flake8 src/shop/basket/cart.py --quiet"],
    ['assert where == "src/shop/cart.py:12"', "basket/cart.py:12"],
    ['open("src\\\\shop\\\\cart.py")', "shop\\\\basket\\\\cart.py"],
  ])("is rewritten: %s", ([line, expected]) => {
    const { text, notes } = inTest(line);
    expect(text("test_a.py")).toContain(expected);
    expect(notes).toEqual([]);
  });

  test.for([
    'assert name.endswith("cart.py")',
    'client.get("/shop/web/")',
    'path("shop/web/", view)',
    'url = "https://example.org/shop/cart.py"',
  ])("stays: %s", (line) => {
    const { text, notes } = inTest(line);
    expect(text("test_a.py")).toContain(line);
    expect(notes).toEqual([]);
  });

  test("under an unknown folder is listed, and rewritten when accepted", () => {
    const line = 'tmp_path / "src" / "shop" / "cart.py"';
    expect(inTest(line).notes).toEqual(["test_a.py:2 path-mention"]);
    expect(inTest(line).text("test_a.py")).toContain(line);
    expect(inTest(line, { accept: ["test_a.py:2"] }).text("test_a.py")).toContain('"basket" / "cart.py"');
  });

  test("stays without a note when it is rejected", () => {
    const { text, notes } = inTest('open("src/shop/cart.py")', { reject: ["test_a.py"] });
    expect(text("test_a.py")).toContain("src/shop/cart.py");
    expect(notes).toEqual([]);
  });
});

describe("what cannot be adjusted is reported", () => {
  test.for([
    [CART, "os.listdir(os.path.dirname(__file__))", "listed-folder"],
    [CART, 'Path(__file__).parent.glob("*.py")', "listed-folder"],
    [CART, "import shop\ndef find(p): return pkgutil.iter_modules(p.__path__)\nFOUND = find(shop)", "listed-folder"],
    [CART, 'Path(__file__).parent.glob("*.txt")', undefined],
    [CART, 'Path(__file__).parent.rglob("*.py")', undefined],
    [NEST, "os.listdir(os.path.dirname(__file__))", undefined],
    [NEST, "__file__.split(os.sep)[-3]", "file-path"],
    [NEST, "Path(__file__).parts[-2]", undefined],
    [DOWN, '__file__[:-8] + "cart.py"', "file-path"],
    [DOWN, 'Path(__file__).with_suffix(".json")', "file-path"],
    [DOWN, "open(__file__), Path(__file__).name", undefined],
  ])("%s: %s", ([move, code, kind]) => {
    const { notes } = migrate(code, move, { "shop/rates.json": "" });
    expect(notes.map((note) => note.split(" ")[1])).toEqual(kind ? [kind] : []);
  });
});

test("paths are references, with no move in mind", () => {
  const code = 'FOUND = Path(__file__).parent / "cart.py", open("shop/data/rates.txt"), os.listdir("shop/web"), "a/b"';
  const project = openProject({ directory: makeProject({ ...SHOP, "shop/rates.py": codeOf(code) }), python: "none" });
  expect(findPaths(new Resolver(project), "shop/rates.py")).toMatchObject([
    { line: 4, kind: "path", evidence: "certain", path: "shop/cart.py", module: "shop.cart" },
    { kind: "path", path: "shop/data/rates.txt", module: undefined },
    { kind: "pattern", path: "shop/web", module: "shop.web" },
  ]);
});

test.for([
  [
    'os.path.join(os.path.dirname(__file__), "shop", "web")',
    'os.path.join(os.path.dirname(__file__), "acme", "shop", "web")',
  ],
  ['"shop/web"', '"acme/shop/web"'],
])("a module stays reached through the folder that is put on the path: %s", ([before, after]) => {
  const script = (folder) => `import os, sys\nsys.path.insert(0, ${folder})\nimport version\n`;
  const { text } = plan({ ...SHOP, "shop/rates.py": "", "shop/web/version.py": "", "build.py": script(before) }, [
    NEST,
  ]);
  expect(text("build.py")).toBe(script(after));
});

test.for([
  [DOWN, '__name__.rpartition(".")[0]', "shop"],
  [NEST, '__name__.split(".")[0]', "acme.shop"],
])("after %s, the resources of %s are those of %s", ([move, written, name]) => {
  const { text } = migrate(`resources.files(${written}) / "cart.py"`, move);
  expect(text(move === NEST ? "acme/shop/rates.py" : "shop/billing/rates.py")).toContain(
    `resources.files("${name}") / "cart.py"`,
  );
});

test("for a module of a package, the program that runs may be any script", () => {
  const code = 'def main(): return Path(sys.argv[0]).parent\nif __name__ == "__main__": main()\nFOUND = 1';
  expect(migrate(code, DOWN).text("shop/billing/rates.py")).toBe(codeOf(code));
});

test("a path in the pattern of a test's output follows", () => {
  const { text } = migrate("1", CART, { "test_a.py": 'result.fnmatch_lines(["*/shop/cart.py:*: Warning"])\n' });
  expect(text("test_a.py")).toContain("*/shop/basket/cart.py:*");
});
