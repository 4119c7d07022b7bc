import { expect, test } from "vitest";
import { applyEdits, type Edit } from "../../../../src/formats/edit.js";
import { rewriteProse } from "../../../../src/migrate/rewrite/files/rewrite.js";
import { fakeRenames } from "./fake-renames.js";

const TEXT = "Intro.\n\n  >>> import a\n\n  More.\n\n  >>> from b import (c,\n  ...     d)\n  out\n";
const CODE = "import a\nfrom b import (c,\n    d)\n";

function withEdit(edit: Edit): { text: string; lines: number[] } {
  const code = (given: string) => {
    expect(given).toBe(CODE);
    return { edits: [edit], notes: [] };
  };
  const { edits, notes } = rewriteProse("m.py", 1, TEXT, { ...fakeRenames(), code });
  return { text: applyEdits(TEXT, edits), lines: notes.map(({ line }) => line) };
}

test("a statement that spans lines keeps its prompts", () => {
  const { text } = withEdit({ start: 9, end: CODE.length - 1, text: "from x import (c,\n    e\n)\nfrom y import d" });
  expect(text).toContain("  >>> from x import (c,\n  ...     e\n  ... )\n  >>> from y import d\n  out\n");
});

test("a new line goes before the first example, or after the import above it", () => {
  expect(withEdit({ start: 0, end: 0, text: "import z\n" }).text).toContain("  >>> import z\n  >>> import a\n");
  expect(withEdit({ start: 9, end: 9, text: "import z\n" }).text).toContain(
    "  >>> import a\n  >>> import z\n\n  More.",
  );
  expect(withEdit({ start: 8, end: 8, text: "\nimport z" }).text).toContain(
    "  >>> import a\n  >>> import z\n\n  More.",
  );
});

test("no edit swallows the prose between examples", () => {
  expect(withEdit({ start: 0, end: 9, text: "" }).text).toContain("More.");
  expect(withEdit({ start: 0, end: 13, text: "from" })).toEqual({ text: TEXT, lines: [3] });
});

test("notes count lines in the text", () => {
  const { notes } = rewriteProse("m.py", 1, "\n\n>>> 1\n1\n>>> import_module(name)", fakeRenames());
  expect(notes).toMatchObject([{ file: "m.py", line: 5 }]);
});
