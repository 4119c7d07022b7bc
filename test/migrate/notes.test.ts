import { expect, test } from "vitest";
import { byCause, inReportOrder } from "../../src/migrate/note.js";
import { makeProject, pkgtree } from "../support/project.js";

const note = (kind, file, line, advice, more = {}) => ({ kind, file, line, message: `line ${line}`, advice, ...more });
const causes = (...notes) =>
  byCause(inReportOrder(notes)).map(({ places }) => places.map(({ file, line }) => `${file}:${line}`).join(" "));

test("notes of one kind and advice are one note, with the fields of its first place", () => {
  const [first, second] = [note("script", "a.py", 1, "run it"), note("script", "b.py", 2, "run it")];
  const places = [first, second].map(({ kind, ...place }) => place);
  expect(byCause([first, second])).toEqual([{ ...first, places }]);
});

test("a stated cause joins notes whose advice differs, and is not shown", () => {
  const notes = [note("script", "a.py", 1, "x", { cause: "c" }), note("script", "b.py", 2, "y", { cause: "c" })];
  expect(causes(...notes)).toEqual(["a.py:1 b.py:2"]);
  expect(byCause(notes)[0]).not.toHaveProperty("cause");
});

test("a table of names in one file is one note, and other causes stay apart", () => {
  expect(
    causes(
      note("likely-string", "table.py", 1, "x"),
      note("likely-string", "table.py", 2, "y"),
      note("likely-string", "other.py", 3, "z"),
      note("new-cycle", "table.py", 4, "x"),
    ),
  ).toEqual(["table.py:4", "other.py:3", "table.py:1 table.py:2"]);
});

test("mentions in prose are counted in one line, and listed under --verbose and in the JSON", () => {
  const dir = makeProject({
    "p/__init__.py": "",
    "p/util.py": "def go(): pass\n",
    "GUIDE.md": "Call p.util.go first.\n\nThen p.util.go again.\n",
  });
  const migrate = (...flags) => pkgtree(dir, "migrate", "--move", "p.util=app.util", ...flags).stdout;
  expect(migrate()).toMatch(/Needs a look +nothing\n.*\n2 mentions in prose, in 1 file, left as written/s);
  expect(migrate()).not.toContain("GUIDE.md");
  expect(migrate("--verbose")).toMatch(/GUIDE.md:1 .*\n +GUIDE.md:3 /);
  expect(JSON.parse(migrate("--json"))).toMatchObject({
    summary: { needsALook: 0, mentions: 2 },
    needsALook: [],
    mentions: [{ file: "GUIDE.md", line: 1 }, { line: 3 }],
  });
});
