import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { planMigration } from "../../src/migrate/migrate.js";
import { openProject } from "../../src/scan/project.js";
import { writeChanges } from "../../src/transaction/write.js";
import { commitAll, git, ignoredFiles } from "../support/git.js";
import { makeProject, read, run, writeFiles } from "../support/project.js";

const SHOP = { "shop/__init__.py": "", "shop/cart.py": "", "shop/tax.py": "" };
const plan = (directory, moves, options = {}) =>
  planMigration(openProject({ directory, python: "none" }), { moves, ...options });

const CASES = {
  "an ignored module under a new name": {
    files: { ".gitignore": "local.py", "local.py": "" },
    move: "local=shop.conf.mine",
    rules: "local.py\n/shop/conf/mine.py\n",
    ignored: ["shop/conf/mine.py"],
  },
  "a module that leaves the folder of its rule": {
    files: { "shop/.gitignore": "keys.py\n", "shop/keys.py": "" },
    move: "shop.keys=conf.keys",
    rules: "/conf/keys.py\n",
    ignored: ["conf/keys.py"],
  },
  "an ignored package, in a file with CRLF": {
    files: { ".gitignore": "gen/\r\n", "shop/gen/__init__.py": "", "shop/gen/a/b.py": "" },
    move: "shop.gen=shop.made",
    rules: "gen/\r\n/shop/made/\r\n",
    ignored: ["shop/made/__init__.py", "shop/made/a/b.py"],
  },
  "a destination that a rule matches": {
    files: { ".gitignore": "lib/\n", "lib/old.txt": "" },
    move: "shop.cart=shop.lib.cart",
    rules: "lib/\n!/shop/lib/\n",
    ignored: ["lib/old.txt"],
  },
  "a destination in a folder that is ignored and not empty": {
    files: { ".gitignore": "var/\n", "shop/var/secret.txt": "" },
    move: "shop.cart=shop.var.cart",
    rules: "var/\n!/shop/var/\n/shop/var/*\n!/shop/var/cart.py\n!/shop/var/__init__.py\n",
    ignored: ["shop/var/secret.txt"],
  },
  "a file that is tracked against a rule": {
    files: { ".gitignore": "*.dat\n", "shop/kept.dat": "", "shop/loose.dat": "" },
    forced: ["shop/kept.dat"],
    move: "shop=store",
    rules: "*.dat\n!/store/kept.dat\n",
    ignored: ["store/loose.dat"],
  },
  "a rule in .git/info/exclude": {
    files: { ".git/info/exclude": "/shop/mine.py\n", "shop/mine.py": "" },
    move: "shop=store",
    rules: "/store/mine.py\n",
    ignored: ["store/mine.py"],
  },
  "the shim of an ignored module": {
    files: { ".gitignore": "/local.py\n", "local.py": "" },
    move: "local=shop.local",
    shims: true,
    ignored: ["local.py", "shop/local.py"],
  },
  "rules that need no repair": {
    files: { ".gitignore": "*.log\n", "shop/.gitignore": "/tax.py\n", "shop/a.log": "" },
    move: "shop=acme.shop",
    rules: "*.log\n",
    ignored: ["acme/shop/a.log", "acme/shop/tax.py"],
  },
};

test.each(Object.entries(CASES))("git ignores the same files after moving %s", async (_, each) => {
  const dir = makeProject({ ...SHOP, ...each.files });
  commitAll(dir, each.forced);
  const { changes, proved } = plan(dir, [each.move], { shims: each.shims });
  await writeChanges(dir, changes);
  expect(ignoredFiles(dir)).toEqual(each.ignored);
  expect(proved.ignored).toBeGreaterThan(0);
  if (each.rules) expect(read(dir, ".gitignore")).toBe(each.rules);
});

test("the user's own list of ignored files counts, and so does core.ignoreCase", () => {
  const dir = makeProject({ ...SHOP, "shop/keys.py": "", "../personal": "keys.py\nLib/\n" });
  commitAll(dir);
  git(dir, "rm", "--cached", "shop/keys.py");
  git(dir, "config", "core.excludesFile", join(dir, "../personal"));
  git(dir, "config", "core.ignoreCase", "true");
  const { changes } = plan(dir, ["shop.keys=shop.mine", "shop.cart=shop.lib.cart"]);
  expect(changes.files.find(({ path }) => path === ".gitignore").content.toString()).toBe(
    "!/shop/lib/\n/shop/mine.py\n",
  );
});

test("an ignored file may not take a path that git tracks", () => {
  const dir = makeProject({ ...SHOP, ".gitignore": "\nkeys.py\n", "shop/keys.py": "" });
  commitAll(dir);
  expect(() => plan(dir, ["shop.keys=shop.cart", "shop.cart=shop.basket"])).toThrow(
    ".gitignore:2 hides shop/keys.py, which git would commit as shop/cart.py",
  );
});

test("a .gitignore that is a link is not written through", () => {
  const dir = makeProject({ ...SHOP, "../rules": "lib/\n" });
  symlinkSync("../rules", join(dir, ".gitignore"));
  expect(() => plan(dir, ["shop.cart=shop.lib.cart"])).toThrow(".gitignore:1 would hide shop/lib/cart.py from git");
});

test("every change to a nested repository is announced, and another worktree is left alone", () => {
  const dir = makeProject({ ...SHOP, "main.py": "import shop.cart\n" });
  commitAll(dir);
  git(dir, "worktree", "add", "trees/fix");
  writeFiles(dir, { "plugins/__init__.py": "", "plugins/vat.py": "import os\nimport shop.cart\n" });
  commitAll(join(dir, "plugins"));
  const { notes, changes } = plan(dir, ["shop.cart=shop.basket", "shop.tax=plugins.tax"]);
  expect(notes.map(({ kind, file, line, message }) => `${kind} ${file}:${line} ${message}`)).toEqual([
    "repository plugins/vat.py:2 this changes in plugins, which is a git repository of its own",
    "repository shop/tax.py:1 this moves from the project's repository into the repository plugins, and its history stays behind",
  ]);
  expect(changes.files.filter(({ path }) => path.startsWith("trees/"))).toEqual([]);
});

test.each([
  ["an include", "[include]\n\tpath = more ; shared\n", true],
  ["an include for this place", '[includeIf "gitdir:my project/"]\n\tpath = more\n', true],
  ["an include for another place", '[includeIf "gitdir:elsewhere/"]\n\tpath = more\n', false],
])("the user's list of ignored files may be named through %s", (_, settings, isRead) => {
  const dir = makeProject({ ...SHOP, "../settings": settings, "../personal": "lib/\n" });
  writeFiles(dir, { "../more": `[core] excludesFile = "${join(dir, "../personal")}" # mine\n` });
  commitAll(dir);
  vi.stubEnv("GIT_CONFIG_GLOBAL", join(dir, "../settings"));
  onTestFinished(() => vi.unstubAllEnvs());
  expect(
    run("git", ["check-ignore", "shop/lib/a"], dir, { GIT_CONFIG_GLOBAL: join(dir, "../settings") }).status === 0,
  ).toBe(isRead);
  expect(plan(dir, ["shop.cart=shop.lib.cart"]).changes.files.some(({ path }) => path === ".gitignore")).toBe(isRead);
});

test("a rule of the repository around the project is answered inside the project", async () => {
  const top = makeProject({ ".gitignore": "lib/\n/api/shop/keys.py\n" });
  const dir = join(top, "api");
  writeFiles(dir, { ...SHOP, "shop/keys.py": "" });
  commitAll(top);
  await writeChanges(dir, plan(dir, ["shop.cart=shop.lib.cart", "shop.keys=shop.mine"]).changes);
  expect(ignoredFiles(dir)).toEqual(["shop/mine.py"]);
});

test("an edit in a real submodule is announced, and a package that holds one does not move", () => {
  const inner = makeProject({ "__init__.py": "", "vat.py": "import shop.cart\n" });
  const dir = makeProject(SHOP);
  commitAll(inner);
  commitAll(dir);
  git(dir, "-c", "protocol.file.allow=always", "submodule", "add", inner, "shop/plugins");
  expect(plan(dir, ["shop.cart=shop.basket"]).notes).toMatchObject([
    { kind: "repository", file: "shop/plugins/vat.py" },
  ]);
  expect(() => plan(dir, ["shop=store"])).toThrow("shop/plugins is a git repository of its own");
});

test("a sparse checkout is reported, since it hides importers", () => {
  const dir = makeProject({ ...SHOP, "tools/report.py": "import shop.cart\n" });
  commitAll(dir);
  git(dir, "sparse-checkout", "set", "shop");
  expect(plan(dir, ["shop.cart=shop.basket"]).notes).toMatchObject([{ message: expect.stringContaining("sparse") }]);
});
