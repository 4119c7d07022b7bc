import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import * as api from "../../src/index.js";
import { UNFINISHED } from "../../src/transaction/store-layout.js";
import { makeProject, pkgtree, read, snapshot } from "../support/project.js";

const FILES = {
  "app/__init__.py": "",
  "app/cli.py": "import util\nfrom app import nothing\n",
  "util.py": "def go(): pass\n",
};

test("each query returns what its command prints as JSON", () => {
  const directory = makeProject(FILES);
  const options = { directory, python: "none" };
  const printed = (...args) => JSON.parse(pkgtree(directory, ...args, "--json").stdout);
  expect(printed("tree", "app").tree).toEqual(api.tree({ ...options, package: "app" }));
  expect(printed("resolve", "app/cli.py").results).toEqual(api.resolve("app/cli.py", options));
  expect(printed("resolve", "app.cli", "--loads")).toEqual({ schema: 1, ...api.loads("app.cli", options) });
  expect(printed("check")).toEqual({ schema: 1, ...api.check(options) });
  expect(printed("graph")).toEqual({ schema: 1, ...api.graph(options) });
  expect(printed("why", "app.cli", "util").chain).toEqual(api.why("app.cli", "util", options));
  expect(api.resolve("from util import go", options)).toMatchObject([{ definition: { file: "util.py", line: 1 } }]);
});

test("plan gives the layout that the command prints", () => {
  const directory = fileURLToPath(new URL("../../fixtures/stockroom", import.meta.url));
  const { layout } = api.plan({ directory, python: "none" });
  expect(layout).toContain("[packages]");
  expect(layout).toBe(pkgtree(directory, "plan").stdout);
});

test("migrate previews, writes and undoes", async () => {
  const directory = makeProject(FILES);
  const before = snapshot(directory);
  const options = { directory, moves: [{ from: "util", to: "app.util" }], shims: true };

  const preview = await api.migrate({ ...options, diff: true });
  expect(preview).toMatchObject({ written: false, summary: { movedFiles: 1, imports: 1 } });
  expect(Buffer.from(preview.patch).toString()).toContain("+from app import util\n");
  expect(snapshot(directory)).toEqual(before);

  await api.migrate({ ...options, write: true });
  expect(read(directory, "app/util.py")).toBe(FILES["util.py"]);
  expect(await api.removeShims({ directory })).toMatchObject([{ file: "util.py", newName: "app.util" }]);
  await api.undo({ directory });
  await api.undo({ directory });
  expect(snapshot(directory)).toEqual(before);
});

test("bad input is a PkgtreeError with the command's exit code", async () => {
  const directory = makeProject(FILES);
  expect(() => api.tree({ directory, strategy: "sideways" })).toThrow(api.PkgtreeError);
  await expect(api.migrate({ directory, moves: ["utl=x"] })).rejects.toMatchObject({
    exitCode: 2,
    hint: "Did you mean util?",
  });
});

test("an unfinished migration is a warning to a query, and stops another migration", async () => {
  const warnings = [];
  const directory = makeProject({ ...FILES, [UNFINISHED]: '{"title": "2 moves"' });
  api.graph({ directory, onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining("(2 moves) has not finished")]);
  await expect(api.migrate({ directory, moves: ["util=x"] })).rejects.toMatchObject({ exitCode: 1 });
});
