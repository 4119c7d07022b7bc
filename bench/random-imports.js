// A project of import blocks under many settings of ruff and isort, and moves that disturb them.
import { diceOf } from "./builds/random-project.js";

const MODULES = ["alpha", "Beta", "gamma2", "gamma10", "_private", "zeta", "mid_one", "midtwo"];
const NAMES = ["go", "Thing", "CONST", "a1", "a10", "a2", "_x", "Zed", "some_longer_name", "AnotherLongClass"];
const OUTSIDE = ["import os", "import sys", "import requests", "from collections import OrderedDict, abc"];
const SHARED = [
  "force-single-line = true",
  "force-sort-within-sections = true",
  "combine-as-imports = true",
  "order-by-type = false",
  "case-sensitive = true",
  "from-first = true",
  "lines-between-types = 1",
  "length-sort = true",
  'known-first-party = ["requests"]',
  'known-local-folder = ["lib"]',
  'forced-separate = ["lib"]',
];
const RUFF = [
  ...SHARED,
  'relative-imports-order = "closest-to-furthest"',
  'no-lines-before = ["local-folder"]',
  "force-wrap-aliases = true",
  "split-on-trailing-comma = false",
  'force-to-top = ["sys"]',
];
const ISORT = [
  ...SHARED.map((line) => line.replaceAll("-", "_")),
  "reverse_relative = true",
  'no_lines_before = ["LOCALFOLDER"]',
  "include_trailing_comma = true",
  "use_parentheses = true",
];
const PROFILES = ["black", "black", "black", "django", "google", "pycharm", "attrs", "hug", "open_stack", "plone"];
const FOLDERS = 40;
const FILES_IN_FOLDER = 8;

function shuffled(dice, items) {
  return items
    .map((item) => [dice.below(1e6), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

function randomBlock(dice) {
  const names = shuffled(dice, NAMES).map((name) => (dice.oneIn(7) ? `${name} as ${name}_` : name));
  const statements = shuffled(dice, MODULES)
    .slice(0, 2 + dice.below(5))
    .map((module) => {
      const taken = () => names.splice(0, 1 + dice.below(4)).join(", ") || `go as go_${module}`;
      const statement = dice.pick([
        () => `import flat_${module}`,
        () => `import flat_${module} as f${module}`,
        () => `import pkg.${module}`,
        () => `from pkg import ${module}`,
        () => `from .. import ${module}`,
        ...["pkg.", "..", "flat_"].map((start) => () => `from ${start}${module} import ${taken()}`),
      ])();
      return `${dice.oneIn(25) ? "# above\n" : ""}${statement}${dice.oneIn(12) ? "  # beside" : ""}`;
    });
  return `${[...dice.some(OUTSIDE), ...statements].join("\n")}\n\nX = 1\n`;
}

function randomSettings(dice, tool) {
  const width = dice.pick([45, 60, 88]);
  if (tool === "ruff") {
    const lines = [`line-length = ${width}`, 'src = ["../.."]', 'lint.select = ["I"]', "[lint.isort]"];
    return ["ruff.toml", [...lines, ...dice.some(RUFF, 10)].join("\n")];
  }
  const layout = dice.oneIn(3) ? `multi_line_output = ${dice.below(6)}` : `profile = "${dice.pick(PROFILES)}"`;
  const lines = ["[tool.isort]", `line_length = ${width}`, 'src_paths = ["../.."]', layout];
  return ["pyproject.toml", [...lines, ...dice.some(ISORT, 10)].join("\n")];
}

/** Each of `folders` has settings of its own, and `blocks` are the files in them. */
export function randomImports(tool, seed) {
  const dice = diceOf(seed);
  const definitions = NAMES.map((name) => `${name} = 1\n`).join("");
  const files = { "pkg/__init__.py": "", "lib/__init__.py": "" };
  for (const module of MODULES) files[`pkg/${module}.py`] = files[`flat_${module}.py`] = definitions;
  const folders = Array.from({ length: FOLDERS }, (_, index) => `pkg/part${index}`);
  const blocks = folders.flatMap((folder) => {
    const [name, settings] = randomSettings(dice, tool);
    Object.assign(files, { [`${folder}/__init__.py`]: "", [`${folder}/${name}`]: settings });
    return Array.from({ length: FILES_IN_FOLDER }, (_, index) => `${folder}/user${index}.py`);
  });
  for (const path of blocks) files[path] = randomBlock(dice);
  const moves = MODULES.flatMap((module) => [
    `pkg.${module}=${dice.pick(["pkg.one", "pkg.a_long_name", "lib", "other"])}.${module}`,
    `flat_${module}=${dice.pick(["pkg", "lib"])}.${dice.pick(["flat_", "x"])}${module}`,
  ]);
  return { files, folders, blocks, moves: dice.some(moves) };
}
