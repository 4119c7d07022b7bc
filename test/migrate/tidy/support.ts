import { planMigration } from "../../../src/migrate/migrate.js";
import { PlannedTree } from "../../../src/migrate/moves/planned-tree.js";
import { openProject } from "../../../src/scan/project.js";
import { makeProject } from "../../support/project.js";

export const SHOP = {
  "shop/__init__.py": "",
  "shop/cart.py": "def total(): pass\n",
  "shop/mail.py": "def send(): pass\n",
  "shop/money.py": "def euro(): pass\n",
};

/** A file's bytes, as Latin-1, once the migration is written. */
export function written(files, { moves = ["shop.mail=shop.notify.mail"], path = "main.py", ...options } = {}) {
  const project = openProject({ directory: makeProject({ ...SHOP, ...files }), python: "none" });
  const { changes } = planMigration(project, { moves, ...options });
  return new PlannedTree(project.tree, changes).read(path).toString("latin1");
}

export const ruff = (lint = "", top = "") => ({ "ruff.toml": `${top}\n[lint]\nselect = ["E", "F", "I"]\n${lint}\n` });
export const isort = (settings) => ({ "setup.cfg": `[isort]\n${settings}\n` });
