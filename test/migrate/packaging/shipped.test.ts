import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planMigration } from "../../../src/migrate/migrate.js";
import { findReferences } from "../../../src/references/find.js";
import { Resolver } from "../../../src/resolve/resolver.js";
import { openProject } from "../../../src/scan/project.js";
import { open, SITE, VENV } from "../../support/in-process.js";
import { makeProject } from "../../support/project.js";

const SHOP = { "shop/__init__.py": "", "shop/cart.py": "" };
const backend = (name) => `[build-system]\nbuild-backend = "${name}"\n[project]\nname = "shop"\n`;

function migrate(files, move, options = {}) {
  const { changes, notes, proved } = planMigration(
    typeof files === "string" ? openProject({ directory: files }) : open(files),
    { moves: [move], ...options },
  );
  const text = (path) => {
    const change = changes.files.find((each) => each.path === path);
    return (change?.after ?? change?.content)?.toString();
  };
  return {
    text,
    proved,
    notes: notes.map(({ file, line, message, advice }) => `${file}:${line} ${message}: ${advice}`),
  };
}

test("the proof counts the moved files that ship", () => {
  const files = { ...SHOP, "shop/a.json": "", "pyproject.toml": backend("flit_core.buildapi") };
  expect(migrate(files, "shop=store").proved.shipped).toBe(3);
});

test("--accept lets a loss pass, and it is listed", () => {
  const files = { ...SHOP, "pyproject.toml": backend("flit_core.buildapi") };
  expect(migrate(files, "shop.cart=sales.cart", { accept: ["pyproject.toml:4"] }).notes).toEqual([
    expect.stringContaining("pyproject.toml:4 the wheel would lose sales/cart.py"),
  ]);
});

test("a file that git ignores may not start to ship, and another is listed", () => {
  const files = { ...SHOP, "keys.py": "", "pyproject.toml": backend("flit_core.buildapi") };
  expect(migrate(files, "keys=shop.keys").notes).toEqual([
    expect.stringContaining("the wheel would gain shop/keys.py"),
  ]);
  expect(() => migrate({ ...files, ".gitignore": "keys.py\n" }, "keys=shop.keys")).toThrow(
    "pyproject.toml:4: the wheel would gain shop/keys.py, which git ignores",
  );
});

test("a module that did not ship stays out where the backend allows it, and the report says so", () => {
  const files = { ...SHOP, "tool.py": "", "pyproject.toml": backend("pdm.backend") };
  const { text, notes } = migrate(files, "tool=shop.tool");
  expect(text("pyproject.toml")).toContain('excludes = ["shop/tool.py"]');
  expect(notes).toEqual(["pyproject.toml:2 so that shop/tool.py stays out of the wheel, as before: "]);
});

test("Hatch is kept from publishing the undo journal, once", () => {
  const files = { ...SHOP, "pyproject.toml": backend("hatchling.build") };
  const rules = migrate(files, "shop.cart=shop.basket").text(".gitignore");
  expect(rules).toContain("\n/.pkgtree/\n");
  expect(migrate({ ...files, ".gitignore": rules }, "shop.cart=shop.basket").text(".gitignore")).toBeUndefined();
});

test("a package that a member links to is held like its own", () => {
  const settings = '[project]\nname = "api"\n[tool.setuptools]\npackages = ["shop"]\n';
  const dir = makeProject({ ...SHOP, "api/pyproject.toml": settings });
  symlinkSync("../shop", join(dir, "api/shop"));
  expect(migrate(dir, "shop.cart=shop.web.cart").text("api/pyproject.toml")).toContain('["shop", "shop.web"]');
});

test("a backend that is not modelled gets a note, unless it ships whole packages that keep their names", () => {
  const notes = (name, move) => migrate({ ...SHOP, "pyproject.toml": backend(name) }, move).notes;
  expect(notes("mesonpy", "shop.cart=shop.basket")).toEqual([
    expect.stringContaining("what mesonpy ships is not checked"),
  ]);
  expect(notes("maturin", "shop.cart=shop.basket")).toEqual([]);
  expect(notes("maturin", "shop=store")).toHaveLength(1);
});

test("after moves that have happened, settings that are ahead stay and those that are behind catch up", () => {
  const moved = { "shop/__init__.py": "", "shop/web/__init__.py": "", "shop/web/cart.py": "" };
  const follow = (packages) =>
    migrate({ ...moved, "pyproject.toml": `[tool.setuptools]\npackages = ${packages}\n` }, "shop.cart=shop.web.cart", {
      follow: true,
    });
  expect(follow('["shop"]').text("pyproject.toml")).toContain('["shop", "shop.web"]');
  expect(follow('["shop", "shop.web"]').text("pyproject.toml")).toBeUndefined();
});

const INSTALLED = {
  ...SHOP,
  ...VENV,
  "pyproject.toml": backend("setuptools.build_meta"),
  [`${SITE}/shop-1.dist-info/entry_points.txt`]: "[console_scripts]\nshop = shop.cart:main\n",
  [`${SITE}/__editable__.shop-1.pth`]: "import __editable___shop_1_finder; __editable___shop_1_finder.install()\n",
  [`${SITE}/__editable___shop_1_finder.py`]: "MAPPING: dict[str, str] = {'shop': '../../../../shop'}\n",
  "shop/tax.py": "",
};

test.each([
  ["pip", {}, ".venv/bin/python -m pip install --no-deps -e ."],
  ["uv", {}, "uv pip install --python .venv/bin/python --no-deps -e ."],
  ["uv", { "uv.lock": "" }, "uv sync --reinstall-package shop"],
  ["Poetry 2.1", {}, "poetry -C . install --only-root"],
])("stale entry points that %s installed get its command", (installer, files, command) => {
  const project = { ...INSTALLED, ...files, [`${SITE}/shop-1.dist-info/INSTALLER`]: installer };
  expect(migrate(project, "shop.cart=shop.basket").notes).toEqual([
    `${SITE}/shop-1.dist-info/entry_points.txt:2 the installed entry points still hold old names: install the project again: ${command}`,
  ]);
});

test("an editable install that maps top-level names is stale only if those change", () => {
  expect(migrate(INSTALLED, "shop.tax=shop.money.tax").notes).toEqual([]);
  expect(migrate(INSTALLED, "shop.tax=money.tax").notes).toEqual([
    expect.stringContaining("the editable install will not find money.tax"),
  ]);
});

test("what an earlier build left would ship under its old name", () => {
  const files = { ...SHOP, ".gitignore": "build/\n", "build/lib/shop/cart.py": "" };
  expect(migrate(files, "shop.cart=shop.basket").notes).toEqual([
    expect.stringMatching(/^build\/lib\/shop\/cart.py:1 .*: delete build$/),
  ]);
});

test("the lists of every packaging file are references", () => {
  const project = open({
    ...SHOP,
    "setup.py": 'NAME = "shop"\nsetup(\n  name=NAME,\n  packages=[NAME],\n  entry_points={"a": ["b = shop.cart"]})\n',
    "setup.cfg": "[options]\npy_modules = shop.cart\n",
    "MANIFEST.in": "graft shop\n",
    "pyproject.toml": '[tool.hatch.build]\npackages = ["shop"]\n',
  });
  const found = findReferences(new Resolver(project)).filter(({ evidence }) => evidence === "certain");
  expect(found.map(({ file, line, kind, module }) => `${file}:${line} ${kind} ${module}`).sort()).toEqual([
    "MANIFEST.in:1 path shop",
    "pyproject.toml:2 path shop",
    "setup.cfg:2 pattern shop.cart",
    "setup.py:4 pattern shop",
    "setup.py:5 name shop.cart",
  ]);
});
