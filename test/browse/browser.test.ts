import { render } from "ink-testing-library";
import { createElement } from "react";
import stringWidth from "string-width";
import { expect, onTestFinished, test, vi } from "vitest";
import { Browser } from "../../src/browse/browser.js";
import { Catalogue } from "../../src/graph/catalogue.js";
import { indexProject } from "../../src/graph/locate-node.js";
import { PLAIN } from "../../src/report/style.js";
import { openProject } from "../../src/scan/project.js";
import { makeProject } from "../support/project.js";

const APP = {
  "app/__init__.py": '"""The application."""\nfrom . import views\n',
  "app/db/__init__.py": "",
  "app/db/query.py": "",
  "app/db/query_utils.py": "",
  "app/utils.py": "",
  "app/views.py": '"""Pages.\n\nMore."""\nimport os\nimport utils\nfrom app.db import query\nimport nothing\n',
  "utils.py": "",
};

const [DOWN, RIGHT, ESCAPE, BACKSPACE] = ["\x1b[B", "\x1b[C", "\x1b", "\x7f"];

async function open(files) {
  const project = openProject({ directory: makeProject(files), python: "none" });
  const catalogue = new Catalogue(project, indexProject(project));
  const { stdin, stdout, lastFrame, unmount } = render(createElement(Browser, { catalogue, colours: PLAIN }));
  onTestFinished(unmount);
  const shows = (text) => vi.waitFor(() => expect(lastFrame()).toMatch(text), { timeout: 30_000, interval: 5 });
  const resize = async (columns, rows) => {
    Object.defineProperties(stdout, {
      columns: { value: columns, configurable: true },
      rows: { value: rows, configurable: true },
    });
    stdout.emit("resize");
    await shows(new RegExp(`^(?:.*\n){${rows - 1}}.*$`));
  };
  const press = async (keys, text) => {
    stdin.write(keys);
    await shows(text);
  };
  await shows(/\d importer/);
  await resize(80, 24);
  return { frame: lastFrame, press, resize, stdin, shows };
}

test("it shows the selected node's facts, imports and importers", async () => {
  const { frame, press } = await open(APP);
  for (const text of ["app/__init__.py", "The application.", "package, 6 modules", "taxonomy: 1 of 3 used"]) {
    expect(frame()).toContain(text);
  }
  await press("/app.views\r", /│> +● views/);
  for (const text of [
    "Pages.",
    "import os → stdlib",
    "→ app/db/query.py",
    "import nothing → not found",
    "Imported by (1)",
  ]) {
    expect(frame()).toContain(text);
  }
  expect(frame()).not.toContain("More.");
});

test("arrows and hjkl move and fold", async () => {
  const { frame, press } = await open(APP);
  await press(RIGHT, />▾ app/);
  await press(DOWN, /> +▸ ● db/);
  await press("ll", /> +○ query /);
  await press("h", /> +▾ ● db/);
  await press("h", /> +▸ ● db/);
  expect(frame()).not.toContain("query_utils");
  await press("G", /> {2}utils/);
  await press("k", /> +● views/);
});

test("search narrows as one types, and Enter jumps to the best match", async () => {
  const { press } = await open(APP);
  await press("/quer", "2 matches");
  await press("y_", "1 match");
  await press(BACKSPACE, "2 matches");
  await press("\r", /> +○ query /);
  await press("/zzz", "No match");
  await press(ESCAPE, /> +○ query /);
});

test("an import can be followed and the way back taken", async () => {
  const { press } = await open(APP);
  await press("/views\r\t\r", "not in this tree");
  await press("jj\r", /> +○ query /);
  await press("\t", /> +6 app\.views/);
  await press("b", /> +6 from app\.db import query/);
  await press("b", />▸ app|>▾ app/);
  await press("b", "nowhere to go back");
});

test("switching strategy shows what changes", async () => {
  const { frame, press } = await open(APP);
  await press("s", "expanding: 1 change in 1 module");
  await press("n", /> +5 import utils/);
  expect(frame()).toMatch(/→ app\/utils\.py.*\n.*was utils\.py/);
  expect(frame()).toMatch(/views +±1/);
  await press("ss", "scoped-path: no import changes");
});

test("? shows the keys until the next key", async () => {
  const { press } = await open(APP);
  await press("?", "switch strategy");
  await press("j", />▸ app/);
});

test("only the visible rows are drawn, and every size is filled exactly", async () => {
  const many = Array.from({ length: 300 }, (_, n) => [`m${String(n).padStart(3, "0")}.py`, "import 模块\n"]);
  const wide = `"""${"説明😀 e\u0301".repeat(40)}"""\nimport m000\n`;
  const { frame, press, resize } = await open({
    ...Object.fromEntries(many),
    "模块.py": wide,
    [`${"長".repeat(40)}.py`]: "",
  });
  expect(frame()).not.toContain("m020");
  await press("Gk", "説明");
  for (const [columns, rows] of [
    [80, 24],
    [41, 9],
    [160, 50],
  ]) {
    await resize(columns, rows);
    const panes = frame().split("\n").slice(1, -1);
    expect(panes.map((line) => stringWidth(line))).toEqual(Array(rows - 2).fill(columns));
    expect(frame()).toMatch(/> {2}模块/);
  }
});

test.skipIf(process.platform === "win32")("control characters never reach the terminal", async () => {
  const { frame, press } = await open({ "a\x1b[2J\t.py": '"""x\\x1b]0;t\x07\u009b\u202e"""\nimport b\n', "b.py": "" });
  expect(frame()).toContain("x\\x1b]0;t\\x07\\x9b\\u202e");
  await press("j", /2 a\\x1b\[2J/);
  await press("/\u009b", "/\\x9b");
  expect(frame().replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
});
