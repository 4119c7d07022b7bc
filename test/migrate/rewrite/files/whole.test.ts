import { describe, expect, test } from "vitest";
import { plan } from "../../support.js";
import { readSample } from "./fake-renames.js";
import { samplesIn } from "./samples.js";

const FILES = {
  "util.py": "def go(): pass\n",
  "shop/__init__.py": "",
  "shop/cart.py": "import logging\nlog = logging.getLogger(__name__)\nclass Cart: pass\ndef total(): pass\n",
  "shop/tax.py": "",
  "shop/web/__init__.py": "",
  "shop/web/views.py": "",
  "tests/test_cart.py": "",
};

// These go through a whole migration, whose proof repairs patterns and whose finder follows values.
describe.each(["\n", "\r\n"])("with %j line ends", (lineEnd) => {
  test.each(samplesIn("whole"))("$path: $title", ({ path, project, marked }) => {
    const { moves = ["shop.cart=sales.cart"], files = {}, movesTo = path, ...options } = project;
    const { before, text, notes } = readSample(marked);
    const result = plan({ ...FILES, ...files, [path]: before.replaceAll("\n", lineEnd) }, moves, options);
    const change = result.migration.changes.files.find((each) => each.path === path);
    const after = (change?.after ?? change?.rewrite?.after ?? result.text(movesTo)).toString();
    const own = result.notes.flatMap((note) => (note.startsWith(`${path}:`) ? note.slice(path.length + 1) : []));
    expect({ text: after, notes: own.sort() }).toEqual({
      text: text.replaceAll("\n", lineEnd),
      notes: notes.sort(),
    });
  });
});
