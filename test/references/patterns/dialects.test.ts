import { expect, test } from "vitest";
import * as all from "../../../src/references/patterns/dialects.js";

const dialects = { ...all };
const FILES = ["top.py", "shop/cart.py", "shop/web/v.py", "x/shop/y.py"];

// Each answer but GitHub's is the one that the tool itself gives.
test.each([
  ["RUFF_EXCLUDE", "shop", "cart v y"],
  ["RUFF_EXCLUDE", "shop/", "cart v"],
  ["RUFF_EXCLUDE", "sh*.py", "cart v"],
  ["RUFF_FILES", "shop", ""],
  ["RUFF_FILES", "*/web/*", "v"],
  ["RUFF_FILES", "./top.py", "top"],
  ["RUFF_PER_FILE", "!shop/**", "top y"],
  ["FLAKE8_FILES", "*op*", "top cart v y"],
  ["COVERAGE_FILES", "*/shop/*", "cart v y"],
  ["COVERAGE_FILES", "shop/*.py", "cart"],
  ["COVERAGE_FILES", "*shop/*", ""],
  ["CODEOWNERS", "shop/", "cart v y"],
  ["CODEOWNERS", "/shop/*", "cart"],
  ["GITATTRIBUTES", "shop", ""],
  ["GITHUB_FILTER", "shop/**.py", "cart v"],
  ["GITHUB_FILTER", "*.pyi?", "top"],
  ["BLACK_EXPRESSION", "^/shop/", "cart v"],
  ["PYLINT_PATHS", "top\\.py", ""],
  ["SEARCHED_EXPRESSION", "(?x) ^top  # note\n | (?P<name>web)/", "top v"],
  ["MYPY_MODULES", "shop.*.cart.*", "cart"],
  ["MODULES", "shop.*", "cart"],
  ["PACKAGES", "*.shop", "y"],
])("%s reads %j as selecting %j", (dialect, pattern, expected) => {
  const matches = dialects[dialect].matcher(pattern);
  const selected = FILES.filter((path) => matches({ path, module: path.slice(0, -3).replaceAll("/", ".") }));
  expect(selected.map((path) => /\w+(?=\.py)/.exec(path)[0]).join(" ")).toBe(expected);
});

test.each(Object.keys(dialects).filter((name) => dialects[name].matcher))("%s takes any text", (dialect) => {
  for (const pattern of ["", "!", "/", "[", "(", "{a,", "\\", "[z-a]", "+", `${"*a".repeat(40)}b`]) {
    const matches = dialects[dialect].matcher(pattern);
    expect(matches({ path: `${"a".repeat(60)}.py`, module: "a".repeat(60) })).toBeTypeOf("boolean");
  }
});
