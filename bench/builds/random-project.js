// Small random projects with data, tests and ignored files, and random moves in them.
import { SETTINGS } from "./random-settings.js";

const PACKAGES = ["mail", "db", "web", "tests", "docs", "lib"];
const MODULES = ["cart", "tax", "util", "local", "test_cart"];
const DATA = ["data.json", "templates/page.html", "templates/mail/hi.html", "py.typed", "notes.txt", "words.mo"];
const IGNORE_RULES = ["local.py", "*.mo", "/docs/", "lib/", "build/"];

/** The same numbers for the same seed. */
export function diceOf(seed) {
  let state = Math.imul(seed, 2654435761);
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const oneIn = (count) => below(count) === 0;
  return {
    below,
    oneIn,
    pick: (items) => items[below(items.length)],
    some: (items, count = 2) => items.filter(() => oneIn(count)),
  };
}

const pathOf = (name) => name.replaceAll(".", "/");
const parentOf = (name) => name.split(".").slice(0, -1).join(".");

function randomLayout(dice) {
  const root = dice.pick(["", "", "src/"]);
  const packages = ["shop", ...dice.some(["extra"], 3)];
  for (let count = 1 + dice.below(3); count > 0; count--)
    packages.push(`${dice.pick(packages)}.${dice.pick(PACKAGES)}`);
  const distinct = [...new Set(packages)];
  const modules = [
    ...dice.some(["helpers", "about"], 4),
    "shop.core",
    ...distinct.flatMap((name) => dice.some(MODULES, 3).map((leaf) => `${name}.${leaf}`)),
  ];
  const data = distinct.flatMap((name) => dice.some(DATA, 4).map((file) => `${pathOf(name)}/${file}`));
  const stubs = dice.some(modules, 8).map((name) => `${pathOf(name)}.pyi`);
  const own = [
    ...distinct.map((name) => `${pathOf(name)}/__init__.py`),
    ...modules.map((name) => `${pathOf(name)}.py`),
    ...data,
    ...stubs,
  ];
  const around = dice.some(["tests/__init__.py", "tests/test_shop.py", "docs/index.txt"], 1 + dice.below(2));
  return { root, packages: distinct, modules, data, paths: [...own.map((path) => root + path), ...around] };
}

function randomMoves(dice, { packages, modules, paths }) {
  const moves = new Map();
  const tests = paths.includes("tests/__init__.py")
    ? ["tests", ...(paths.includes("tests/test_shop.py") ? ["tests.test_shop"] : [])]
    : [];
  for (let count = 1 + dice.below(2); count > 0; count--) {
    const name = dice.pick([...packages, ...packages, ...modules, ...tests]);
    const parent = dice.pick(["", "acme", "shop.fresh", `shop.${dice.pick(PACKAGES)}`, parentOf(name), ...packages]);
    const leaf = dice.pick([name.split(".").at(-1), name.split(".").at(-1), "renamed", dice.pick(PACKAGES)]);
    moves.set(name, parent ? `${parent}.${leaf}` : leaf);
  }
  return [...moves].map((move) => move.join("="));
}

/** Each file's first line holds its path, in hex so that no migration rewrites it. By that it is known in a wheel. */
export function randomProject(backend, seed) {
  const dice = diceOf(seed);
  const layout = randomLayout(dice);
  const files = Object.fromEntries(layout.paths.map((path) => [path, `# id ${Buffer.from(path).toString("hex")}\n`]));
  files[`${layout.root}shop/__init__.py`] += '"""A shop."""\n__version__ = "1"\n';
  const rules = dice.some(IGNORE_RULES, 4);
  if (rules.length > 0) files[".gitignore"] = `${rules.join("\n")}\n`;
  return {
    files: { ...files, ...SETTINGS[backend](dice, layout) },
    moves: randomMoves(dice, layout),
    shims: dice.oneIn(6),
  };
}
