import { describe, expect, test } from "vitest";
import { plan } from "../../src/api/plan.js";
import { makeProject, pkgtree, run, snapshot, writeFiles } from "../support/project.js";
import { SHOP } from "./shop.js";

const planOf = (files, options = {}) => plan({ directory: makeProject(files), python: "none", ...options });
const groupsOf = ({ packages }) => Object.fromEntries(packages.map(({ name, modules }) => [name, modules]));
const reasonsOf = ({ staying }) => Object.fromEntries(staying.map(({ module, reason }) => [module, reason]));
const under = (folder, files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [folder + path, text]));

describe("--into", () => {
  test("leaves nothing importable at the top, and the program runs as before", () => {
    const dir = makeProject({ ...SHOP, "vendor/__init__.py": "", "lonely.py": "", "docs/conf.py": "" });
    const before = run("python3", ["run.py"], dir);
    const proposed = plan({ directory: dir, python: "none", into: "shop" });
    expect(Object.keys(groupsOf(proposed))).toEqual(["shop", "shop.database", "shop.invoice", "shop.mail"]);
    expect(groupsOf(proposed).shop).toEqual(["errors", "lonely", "settings", "vendor"]);
    writeFiles(dir, { "layout.toml": proposed.layout });
    expect(pkgtree(dir, "migrate", "--layout", "layout.toml", "--write").status).toBe(0);
    const top = Object.keys(snapshot(dir)).filter((path) => /^[^/]+\.py$/.test(path));
    expect(top.sort()).toEqual(["run.py", "setup.py", "test_tax.py"]);
    expect(run("python3", ["run.py"], dir)).toEqual({ ...before, status: 0 });
  });

  test("takes no name that an existing parent has", () => {
    const proposed = planOf({ ...SHOP, "shop/__init__.py": "mail = 1\n", "shop/errors.py": "" }, { into: "shop" });
    expect(reasonsOf(proposed).errors).toBe("name-taken");
    expect(groupsOf(proposed)).not.toHaveProperty(["shop.mail"]);
  });

  test("may name a module, which becomes the package", () => {
    const dir = makeProject({ ...SHOP, "shop.py": "import db\n" });
    writeFiles(dir, { "layout.toml": pkgtree(dir, "plan", "--into", "shop").stdout });
    const { status, output } = pkgtree(dir, "migrate", "--layout", "layout.toml", "--write");
    expect(status, output).toBe(0);
    expect(run("python3", ["-c", "import shop; print(shop.db.__name__)"], dir).output).toBe("shop.database.db\n");
  });

  test.each([
    [{}, "my_project"],
    [{ "pyproject.toml": '[project]\nname = "Corner-Shop"\n' }, "corner_shop"],
    [{ "setup.py": "setup(version='1', name='till')\n" }, "till"],
    [{ "setup.cfg": "[metadata]\nname = email\n" }, "email_lib"],
  ])("is suggested for a flat project with %j", (files, name) => {
    expect(planOf({ ...SHOP, ...files }).layout).toContain(`pkgtree plan --into ${name}\n`);
  });
});

describe("what people do", () => {
  const modules = (names, text = "") => Object.fromEntries(names.split(" ").map((name) => [`${name}.py`, text]));

  test("prefixes and suffixes make packages, and name them", () => {
    const files = modules("export_csv export_pdf export_xml user_views order_views cart_views clock");
    expect(groupsOf(planOf(files))).toEqual({
      export: ["export_csv", "export_pdf", "export_xml"],
      views: ["cart_views", "order_views", "user_views"],
    });
  });

  test("so do the roles that a framework gives", () => {
    const models = modules("user order cart", "class Thing(db.Model):\n    pass\n");
    const views = modules("home login search", "@bp.route('/')\ndef page():\n    pass\n");
    expect(groupsOf(planOf({ ...models, ...views }))).toEqual({
      models: ["cart", "order", "user"],
      views: ["home", "login", "search"],
    });
  });

  test("a library with a #! line or a self-test is no script", () => {
    const library = '"""Dump the database."""\nimport db, schema\ndef dump(): pass\n';
    const files = {
      "dump_a.py": `#!/usr/bin/python\n${library}`,
      "dump_b.py": `${library}if __name__ == "__main__":\n    import doctest\n    doctest.testmod()\n`,
      "dump_c.py": `${library}if __name__ == "__main__":\n    dump()\n`,
    };
    const scripts = planOf({ ...SHOP, ...files }).staying.filter(({ reason }) => reason === "script");
    expect(scripts.map(({ module }) => module)).toEqual(["dump_c", "run"]);
  });

  test("in a package, neither is a module of classes with a demonstration", () => {
    const guard = 'if __name__ == "__main__":\n    show()\n';
    const files = { "p/__init__.py": "", "p/bar.py": `class Bar: pass\n${guard}`, "p/tool.py": guard };
    expect(reasonsOf(planOf(files, { package: "p" }))).toEqual({ "p.bar": "unrelated", "p.tool": "script" });
  });

  test("one more module moves no other", () => {
    const added = { "receipts.py": '"""Billing: a receipt for a payment."""\nimport invoice, payments\n' };
    const membersOf = (files) =>
      planOf(files)
        .packages.map(({ modules }) => modules.join())
        .sort();
    const before = membersOf(SHOP);
    expect(membersOf({ ...SHOP, ...added })).toEqual(before.map((list) => list.replace("refunds", "receipts,refunds")));
  });
});

test.each([
  ["app.migrations", {}],
  ["app.plugins", { "app/plugins/__init__.py": "import pkgutil\nfor each in pkgutil.iter_modules(__path__): pass\n" }],
  ["app.plugins", { "main.py": "import pkgutil, app.plugins\nlist(pkgutil.iter_modules(app.plugins.__path__))\n" }],
  ["app.plugins", { "main.py": 'import importlib\ndef load(name): importlib.import_module(f"app.plugins.{name}")\n' }],
  [
    "app.plugins",
    {
      "app/load.py":
        'import os\nfor f in os.listdir(os.path.join(os.path.dirname(__file__), "plugins")): __import__(f)\n',
    },
  ],
])("%s is not split, given %j", (name, loader) => {
  const { "setup.py": _, ...library } = SHOP;
  const filesIn = (folder) => ({ "app/__init__.py": "", ...under(folder, { "__init__.py": "", ...library }) });
  expect(planOf(filesIn("app/other/")).crowded.map(({ name }) => name)).toEqual(["app.other"]);
  const files = { ...filesIn(`${name.replace(".", "/")}/`), ...loader };
  expect(planOf(files).crowded).toEqual([]);
  expect(planOf(files, { package: name }).packages).toEqual([]);
});
