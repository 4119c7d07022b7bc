import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { makeProject, pkgtree, run, snapshot } from "../support/project.js";
import { SHOP } from "./shop.js";

function planOf(dir, ...args) {
  const { status, stdout, stderr } = pkgtree(dir, "plan", "--json", ...args);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const groupsOf = (plan) => Object.fromEntries(plan.packages.map(({ name, modules }) => [name, modules]));
const reasonsOf = (plan) => Object.fromEntries(plan.staying.map(({ module, reason }) => [module, reason]));
const homeOf = (plan, module) => plan.packages.find(({ modules }) => modules.includes(module))?.name;

function migrateByPlan(dir, ...args) {
  writeFileSync(join(dir, "layout.toml"), pkgtree(dir, "plan", ...args).stdout);
  const { status, output } = pkgtree(dir, "migrate", "--layout", "layout.toml", "--write");
  expect(status, output).toBe(0);
}

/** The shop's library inside the package `shop`. */
function packagedShop(init = "") {
  const library = Object.entries(SHOP).filter(([file]) => !/^(?:run|setup|test_|pyproject)/.test(file));
  const relative = (text) => text.replace(/^import (?!sqlite3|smtplib)/gm, "from . import ");
  const files = library.map(([file, text]) => [`shop/${file}`, relative(text)]);
  return { "pyproject.toml": "", "shop/__init__.py": init, ...Object.fromEntries(files) };
}

describe("a flat application", () => {
  test("is grouped by subject, and what all use stays at the top", () => {
    const plan = planOf(makeProject(SHOP));
    expect(plan).toMatchObject({ schema: 1, package: "", moduleCount: 16, cycles: [] });
    expect(groupsOf(plan)).toEqual({
      database: ["backup", "db", "queries", "schema"],
      invoices: ["invoice", "payments", "refunds", "tax"],
      mail: ["mail_sender", "mail_templates", "newsletter"],
    });
    expect(reasonsOf(plan)).toEqual({
      errors: "widely-used",
      settings: "widely-used",
      run: "script",
      setup: "tool-file",
      test_tax: "test",
    });
  });

  test("gets a layout that says what the JSON says, and why, and nothing is written", () => {
    const dir = makeProject(SHOP);
    const before = snapshot(dir);
    const { stdout } = pkgtree(dir, "plan");
    expect(parse(stdout)).toEqual({ packages: groupsOf(planOf(dir)) });
    expect(stdout).toContain('# 4 modules about database. 5 imports among them, most often of db.\n"database" = [');
    expect(stdout).toContain("# - Used by many of the groups: errors, settings");
    expect(snapshot(dir)).toEqual(before);
  });

  test("runs as before once it is migrated by its plan", () => {
    const dir = makeProject(SHOP);
    const before = run("python3", ["run.py"], dir);
    migrateByPlan(dir);
    expect(snapshot(dir)).toHaveProperty(["mail/newsletter.py"]);
    expect(run("python3", ["run.py"], dir)).toEqual({ ...before, status: 0 });
    expect(run("python3", ["test_tax.py"], dir).status).toBe(0);
  });

  test("gets the same plan whatever the order of its files", () => {
    const reversed = Object.fromEntries(Object.entries(SHOP).reverse());
    expect(pkgtree(makeProject(reversed), "plan").stdout).toBe(pkgtree(makeProject(SHOP), "plan").stdout);
  });

  test("keeps in place whatever is run or found by its name", () => {
    const like = (rest) => `"""Dump the database."""\nimport db, schema\n${rest}\n`;
    const dir = makeProject({
      ...SHOP,
      "dump_now.py": like("db.connect()"),
      "dump_named.py": like("import sys\ndef dump(name): pass\ndump(sys.argv[1])"),
      "dump_tested.py": like('if __name__ == "__main__": pass'),
      "test_dump.py": "import dump_tested\n",
      "wsgi.py": like(""),
      "app.py": like(""),
      "conftest.py": like(""),
      "__main__.py": like(""),
      "dump-db.py": like(""),
      "dump_plugin.py": like("def dump(): pass\nschema.register(dump)"),
    });
    const plan = planOf(dir);
    expect(reasonsOf(plan)).toMatchObject({
      dump_now: "script",
      dump_named: "script",
      dump_tested: "script",
      wsgi: "tool-file",
      app: "tool-file",
      conftest: "test",
      __main__: "special-name",
      "dump-db": "not-importable",
    });
    expect(homeOf(plan, "dump_plugin")).toBe("database");
  });
});

describe("names", () => {
  test.each([
    ["a module", { "database.py": "" }],
    ["a module in another case", { "DataBase.py": "" }],
    ["a folder of data", { "database/dump.sql": "" }],
    ["an import from elsewhere", { "test_other.py": "import database\n" }],
    [
      "an installed package",
      { ".venv/pyvenv.cfg": "version = 3.12.1\n", ".venv/lib/python3.12/site-packages/database.py": "" },
    ],
  ])("do not collide with %s", (_, files) => {
    const dir = makeProject({ ...SHOP, ...files });
    const home = homeOf(planOf(dir), "schema");
    expect(home).toMatch(/^[a-z_]+$/);
    expect(home).not.toBe("database");
    migrateByPlan(dir);
  });

  test.each(["from shop.mail import x", "from shop import mail"])("leave %s as broken as it was", (line) => {
    const inside = Object.entries(SHOP).map(([path, text]) => [`shop/${path}`, text]);
    const files = { ...Object.fromEntries(inside), "shop/__init__.py": "" };
    const layoutWith = (text) => pkgtree(makeProject({ ...files, "main.py": text }), "plan", "shop").stdout;
    expect(layoutWith("")).toContain('"shop.mail" =');
    expect(layoutWith(`${line}\n`)).toMatch(/"shop\.(?!mail")\w+" = \[[^\]]*shop\.newsletter/);
  });

  test.each(["email", "thread", "filter", "print"])("are never %s, which Python uses", (word) => {
    const files = Object.entries(SHOP).map((file) => file.map((text) => text.replace(/mail/gi, word)));
    const plan = planOf(makeProject(Object.fromEntries(files)));
    expect(homeOf(plan, "newsletter")).toMatch(/^[a-z_]+$/);
    expect(homeOf(plan, "newsletter")).not.toBe(word);
  });

  test.skipIf(process.platform === "win32")("cannot break out of the TOML or reach the terminal", () => {
    const dir = makeProject({
      ...SHOP,
      'x\n[moves]\ndb = "gone"\n#.py': "",
      "\x1b[31m\r\x7f\u2028.py": "",
      "données.py": '"""Dump the database.\x1b[0m\n[moves]"""\nimport db, schema\n',
    });
    const { stdout } = pkgtree(dir, "plan");
    expect(Object.keys(parse(stdout))).toEqual(["packages"]);
    expect(parse(stdout).packages.database).toContain("données");
    expect(stdout.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    migrateByPlan(dir);
  });
});

describe("plan PACKAGE", () => {
  test("splits the package, and migrate accepts that", () => {
    const dir = makeProject(packagedShop());
    expect(groupsOf(planOf(dir, "shop"))["shop.mail"]).toEqual([
      "shop.mail_sender",
      "shop.mail_templates",
      "shop.newsletter",
    ]);
    migrateByPlan(dir, "shop");
    const script = "from shop.invoices import refunds; print(refunds.refund('Ann', 100))";
    expect(run("python3", ["-c", script], dir).output.trim()).toBe("-120");
  });

  test("does not replace a name that __init__ binds", () => {
    const home = homeOf(planOf(makeProject(packagedShop("database = None\n")), "shop"), "shop.schema");
    expect(home).toMatch(/^shop\.\w+$/);
    expect(home).not.toBe("shop.database");
  });

  test("leaves Django's commands where Django looks for them", () => {
    const moved = Object.entries(packagedShop()).map(([file, text]) => [
      file.replace("shop/", "shop/management/commands/"),
      text,
    ]);
    const dir = makeProject(Object.fromEntries(moved));
    expect(new Set(Object.values(reasonsOf(planOf(dir, "shop.management.commands"))))).toEqual(new Set(["tool-file"]));
    expect(pkgtree(dir, "plan").stderr).not.toContain("commands");
  });

  test("is suggested when the top has nothing to regroup", () => {
    const { status, stdout, stderr } = pkgtree(makeProject(packagedShop()), "plan");
    expect([status, stdout]).toEqual([0, ""]);
    expect(stderr).toContain("pkgtree plan shop  # 13 modules");
  });

  test.each([
    [["shop", "--into", "my-shop"], "cannot be the name of a package"],
    [["shop", "--into", "email"], "email is a standard module"],
    [["shop", "--into", "shop"], "in shop already"],
    [["shpo"], "Did you mean shop?"],
    [["shop", "--depth", "0"], "at least 1 level"],
  ])("refuses %j", (args, message) => {
    const { status, stderr } = pkgtree(makeProject(packagedShop()), "plan", ...args);
    expect(status).toBe(2);
    expect(stderr).toContain(message);
  });
});

describe("too little to regroup", () => {
  test("no module at all is an error", () => {
    const { status, stderr } = pkgtree(makeProject({ "pyproject.toml": "" }), "plan");
    expect(status).toBe(2);
    expect(stderr).toContain("there are no Python modules");
  });

  test.each([
    [{ "a.py": "" }, "only one module"],
    [{ "a.py": "", "b.py": "import a\n", "c.py": "import a, b\n" }, "no separate groups among the 3 modules"],
    [{ "a.py": Buffer.from([0xff, 0, 0xfe]), "b.py": "def (:\n" }, "no separate groups among the 2 modules"],
  ])("prints an empty layout, and the reason apart (%#)", (files, message) => {
    const dir = makeProject({ "pyproject.toml": "", ...files });
    const { status, stdout, stderr } = pkgtree(dir, "plan");
    expect([status, stdout]).toEqual([0, ""]);
    expect(stderr).toContain(message);
    expect(planOf(dir).packages).toEqual([]);
  });
});
