import { expect, test } from "vitest";
import { refs } from "../../../src/index.js";
import { makeProject } from "../../support/project.js";

test("refs lists the patterns that single a module out, and not those that take any", () => {
  const directory = makeProject({
    "shop/__init__.py": "",
    "shop/cart.py": "",
    "shop/tax.py": "",
    CODEOWNERS: "* @all\n/shop/ @sales\n/shop/tax.py @law\n",
    "mypy.ini": "[mypy-*.cart]\n[mypy-other.*]\n",
    ".pre-commit-config.yaml": "files: \\.py$\nexclude: ^s.*/c\n",
  });
  const results = refs("shop.cart", { directory, python: "none" });
  expect(results.map(({ file, line, kind }) => `${file}:${line} ${kind}`)).toEqual([
    ".pre-commit-config.yaml:2 pattern",
    "CODEOWNERS:2 pattern",
    "mypy.ini:1 pattern",
  ]);
});
