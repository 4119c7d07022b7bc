import { describe, expect, test } from "vitest";
import { plan } from "../support.js";
import { isort, ruff, written } from "./support.js";

const BLOCK = "from shop.mail import send\nfrom shop.money import euro\n";
const KEPT = "from shop.notify.mail import send\nfrom shop.money import euro\n";
const SORTED = "from shop.money import euro\nfrom shop.notify.mail import send\n";
const HOOK = (id, args = "") => ({ ".pre-commit-config.yaml": `repos:\n- repo: x\n  hooks:\n  - id: ${id}\n${args}` });

test.for([
  ["ruff with ALL", { "pyproject.toml": '[tool.ruff]\nselect = ["ALL"]\n' }, SORTED],
  ["ruff through extend", { "ruff.toml": 'extend = "a/base.toml"\n', "a/base.toml": 'lint.select = ["I"]\n' }, SORTED],
  ["a hook's option", HOOK("ruff", "    args: [--extend-select, I]\n"), SORTED],
  ["the isort hook", HOOK("isort"), SORTED],
  ["isort in .editorconfig", { ".editorconfig": "[*.py]\nprofile = black\n" }, SORTED],
  ["no settings", {}, KEPT],
  ["ruff with ISC and not I", { "ruff.toml": 'lint.select = ["ISC"]\n' }, KEPT],
  ["a rule that is ignored", ruff('ignore = ["I001"]'), KEPT],
  ["a rule that is ignored in this file", ruff('per-file-ignores = { "m*.py" = ["I"] }'), KEPT],
  ["a file that ruff excludes", ruff("", 'extend-exclude = ["main.py"]'), KEPT],
  ["a file that isort skips", isort("skip = main.py"), KEPT],
  ["settings that do not parse", { "ruff.toml": "[lint\n" }, KEPT],
])("whether a project asks for sorted imports: %s", ([, settings, expected]) => {
  expect(written({ ...settings, "main.py": BLOCK })).toBe(expected);
});

test("the nearest settings hold", () => {
  const files = { ...ruff(), "old/ruff.toml": "", "old/run.py": BLOCK };
  expect(written(files, { path: "old/run.py" })).toBe(KEPT);
});

// Each result is what the real tool makes of the rewritten file.
test.for([
  {
    case: "a plain import that becomes a from import joins its like",
    files: { ...ruff(), "prices.py": "" },
    move: "prices=shop.prices",
    before: "import os\n\nimport prices\nfrom shop import cart, money\n",
    after: "import os\n\nfrom shop import cart, money, prices\n",
  },
  {
    case: "a new section is opened",
    files: ruff('isort.known-third-party = ["post"]'),
    move: "shop.mail=post",
    before: "import os\n\nfrom shop.cart import total\nfrom shop.mail import send\n",
    after: "import os\n\nfrom post import send\n\nfrom shop.cart import total\n",
  },
  {
    case: "comments go with their import",
    files: ruff(),
    before:
      "from shop.cart import total\n\n# Slow.\nfrom shop.mail import send  # by post\nfrom shop.money import euro\n",
    after:
      "from shop.cart import total\nfrom shop.money import euro\n\n# Slow.\nfrom shop.notify.mail import send  # by post\n",
  },
  {
    case: "a heading stays above its section",
    files: isort("import_heading_firstparty = Ours"),
    before: `import os\n\n# Ours\n${BLOCK}`,
    after: `import os\n\n# Ours\n${SORTED}`,
  },
  {
    case: "plain and from imports are sorted together",
    files: { ...ruff("isort.force-sort-within-sections = true"), "tax.py": "" },
    move: "shop.mail=zone",
    before: "from shop.mail import send\nimport tax\n",
    after: "import tax\nfrom zone import send\n",
  },
  {
    case: "an alias has a statement of its own",
    files: { ...isort("profile = black"), "prices.py": "" },
    move: "prices=shop.list",
    before: "import prices\nfrom shop import cart, money\n",
    after: "from shop import cart\nfrom shop import list as prices\nfrom shop import money\n",
  },
  {
    case: "a block in a function",
    files: ruff(),
    before: "def f():\n\tfrom shop.mail import send\n\tfrom shop.money import euro\n",
    after: "def f():\n\tfrom shop.money import euro\n\tfrom shop.notify.mail import send\n",
  },
  {
    case: "a divider holds",
    files: ruff(),
    before: BLOCK.replace("\n", "\n# isort: split\n"),
    after: KEPT.replace("\n", "\n# isort: split\n"),
  },
  { case: "sorting is off", files: ruff(), before: `# isort: off\n${BLOCK}`, after: `# isort: off\n${KEPT}` },
  {
    case: "line ends and the encoding stay",
    files: ruff(),
    before: Buffer.from(`# coding: latin-1 \xe9\n${BLOCK}`.replaceAll("\n", "\r\n"), "latin1"),
    after: `# coding: latin-1 \xe9\n${SORTED}`.replaceAll("\n", "\r\n"),
  },
])("sorted: $case", ({ files, move, before, after }) => {
  expect(written({ ...files, "main.py": before }, { moves: move && [move] })).toBe(after);
});

test.for([
  [
    "",
    "from shop.notify.mail import (one,\n                              three,\n                              two)\n",
  ],
  ["multi_line_output = 3", "from shop.notify.mail import (\n    one,\n    three,\n    two\n)\n"],
  ["multi_line_output = 2", "from shop.notify.mail import one, \\\n    three, two\n"],
  ["profile = django", "from shop.notify.mail import (\n    one, three, two,\n)\n"],
])("an import is wrapped as isort would with: %s", ([settings, after]) => {
  const files = { ...isort(`line_length = 38\n${settings}`), "main.py": "from shop.mail import one, three, two\n" };
  expect(written(files)).toBe(after);
});

describe("an order that may matter is kept, and fenced off from the sorter", () => {
  const fenced = `# The order of these imports matters.\n# isort: off\n${KEPT}\n# isort: on\n`;
  test.for([
    ["both register", ...Array(2).fill("from shop.cart import ALL\nALL.append(__name__)\n")],
    ["one sets what the other reads", "from shop import cart\ncart.RATE = 2\n", "from shop.cart import RATE\n"],
    ["one sets up the process", "import os\ndef go(): os.environ['A'] = '1'\ngo()\n", ""],
    [
      "a cycle works from one end only",
      "EARLY = 1\nfrom shop.money import X\n",
      "from shop.mail import EARLY\nX = 1\n",
    ],
  ])("%s", ([, mail, money]) => {
    expect(written({ ...ruff(), "main.py": BLOCK, "shop/mail.py": mail, "shop/money.py": money })).toBe(fenced);
  });

  test("only an optional import would enter the cycle at its good end", () => {
    const files = {
      "shop/__init__.py": "try:\n    import speedups\n    from shop import mail\nexcept ImportError:\n    pass\n",
      "shop/mail.py": "EARLY = 1\nfrom shop.money import X\n",
      "shop/money.py": "from shop.mail import EARLY\nX = 1\n",
    };
    expect(written({ ...ruff(), "main.py": BLOCK, ...files })).toBe(fenced);
  });

  test("two new orders fail only together", () => {
    const files = {
      ...ruff(),
      "lib/__init__.py": "from lib import a, b\n",
      "lib/a.py": "from lib.early import EARLY\n",
      "lib/b.py": "from lib.early import EARLY\nfrom lib.late import X\n",
      "lib/early.py": "EARLY = 1\nfrom lib.late import X\n",
      "lib/late.py": "from lib.early import EARLY\nX = 1\n",
    };
    const { text } = plan(files, ["lib.a=lib.z.a", "lib.early=lib.z.early"]);
    expect(text("lib/b.py")).toContain("# isort: off\nfrom lib.z.early import EARLY\n");
  });

  test("two stars bring one name", () => {
    const main = "from shop.mail import *\nfrom shop.money import *\n";
    expect(written({ ...ruff(), "main.py": main, "shop/money.py": "def send(): pass\n" })).toContain("# isort: off");
  });

  test("but not for effects that cannot meet", () => {
    const [mail, money] = ["import atexit\natexit.register(print)\n", "from shop.cart import ALL\nALL.append(1)\n"];
    expect(written({ ...ruff(), "main.py": BLOCK, "shop/mail.py": mail, "shop/money.py": money })).toBe(SORTED);
  });
});

test("a file that has one name a statement keeps to that", () => {
  const main = "from shop import cart\nfrom shop import money\n";
  expect(written({ "main.py": main }, { moves: ["shop=acme.shop"] })).toBe(main.replaceAll("shop", "acme.shop"));
});

describe("other rules of the linter", () => {
  const selecting = (rule) => ({ "ruff.toml": `lint.select = [${rule}]\n` });
  const climbing = { ...selecting('"TID"'), "shop/mail.py": "from .cart import total\n" };

  test("an import does not start to climb", () => {
    expect(written(climbing, { path: "shop/notify/mail.py" })).toBe("from shop.cart import total\n");
    expect(written(climbing, { path: "shop/notify/mail.py", style: "relative" })).toBe("from ..cart import total\n");
  });

  test("a new package has a docstring", () => {
    expect(written(selecting('"D"'), { path: "shop/notify/__init__.py" })).toBe('"""The shop.notify package."""\n');
    expect(written(ruff(), { path: "shop/notify/__init__.py" })).toBe("");
  });

  test("a noqa is not left where it excuses nothing", () => {
    const files = { ...selecting('"F", "RUF"'), "main.py": "from shop import cart, mail  # noqa: F401\nmail.send()\n" };
    expect(written(files)).toBe("from shop import cart  # noqa: F401\nfrom shop.notify import mail\nmail.send()\n");
  });

  test("an import that a package gains at its foot is excused", () => {
    const files = { ...ruff(), "shop/__init__.py": '__all__ = ["mail"]\nX = 1\n' };
    expect(written(files, { path: "shop/__init__.py" })).toContain("import mail  # noqa: E402\n");
  });
});
