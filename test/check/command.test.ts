import { expect, test } from "vitest";
import { failureOf, findings } from "../support/in-process.js";
import { makeProject, pkgtree } from "../support/project.js";

const CYCLE = { "p/__init__.py": "", "p/a.py": "import p.b\n", "p/b.py": "import p.a\n" };
const FAULTY = { ...CYCLE, "main.py": "import p.gone\nimport requests\n" };
const rules = (files, options) => findings(files, options).map(({ rule }) => rule);

test("each finding has a place and a fix, and an error exits with 1", () => {
  expect(pkgtree(makeProject(FAULTY), "check")).toMatchObject({
    status: 1,
    stdout: `main.py:1: error: no module named 'p.gone' [unresolved-import]
  fix: Correct the name, or remove the import.
p/a.py:1: warning: 2 modules import each other as they load [import-cycle]
    p/a.py:1  import p.b
    p/b.py:1  import p.a
  fix: It works for now. Move one of these imports into the function that needs it, or under if TYPE_CHECKING.

1 error and 1 warning in 4 files.
Taken to be installed, since there is no environment to look in (--python): requests.
`,
  });
});

test("warnings fail only with --strict", () => {
  const dir = makeProject(CYCLE);
  const { status, stdout } = pkgtree(dir, "check", "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { schema: 1, summary: { files: 3, errors: 0, warnings: 1 } }]);
  expect(pkgtree(dir, "check", "--strict").status).toBe(1);
});

test("rules and paths narrow the report", () => {
  expect(rules(FAULTY, { select: ["import-cycle,old-name"] })).toEqual(["import-cycle"]);
  expect(rules(FAULTY, { ignore: ["import-cycle"] })).toEqual(["unresolved-import"]);
  expect(rules(FAULTY, { paths: ["p/b.py"] })).toEqual(["import-cycle"]);
});

test("selecting a rule outweighs ignoring it in the settings", () => {
  const files = { ...FAULTY, "pkgtree.toml": 'ignore = ["import-cycle"]' };
  expect(rules(files)).toEqual(["unresolved-import"]);
  expect(rules(files, { select: ["import-cycle"] })).toEqual(["import-cycle"]);
});

test("an unknown rule or path is bad input", () => {
  expect(failureOf(() => rules({ "pkgtree.toml": '\nignore = ["cycles"]' }))).toEqual({
    exitCode: 2,
    message: 'pkgtree.toml:2: ignore: there is no rule "cycles"',
    hint: "Did you mean import-cycle?",
  });
  expect(failureOf(() => rules(CYCLE, { paths: ["gone"] })).message).toContain("there is no file or folder gone");
});
