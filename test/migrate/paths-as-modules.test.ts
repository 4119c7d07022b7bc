import { expect, test } from "vitest";
import { makeProject, pkgtree } from "../support/project.js";
import { plan } from "./support.js";

const changesOf = ({ migration }) =>
  migration.changes.files.map(({ kind, path, to }) => (to ? `${path} > ${to}` : `${kind} ${path}`)).sort();

const FLAT = { "util.py": "N = 1\n", "app/__init__.py": "", "lib/__init__.py": "", "main.py": "import util, lib\n" };

test.each([
  ["util.py=app/util.py", "util.py > app/util.py"],
  ["util=app/text.py", "util.py > app/text.py"],
  ["./util.py=app.text", "util.py > app/text.py"],
  ["util.py=app/", "util.py > app/util.py"],
  ["util.py=app\\text.py", "util.py > app/text.py"],
  ["lib/=app/lib/", "lib/__init__.py > app/lib/__init__.py"],
  ["lib/__init__.py=app/core/__init__.py", "lib/__init__.py > app/core/__init__.py"],
  ["util.py=app/text/__init__.py", "util.py > app/text/__init__.py"],
  ["lib/=app/lib.py", "lib/__init__.py > app/lib.py"],
])("--move %s", (move, expected) => {
  expect(changesOf(plan(FLAT, [move]))).toEqual([expected, "edit main.py"].sort());
});

test("a module becomes a package, takes a new member, and goes back", () => {
  const files = { "shop/__init__.py": "", "shop/tax.py": "", "shop/cart.py": "from . import tax\n", "line.py": "" };
  const there = plan(files, ["shop/cart.py=shop/cart/__init__.py", "line=shop.cart.line"], { shims: true });
  expect(changesOf(there)).toEqual([
    "create line.py",
    "line.py > shop/cart/line.py",
    "shop/cart.py > shop/cart/__init__.py",
  ]);
  expect(there.text("shop/cart/__init__.py")).toBe("from .. import tax\n");

  const packaged = { "shop/__init__.py": "", "shop/tax.py": "", "shop/cart/__init__.py": "from .. import tax\n" };
  const back = plan({ ...packaged, "main.py": "import shop.cart\n" }, ["shop/cart/__init__.py=shop/cart.py"]);
  expect(changesOf(back)).toEqual(["shop/cart/__init__.py > shop/cart.py"]);
  expect(back.text("shop/cart.py")).toBe("from . import tax\n");
  expect(back.migration.changes.removedFolders).toEqual(["shop/cart"]);
  expect([...there.notes, ...back.notes]).toEqual([]);
});

test("a dotted name wins over a file that is spelled the same", () => {
  const files = { "a/__init__.py": "", "a/py.py": "" };
  expect(changesOf(plan(files, ["a.py=a.python"]))).toEqual(["a/py.py > a/python.py"]);
});

test("a module that no root leads to is renamed for the scripts beside it", () => {
  const script = "#!/usr/bin/env python\nimport random\nprint(random.N)\n";
  const files = { "my-scripts/random.py": "N = 4\n", "my-scripts/run.py": script, "other.py": "import random\n" };
  const planned = plan(files, ["my-scripts/random.py=my-scripts/dice.py"]);
  expect(changesOf(planned)).toEqual(["edit my-scripts/run.py", "my-scripts/random.py > my-scripts/dice.py"]);
  expect(planned.text("my-scripts/run.py")).toContain("import dice as random\n");
});

test("a path can move a package into src/, which then is a root", () => {
  const planned = plan(FLAT, ["lib/=src/lib/"]);
  expect(changesOf(planned)).toEqual(["lib/__init__.py > src/lib/__init__.py"]);
  expect(planned.migration.projectAfter.roots).toEqual(["src", ""]);
  expect(changesOf(plan({ "util.py": "" }, [], { into: "src/shop/" }))).toEqual([
    "create src/shop/__init__.py",
    "util.py > src/shop/util.py",
  ]);
});

test("paths count from the current folder", () => {
  const dir = makeProject({ "pyproject.toml": "", "app/__init__.py": "", "app/a.py": "" });
  for (const move of ["a.py=b.py", "app/a.py=app/b.py", "app.a=b.py"]) {
    expect(pkgtree(`${dir}/app`, "migrate", "--move", move).stdout).toContain("app/a.py -> app/b.py");
  }
});

test("a script and a package that differ in case are no clash, and two files that do are", () => {
  const files = { "Tool.py": "", "tool/__init__.py": "", "a.py": "" };
  expect(changesOf(plan(files, ["a=tool.a"]))).toEqual(["a.py > tool/a.py"]);
  expect(() => plan({ "Tool.py": "", "a.py": "" }, ["a=tool"])).toThrow("Tool.py already exists");
});

test.each([
  ["x/=x.py", "x/ holds other modules"],
  ["x.a=x", "x/ holds other modules"],
  ["y.only=y", "y/__init__.py is not empty"],
  ["x/a.py=y/__init__.py", "y/__init__.py is not empty"],
  ["x/a.py=../a.py", "lies outside the project"],
  ["x/a.py=x/class.py", "class is a keyword"],
  ["x/c.py=x/d.py", 'no module named "x/c.py"'],
  ["x/notes.txt=y/notes.txt", "is not a Python module"],
  ["./=z/", "is a root"],
])("--move %s is turned down", (move, message) => {
  const files = { "x/__init__.py": "", "x/a.py": "", "x/b.py": "", "x/notes.txt": "", "y/only.py": "" };
  expect(() => plan({ ...files, "y/__init__.py": "N = 1\n" }, [move])).toThrow(message);
});
