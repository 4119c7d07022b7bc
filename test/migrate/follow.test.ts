import { mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { planMigration } from "../../src/migrate/migrate.js";
import { openProject } from "../../src/scan/project.js";
import { commitAll, git } from "../support/git.js";
import { makeProject, pkgtree, read, snapshot, writeFiles } from "../support/project.js";
import { plan } from "./support.js";

const follow = (files, moves, options) => plan(files, moves, { follow: true, ...options });
const body = (name) => `def ${name}():\n    first = "${name}"\n    second = "${name}" * 2\n    return first, second\n`;

function moveByHand(dir, moves) {
  for (const [from, to] of Object.entries(moves)) {
    mkdirSync(dirname(join(dir, to)), { recursive: true });
    renameSync(join(dir, from), join(dir, to));
  }
}

describe("--since", () => {
  const SHOP = {
    "shop/__init__.py": "",
    "shop/prices.py": body("price"),
    "shop/data.txt": "",
    "shop/cart.py": `import os\nfrom . import prices\nHERE = os.path.dirname(__file__)\n${body("total")}`,
    "shop/mail/__init__.py": "",
    "shop/mail/hello.html": "hello",
    "main.py": "from shop import cart, mail, prices\n",
  };

  function since(change, options = {}, files = SHOP) {
    const dir = makeProject(files);
    commitAll(dir);
    change(dir);
    const project = openProject({ directory: dir, python: "none" });
    const { moves, notes, projectAfter } = planMigration(project, { follow: true, since: "HEAD", ...options });
    const text = (path) => projectAfter.tree.read(path).toString();
    return { rules: moves.map(({ from, to }) => `${from}=${to}`), notes, text };
  }

  test.for([
    ["a whole package", { shop: "acme/shop" }, ["shop=acme.shop"]],
    ["a package of data", { "shop/mail": "shop/letters" }, ["shop.mail=shop.letters"]],
    [
      "a package, and a module out of it",
      { shop: "store", "store/cart.py": "basket.py" },
      ["shop=store", "shop.cart=basket"],
    ],
    [
      "a name that is used again",
      { "shop/cart.py": "shop/old.py", "shop/prices.py": "shop/cart.py" },
      ["shop.cart=shop.old", "shop.prices=shop.cart"],
    ],
    ["a module that became a package", { "shop/cart.py": "shop/cart/__init__.py" }, ["shop.cart=shop.cart"]],
  ])("finds %s", ([, moves, rules]) => {
    expect(since((dir) => moveByHand(dir, moves)).rules.sort()).toEqual(rules.toSorted());
  });

  test("repairs a file that was moved and edited, and makes its package", () => {
    const { rules, text } = since((dir) => {
      rmSync(join(dir, "shop/cart.py"));
      writeFiles(dir, { "shop/web/basket.py": `${SHOP["shop/cart.py"]}from .. import mail\n` });
    });
    expect(rules).toEqual(["shop.cart=shop.web.basket"]);
    expect(text("shop/web/basket.py")).toContain(
      "from .. import prices\nHERE = os.path.dirname(os.path.dirname(__file__))\n",
    );
    expect(text("shop/web/basket.py")).toMatch(/\nfrom \.\. import mail\n$/);
    expect(text("shop/web/__init__.py")).toBe("");
  });

  test("reports a pairing that is in doubt, which --move settles", () => {
    const copy = (dir) => {
      rmSync(join(dir, "shop/prices.py"));
      writeFiles(dir, { "shop/one.py": body("price"), "shop/two.py": body("price") });
    };
    expect(since(copy)).toMatchObject({
      rules: [],
      notes: [{ message: expect.stringContaining("shop/one.py or shop/two.py") }],
    });
    expect(since(copy, { moves: ["shop/prices.py=shop/two.py"] })).toMatchObject({
      rules: ["shop.prices=shop.two"],
      notes: [],
    });
  });

  test("reports a module that is gone and still imported", () => {
    const { notes } = since((dir) => rmSync(join(dir, "shop/prices.py")));
    expect(notes).toMatchObject([{ kind: "unfollowed", file: "shop/prices.py" }]);
  });

  test("prints the rules of a committed move, writes once, and can be undone", () => {
    const dir = makeProject(SHOP);
    commitAll(dir);
    git(dir, "mv", "shop/cart.py", "cart.py");
    git(dir, "commit", "--message", "move");
    const before = snapshot(dir, "shop");
    const command = ["migrate", "--follow", "--since", "HEAD~1", "--write"];
    expect(pkgtree(dir, ...command).stdout).toContain("Moved since HEAD~1:\n\n  shop/cart.py -> cart.py");
    expect(read(dir, "cart.py")).toContain('HERE = os.path.join(os.path.dirname(__file__), "shop")');
    expect(pkgtree(dir, ...command).stdout).toContain("Nothing needs to change.");
    expect(pkgtree(dir, "migrate", "--undo").status).toBe(0);
    expect([read(dir, "cart.py"), snapshot(dir, "shop")]).toEqual([SHOP["shop/cart.py"], before]);
  });

  test.for([
    ["nope", "git knows no such revision"],
    ["--all", "this is no revision"],
  ])("refuses the revision %s", ([revision, message]) => {
    expect(() => since(() => {}, { since: revision })).toThrow(message);
  });
});

describe("stated moves", () => {
  test("an old name that a shim serves is followed, and the shim stays", () => {
    const dir = makeProject({ "util.py": body("go") });
    pkgtree(dir, "migrate", "--move", "util=app.util", "--shims", "--write");
    writeFiles(dir, { "feature.py": "import util\n" });
    const { changes } = planMigration(openProject({ directory: dir, python: "none" }), {
      follow: true,
      moves: ["util=app.util"],
    });
    expect(changes.files.map(({ path, after }) => `${path} ${after}`)).toEqual(["feature.py from app import util\n"]);
  });

  test("a new name inside the old one is not taken for the old", () => {
    const current = 'from unittest.mock import patch\nfrom x.core import go\npatch("x.core.go")\n';
    const files = { "x/__init__.py": "", "x/core.py": body("go"), "new.py": current, "old.py": "from x import go\n" };
    const { text } = follow(files, ["x=x.core"]);
    expect([text("new.py"), text("old.py")]).toEqual([current, "from x.core import go\n"]);
  });

  test("an import that works in both layouts is left, with a note", () => {
    const files = { "left.py": "N = 1\n", "right.py": "N = 2\n", "main.py": "from left import N\n" };
    expect(follow(files, ["left=right", "right=left"]).notes).toEqual(["main.py:1 unfollowed"]);
  });

  test("the report names a target that was taken at the rule's word", () => {
    const dir = makeProject({ "main.py": "import vendor.old\nvendor.old.go()\n" });
    const { stdout } = pkgtree(dir, "migrate", "--follow", "--move", "vendor.old=vendor.core.new", "--write");
    expect(stdout).toMatch(/taken at the rule's word\n {2}vendor.core.new\n/);
    expect(read(dir, "main.py")).toBe("import vendor.core.new\nvendor.core.new.go()\n");
  });

  test("definitions follow by name and by glob, in a module that has moved too", () => {
    const files = {
      "layout.toml": '[moves]\nutil = "app.util"\n[modules]\n"app.text" = ["util:sl*"]\n',
      "app/__init__.py": "",
      "app/util.py": "def go():\n    return slug()\n",
      "app/text.py": body("slug"),
      "main.py": "from util import go, slug\ngo(slug)\n",
    };
    const { text } = follow(files, [], { layout: "layout.toml" });
    expect(text("main.py")).toBe("from app.util import go\nfrom app.text import slug\ngo(slug)\n");
    expect(text("app/util.py")).toContain("from app.text import slug\n");
  });

  test.for([
    [["util=app.nowhere"], 'no module named "app.nowhere"'],
    [["httplib=http.nowhere"], "http has no module named http.nowhere"],
    [["app.text:slug=app"], "slug has not moved"],
    [["app:gone=app.text"], "app.text has no gone"],
    [[], "--follow needs to know what has moved"],
  ])("%s is bad input", ([moves, message]) => {
    expect(() => follow({ "app/__init__.py": "", "app/text.py": body("slug") }, moves)).toThrow(message);
  });

  test.for(["text=app.text", "httplib=http.client", "app:slug=app.text"])(
    "a plain --move %s suggests following",
    (move) => {
      const hint = expect.stringContaining(`pkgtree migrate --follow --move ${move}`);
      expect(() => plan({ "app/__init__.py": "", "app/text.py": body("slug") }, [move])).toThrow(
        expect.objectContaining({ hint }),
      );
    },
  );
});
