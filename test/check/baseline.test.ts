import { renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, migrate } from "../../src/index.js";
import { failureOf } from "../support/in-process.js";
import { makeProject, pkgtree, read, snapshot, writeFiles } from "../support/project.js";

const LEGACY = {
  "shop/__init__.py": "",
  "shop/a.py": "import shop.b\nimport shop.gone\nfrom shop.c import lost\n",
  "shop/b.py": "import shop.a, shop.c\n",
  "shop/c.py": "import shop.b\n\n\ndef old():\n    import shop.retired\n    return shop.retired\n",
};

function accepted(files = LEGACY, baseline = "known.json") {
  const directory = makeProject(files);
  const run = (options = {}) => check({ directory, baseline, ...options });
  const places = () => run().findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`);
  run({ updateBaseline: true });
  return { directory, run, places, edit: (changed) => writeFiles(directory, changed) };
}

test("today's findings are accepted, and only a new one fails", () => {
  const dir = makeProject(LEGACY);
  expect(pkgtree(dir, "check", "--baseline", "ci/known.json", "--update-baseline")).toMatchObject({
    status: 0,
    stdout: "No new problems in 4 files.\nThe baseline ci/known.json now accepts 4 findings.\n",
  });
  expect(read(dir, "ci/known.json")).toBe(`{
  "pkgtree-baseline": 1,
  "findings": [
    {"file":"shop/a.py","rule":"missing-name","severity":"error","about":["shop.c:lost"]},
    {"file":"shop/a.py","rule":"unresolved-import","severity":"error","about":["shop.gone"]},
    {"file":"shop/c.py","rule":"unresolved-import","severity":"error","about":["shop.retired"]},
    {"rule":"import-cycle","severity":"warning","about":["shop/a.py","shop/b.py","shop/c.py"]}
  ]
}
`);
  writeFiles(dir, { "shop/d.py": "import shop.gone\n", "pkgtree.toml": 'baseline = "ci/known.json"' });
  const { status, stdout } = pkgtree(dir, "check");
  expect([status, stdout.match(/^shop.*?: |.*new error.*/gm)]).toEqual([
    1,
    ["shop/d.py:1: ", "1 new error in 5 files."],
  ]);
});

test("entries survive shifted lines and another spelling, and each accepts one finding", () => {
  const { edit, places } = accepted();
  edit({ "shop/a.py": '"""Moved down."""\n\nfrom .c import lost\nimport shop.b\nfrom .gone import x\n' });
  expect(places()).toEqual([]);
  edit({ "shop/a.py": `${LEGACY["shop/a.py"]}import shop.gone\n` });
  expect(places()).toEqual(["shop/a.py:4 unresolved-import"]);
});

test("a tangle may shrink, and may not grow", () => {
  const { edit, places } = accepted();
  edit({ "shop/b.py": "import shop.a\n" });
  expect(places()).toEqual([]);
  edit({ "shop/b.py": "import shop.a, shop.d\n", "shop/d.py": "import shop.b\n" });
  expect(places()).toEqual(["shop/a.py:1 import-cycle"]);
});

test("a warning that turns into an error is new", () => {
  const { edit, places } = accepted({ "p/__init__.py": "if TYPE_CHECKING:\n    import p.gone\n" });
  edit({ "p/__init__.py": "import p.gone\n" });
  expect(places()).toEqual(["p/__init__.py:1 unresolved-import"]);
});

test("an update drops what is fixed, and keeps what the run left out", () => {
  const { edit, run } = accepted();
  edit({ "shop/a.py": "import shop.b\n" });
  expect(run().baseline).toMatchObject({ accepted: 2, fixed: 2 });
  run({ updateBaseline: true, select: ["missing-name"] });
  run({ updateBaseline: true, paths: ["shop/b.py"] });
  expect(run()).toMatchObject({ findings: [], baseline: { accepted: 2, fixed: 1 } });
});

test.each([
  ["notes.txt", "Dear all", "is not a baseline"],
  ["next.json", '{"pkgtree-baseline": 2}', "version 2"],
  ["torn.json", '{"pkgtree-baseline": 1, "findings": [\n<<<<<<< HEAD\n', "merge conflict"],
  ["odd.json", '{"pkgtree-baseline": 1, "findings": [{"rule": 3}]}', "finding number 1"],
])("%s is refused and not overwritten", (baseline, text, cause) => {
  const directory = makeProject({ ...LEGACY, [baseline]: text });
  expect(failureOf(() => check({ directory, baseline, updateBaseline: true }))).toMatchObject({
    exitCode: 2,
    message: expect.stringContaining(cause),
  });
  expect(read(directory, baseline)).toBe(text);
});

test("a baseline that is missing or not named is bad input", () => {
  const directory = makeProject(LEGACY);
  expect(failureOf(() => check({ directory, baseline: "b.json" })).hint).toContain("--update-baseline");
  expect(failureOf(() => check({ directory, updateBaseline: true })).hint).toContain("--baseline FILE");
});

describe("migrate keeps it current", () => {
  const CONTRACT = '[[contracts]]\nname = "Apart"\ntype = "independence"\nmodules = ["shop.a", "shop.c"]\n';

  test.each([
    [["shop=acme.store"]],
    [["shop.a=shop.parts.first", "shop.c=shop.parts.last"]],
    [["shop.b=middle"]],
    [["shop.c:old=shop.attic"]],
  ])("across %j", async (moves) => {
    const { directory, run } = accepted({ ...LEGACY, "pkgtree.toml": CONTRACT }, "ci/accepted");
    const { baseline } = run();
    await migrate({ directory, moves, write: true });
    expect(run()).toMatchObject({ findings: [], baseline });
  });

  test("when a move is followed, once", async () => {
    const { directory, run } = accepted();
    renameSync(join(directory, "shop/c.py"), join(directory, "shop/last.py"));
    await migrate({ directory, moves: ["shop.c=shop.last"], follow: true, write: true });
    expect(run()).toMatchObject({ findings: [], baseline: { accepted: 4, fixed: 0 } });
    const followed = snapshot(directory);
    await migrate({ directory, moves: ["shop.c=shop.last"], follow: true, write: true });
    expect(snapshot(directory)).toEqual(followed);
  });

  test("and does not accept what was new before", async () => {
    const { directory, edit, places } = accepted();
    edit({ "shop/b.py": "import shop.a, shop.c, shop.gone\n" });
    await migrate({ directory, moves: ["shop=store"], write: true });
    expect(places()).toEqual(["store/b.py:1 unresolved-import"]);
  });
});
