// A small project whose tools all have patterns, and some moves. The same seed always gives the same ones.
import { diceOf } from "../builds/random-project.js";

const MODULES =
  `util report shop/__init__ shop/cart shop/cart_old shop/tax shop/web/__init__ shop/web/views shop/web/util
  shop/tests/__init__ shop/tests/test_cart legacy/__init__ legacy/cart legacy/gen_api tests/test_util`.split(/\s+/);
const MOVABLE =
  "util report shop.cart shop.cart_old shop.tax shop.web shop.web.views shop.tests legacy legacy.gen_api".split(" ");
const PARENTS = ["", "sales.", "shop.", "shop.core.", "acme.lib."];

const PATHS = "shop shop/web legacy shop/cart.py util.py legacy/gen_api.py shop/tests".split(" ");
const GLOBS =
  "shop/* shop/*.py shop/**/*.py shop/cart*.py */cart.py **/web/* legacy/** */gen_*.py *util.py cart.py */tests/*".split(
    " ",
  );
const EXPRESSIONS =
  String.raw`^shop/ ^shop/[^/]+\.py$ ^(shop/web|legacy)/ cart\.py$ ^shop/(cart|tax)\.py$ /tests/ ^[^/]+\.py$ gen_`.split(
    " ",
  );
const MYPY = "shop.* shop.web.* *.cart shop.*.views legacy.* util shop.cart".split(" ");

export function randomSettings(seed) {
  const dice = diceOf(seed);
  const some = (items = [...PATHS, ...GLOBS]) => [...new Set([dice.pick(items), dice.pick(items)])];
  const list = (items) => JSON.stringify(items);
  const lines = (items, spell = (item) => `    ${item}`) => `${items.map(spell).join("\n")}\n`;
  const files = {
    "ruff.toml": `extend-exclude = ${list(some())}\n[lint.per-file-ignores]\n${lines(some(), (key) => `"${key}" = ["F401"]`)}`,
    "pyproject.toml": `[tool.black]\nextend-exclude = '${dice.pick(EXPRESSIONS).replace("^", "^/")}'\n`,
    ".flake8": `[flake8]\nextend-exclude = ${some()}\nper-file-ignores =\n${lines(some(), (key) => `    ${key}: F401`)}`,
    ".isort.cfg": `[settings]\nextend_skip = ${dice.pick(PATHS)}\nskip_glob =\n${lines(some(GLOBS))}`,
    "mypy.ini": `[mypy]\nexclude = ${dice.pick(EXPRESSIONS)}\n[mypy-${some(MYPY)}]\nignore_errors = true\n`,
    ".coveragerc": `[run]\nomit =\n${lines(some())}`,
    "pytest.ini": `[pytest]\ntestpaths = tests ${dice.pick(["shop", "shop/tests", "*/tests"])}\nnorecursedirs = ${dice.pick(["web", "shop/tests", "core"])}\n`,
    ".pylintrc": `[MAIN]\nignore-paths = ${dice.pick(EXPRESSIONS).replace(/\\\./, ".").replace("[^/]+", ".+")}\n`,
    ".pre-commit-config.yaml": `repos: []\nfiles: ${dice.pick(EXPRESSIONS)}\nexclude: ${dice.pick(EXPRESSIONS)}\n`,
    ".gitattributes": lines(some(), (pattern) => `${pattern} export-ignore`),
    CODEOWNERS: `* @all\n${lines([...some(), ...some()], (pattern, index) => `${pattern} @team${index}`)}`,
    ".editorconfig": `root = true\n${lines(some(), (pattern, index) => `[${pattern}]\nkey${index} = on`)}`,
    ".dockerignore": `${lines(some(), String)}!${dice.pick(PATHS)}\n`,
  };
  for (const path of MODULES) files[`${path}.py`] = `# id: ${path}\nimport os\ndef test_it( ): pass\n`;
  const moves = some(MOVABLE).map((name, index) => {
    const leaf = dice.pick([name.split(".").at(-1), name.split(".").at(-1), `renamed${index}`]);
    return `${name}=${dice.pick(PARENTS)}${leaf}`;
  });
  return { files, moves: dice.pick([moves, moves, moves, ["shop=acme.shop"]]) };
}
