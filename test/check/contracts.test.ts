import { stringify } from "smol-toml";
import { describe, expect, test } from "vitest";
import { checkProject } from "../../src/check/check.js";
import { open } from "../support/in-process.js";

/** `{"shop.web": "import shop.db"}` as files, with every package's `__init__`. */
function modules(codes) {
  const files = {};
  for (const [name, code] of Object.entries(codes)) {
    const parts = name.split(".");
    for (let depth = 1; depth < parts.length; depth++) files[`${parts.slice(0, depth).join("/")}/__init__.py`] ??= "";
    files[`${parts.join("/")}.py`] = `${code}\n`;
  }
  return files;
}

const SHOP = modules({
  "shop.web.views": "import shop.helpers\nimport requests.adapters",
  "shop.web._forms": "",
  "shop.helpers": "from shop.db import rows",
  "shop.db.rows": "from . import engine",
  "shop.db.engine": "def link():\n    from shop.web import _forms",
});

const run = (files, options) => checkProject(open(files, options), { select: ["contract"] });
const placesOf = ({ findings }) => findings.map(({ file, line }) => `${file}:${line}`);

function judge(contract, files = SHOP, session = {}) {
  const importlinter = { root_package: "shop", ...session, contracts: [{ name: "It", ...contract }] };
  return run({ ...files, "pyproject.toml": stringify({ tool: { importlinter } }) });
}

const forbid = (source, target, more) => ({
  type: "forbidden",
  source_modules: [source],
  forbidden_modules: [target],
  ...more,
});
const [VIEWS, HELPERS, ENGINE] = ["shop/web/views.py:1", "shop/helpers.py:1", "shop/db/engine.py:2"];

test.each([
  [{ type: "layers", layers: ["shop.web", "shop.db"] }, [ENGINE]],
  [{ type: "layers", layers: ["shop.db", "shop.web"] }, [VIEWS]],
  [{ type: "layers", layers: ["shop.db", "shop.helpers", "shop.web"] }, [HELPERS, VIEWS]],
  [{ type: "layers", layers: ["shop.web : shop.db", "(shop.absent)"] }, []],
  [{ type: "layers", containers: ["shop.*"], layers: ["(engine)", "(rows)"] }, ["shop/db/rows.py:1"]],
  [{ type: "independence", modules: ["shop.*"] }, [ENGINE, HELPERS, VIEWS]],
  [forbid("shop.web", "shop.db"), [VIEWS]],
  [forbid("shop.web", "shop.db", { as_packages: false }), []],
  [forbid("shop.web", "shop.db", { allowed_imports: ["shop.helpers -> shop.**", "shop.x -> shop.y"] }), []],
  [forbid("shop", "shop.db"), [HELPERS]],
  [forbid("shop.db", "shop"), [ENGINE]],
  [forbid("shop.db", "shop.db"), []],
  [{ type: "protected", protected_modules: ["shop.db"], allowed_importers: ["shop.web"] }, [HELPERS]],
  [{ type: "protected", protected_modules: ["shop.db"], allowed_importers: [], as_packages: false }, []],
  [{ type: "private_modules" }, [ENGINE]],
  [{ type: "private_modules", packages_with_private_modules: ["shop.db"] }, []],
  [{ type: "acyclic_siblings", ancestors: ["shop"] }, [HELPERS]],
  [{ type: "acyclic_siblings", ancestors: ["shop"], ignore_imports: ["shop.db.** -> shop.web.*"] }, []],
])("%j is broken at %j", (contract, places) => {
  const result = judge(contract);
  expect([placesOf(result), result.contracts[0].verdict]).toEqual([places, places.length > 0 ? "broken" : "kept"]);
});

test("a finding has the contract's name, each link of its chain, and the contract's own guidance", () => {
  expect(judge(forbid("shop.web", "shop.db", { broken_contract_guidance: "Ask shop.api." })).findings).toEqual([
    {
      rule: "contract",
      severity: "error",
      file: "shop/web/views.py",
      line: 1,
      message: '"It" is broken: shop.web may not import shop.db, and does through shop.helpers',
      fix: "Ask shop.api.",
      chain: [
        { file: "shop/web/views.py", line: 1, statement: "import shop.helpers" },
        { file: "shop/helpers.py", line: 1, statement: "from shop.db import rows" },
      ],
      contract: "It",
    },
  ]);
});

test("depth and skip_descendants bound the search for cycles", () => {
  const files = modules({ "shop.a.x": "from . import y", "shop.a.y": "from . import x", "shop.b": "" });
  const count = (more) => judge({ type: "acyclic_siblings", ancestors: ["shop"], ...more }, files).findings.length;
  expect([{}, { depth: 0 }, { skip_descendants: ["shop.a"] }].map(count)).toEqual([1, 0, 0]);
});

test.each([
  [{ type: "layers", layers: ["shop.web", "shop.bd"] }, "there is no module shop.bd", "shop.bd"],
  [{ type: "layers", layers: ["shop", "shop.db"] }, "holds the layer shop.db", "shop.db"],
  [{ type: "layers", layers: ["shop.web"], exhaustiv: true }, "there is no option exhaustiv", "exhaustiv"],
  [{ type: "layer", layers: ["shop.web"] }, "there is no type layer", "layer"],
  [{ type: "independence" }, "modules is missing", "[["],
  [forbid("shop.web", "requests"), "outside the root packages", "requests"],
  [forbid("shop.w*", "shop.db"), "less than a whole name", "shop.w*"],
  [forbid("shop.web", "shop.db", { as_packages: "no" }), "must be true or false", "as_packages"],
  [forbid("shop.web", "shop.db", { ignore_imports: [], ignored_imports: [] }), "old name", "ignore_imports"],
])("%j is invalid, at its line", (contract, cause, culprit) => {
  const { findings, contracts } = judge(contract);
  const lines = stringify({ tool: { importlinter: { root_package: "", contracts: [{ name: "", ...contract }] } } });
  expect([contracts[0].verdict, findings]).toMatchObject([
    "invalid",
    [{ severity: "error", file: "pyproject.toml", message: expect.stringContaining(cause) }],
  ]);
  expect(lines.split("\n")[findings[0].line - 1]).toContain(culprit);
});

test.each([
  ["a custom type", { type: "single_import" }, {}],
  ["a type that contract_types replaces", { type: "layers" }, { contract_types: ["layers: mine.Layers"] }],
  ["a root that is only installed", forbid("shop.web", "django.db"), { root_packages: ["shop", "django"] }],
])("%s is not checked, and is no finding", (_, contract, session) => {
  expect(judge(contract, SHOP, session)).toMatchObject({ findings: [], contracts: [{ verdict: "not-checked" }] });
});

test("only a bare TYPE_CHECKING is left out, as by import-linter", () => {
  const code = "if t.TYPE_CHECKING:\n    import shop.web\nif TYPE_CHECKING and X:\n    import shop.web";
  const files = modules({ "shop.web": "", "shop.db": code });
  expect(placesOf(judge(forbid("shop.db", "shop.web"), files, { exclude_type_checking_imports: true }))).toEqual([
    "shop/db.py:4",
  ]);
});

test("a comment takes one link out, and another chain then shows", () => {
  const helpers = (more) => ({
    ...SHOP,
    "shop/helpers.py": `import shop.db.rows  # pkgtree: ignore[contract]\n${more}`,
  });
  expect(judge(forbid("shop.web", "shop.db"), helpers("")).findings).toEqual([]);
  expect(judge(forbid("shop.web", "shop.db"), helpers("import shop.db")).findings[0].chain[1].line).toBe(2);
});

describe("where contracts are read", () => {
  const ini = (name) =>
    `[importlinter]\nroot_packages =\n    shop\n[importlinter:contract:a]\nName = ${name}\ntype: layers\nlayers =\n    shop.web\n\n    shop.db\n`;
  const toml = (table, name) => `[[${table}]]\nname = "${name}"\ntype = "layers"\nlayers = ["shop.web", "shop.db"]\n`;

  test("import-linter's first file wins, and pkgtree's own tables count beside it", () => {
    const files = {
      "setup.cfg": ini("Rule #1, 100%%"),
      ".importlinter": ini("second"),
      "pyproject.toml": `[tool.importlinter]\nroot_package = "shop"\n${toml("tool.importlinter.contracts", "third")}`,
      "importlinter.toml": `root_package = "shop"\n${toml("contracts", "fourth")}`,
    };
    const namesFrom = (first) =>
      run({
        ...SHOP,
        ...Object.fromEntries(Object.entries(files).slice(first)),
        "pkgtree.toml": toml("contracts", "own"),
      })
        .findings.map(({ contract }) => contract)
        .join();
    expect([0, 1, 2, 3].map(namesFrom)).toEqual(["own,Rule #1, 100%", "own,second", "own,third", "own,fourth"]);
  });

  test("a root package is found off the path", () => {
    const moved = Object.entries(SHOP).map(([file, code]) => [`backend/${file}`, code]);
    expect(placesOf(run({ ...Object.fromEntries(moved), ".importlinter": ini("It") }))).toEqual([`backend/${ENGINE}`]);
  });

  test("a flat project needs no root package", () => {
    const contracts = toml("tool.pkgtree.contracts", "It").replaceAll("shop.", "");
    expect(placesOf(run({ "web.py": "import db", "db.py": "\nimport web", "pyproject.toml": contracts }))).toEqual([
      "db.py:2",
    ]);
  });

  test("Python 2's implicit imports count", () => {
    const files = { ...modules({ "shop.web": "", "shop.db": 'import web\nprint "old"' }), ".importlinter": ini("It") };
    expect(placesOf(run(files, { strategy: "implicit-relative" }))).toEqual(["shop/db.py:1"]);
  });
});
