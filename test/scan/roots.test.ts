import { expect, test } from "vitest";
import { failureOf, open } from "../support/in-process.js";

test.each([
  ["pyproject.toml", '[tool.setuptools]\npackage-dir = { "" = "lib" }'],
  ["pyproject.toml", '[tool.setuptools.package-dir]\nshop = "lib/shop"'],
  ["pyproject.toml", '[tool.setuptools.packages.find]\nwhere = ["lib"]'],
  ["pyproject.toml", '[tool.poetry]\npackages = [{ include = "shop", from = "lib" }]'],
  ["pyproject.toml", '[tool.hatch.build.targets.wheel]\npackages = ["lib/shop"]'],
  ["pyproject.toml", '[tool.hatch.build]\nsources = ["lib"]'],
  ["pyproject.toml", '[tool.pdm.build]\npackage-dir = "lib"'],
  ["pyproject.toml", '[tool.maturin]\npython-source = "lib"'],
  ["pyproject.toml", '[tool.pytest.ini_options]\npythonpath = [".", "lib", "gone"]'],
  ["pytest.ini", "[pytest]\npythonpath = . lib"],
  ["pytest.toml", '[pytest]\npythonpath = ["lib"]'],
  [".env", "DEBUG=1\nPYTHONPATH=lib:gone:/opt/lib"],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: a shell's variables
  [".env.local", 'export PYTHONPATH="${workspaceFolder}/lib;${PYTHONPATH}" # for the editor'],
  [".envrc", "export PYTHONPATH=$PWD/lib:$PYTHONPATH"],
  ["setup.cfg", "[options]\npackage_dir =\n    = lib"],
  ["setup.py", 'setup(package_dir={"": "lib"})'],
  ["setup.py", 'setup(packages=find_packages(where="lib"))'],
])("%s declares a root with %j", (file, text) => {
  expect(open({ [file]: text, "lib/shop/__init__.py": "" }).roots).toEqual(["lib", ""]);
});

test("src is a root unless it is a package or holds no Python", () => {
  expect(open({ "src/org/shop/cart.py": "" }).roots).toEqual(["src", ""]);
  expect(open({ "src/__init__.py": "", "src/cart.py": "" }).roots).toEqual([""]);
  expect(open({ "src/main.c": "" }).roots).toEqual([""]);
});

test("flags outweigh pkgtree.toml, which outweighs pyproject.toml", () => {
  const files = { "a/m.py": "", "b/m.py": "", "c/m.py": "", "pyproject.toml": '[tool.pkgtree]\nroots = ["a"]' };
  const both = { ...files, "pkgtree.toml": 'roots = ["b"]' };
  expect(open(files).roots).toEqual(["a"]);
  expect(open(both).roots).toEqual(["b"]);
  expect(open(both, { roots: ["c", "."] }).roots).toEqual(["c", ""]);
});

test("a root may be a glob", () => {
  const files = { "libs/b/src/b.py": "", "libs/a/src/a.py": "" };
  expect(open(files, { roots: ["libs/*/src"] }).roots).toEqual(["libs/a/src", "libs/b/src"]);
});

test.each([
  ['rots = ["a"]', 'pyproject.toml:4: unknown setting "rots"', "Did you mean roots?"],
  ['roots = "a"', "pyproject.toml:4: roots must be a list of strings", "roots = ["],
  ['roots = ["gone"]', "pyproject.toml:4: roots: there is no folder gone", "relative to the project"],
  ['strategy = "expandin"', 'pyproject.toml:4: strategy is "expandin"', "Did you mean expanding?"],
  ['python = "gone"', "pyproject.toml:4: python: gone is not a Python environment", "virtual environment"],
  ['python-version = "new"', 'pyproject.toml:4: python-version: "new" is not a Python version', "3.12"],
  ["roots = [a]", "pyproject.toml:4: this is not valid TOML", "quotes"],
])("the bad setting %s is named with its file and line", (setting, message, hint) => {
  const files = { "pyproject.toml": `[project]\nname = "shop"\n[tool.pkgtree]\n${setting}\n` };
  expect(failureOf(() => open(files))).toEqual({
    exitCode: 2,
    message: expect.stringContaining(message),
    hint: expect.stringContaining(hint),
  });
});

test.each(["tool.pkgtre", "tool.pkg-tree", "tool.PkgTree", "tools.pkgtree", "pkgtree"])("[%s] is refused", (table) => {
  expect(failureOf(() => open({ "pyproject.toml": `[project]\n[${table}]\nroots = ["."]\n` }))).toEqual({
    exitCode: 2,
    message: `pyproject.toml:2: unknown table [${table}]`,
    hint: "Did you mean [tool.pkgtree]?",
  });
});

test("another tool with a similar name is left alone", () => {
  expect(open({ "pyproject.toml": "[tool.pkgtest]\nverbose = true\n" }).roots).toEqual([""]);
});
