import { join } from "node:path";
import { expect, test } from "vitest";
import { plan } from "../migrate/support.js";
import { failureOf, open, place } from "../support/in-process.js";
import { makeProject, pkgtree } from "../support/project.js";

const project = (name, ...needs) => `[project]\nname = "${name}"\ndependencies = ${JSON.stringify(needs)}\n`;
const MEMBERS = {
  "packages/core/pyproject.toml": project("core"),
  "packages/core/src/core/__init__.py": "",
  "packages/core/src/core/util.py": "N = 1\n",
  "packages/core/tests/__init__.py": "",
  "packages/core/tests/helpers.py": "",
  "packages/core/tests/test_util.py": "from tests import helpers\n",
  "packages/api/pyproject.toml": project("api", "core"),
  "packages/api/api/__init__.py": "from core.util import N\n",
  "packages/api/tests/__init__.py": "",
  "packages/api/tests/helpers.py": "",
  "packages/api/tests/test_api.py": "from tests import helpers\n",
};
const UV = { ...MEMBERS, "pyproject.toml": '[tool.uv.workspace]\nmembers = ["packages/*"]\n' };
const movesOf = ({ migration }) => migration.changes.files.map(({ kind, path, to }) => to ?? `${kind} ${path}`).sort();

test.each([
  ["uv", UV],
  ["no", MEMBERS],
])("with %s workspace settings, what each member installs is a root", (_, files) => {
  expect(open(files).roots).toEqual(["", "packages/api", "packages/core/src"]);
  expect(plan(files, ["core.util=core.base"]).text("packages/api/api/__init__.py")).toBe("from core.base import N\n");
});

test("samples, excluded and ignored folders and other repositories are members only if declared", () => {
  const others = ["examples/a", "old/b", "scratch/c", "clone", "skipped"].flatMap((folder) => [
    [`${folder}/pyproject.toml`, project("x")],
    [`${folder}/x.py`, ""],
  ]);
  const files = { ...Object.fromEntries(others), ".gitignore": "scratch/\n", "clone/.git/HEAD": "" };
  const roots = (members) =>
    open(
      { ...files, "pyproject.toml": `[tool.uv.workspace]\nmembers = ${members}\nexclude = ["old/*"]\n` },
      { exclude: ["skipped/"] },
    ).roots;
  expect(roots("[]")).toEqual([""]);
  expect(roots('["examples/*", "old/*"]')).toEqual(["", "examples/a"]);
});

test("each member finds its own module of a name that several have", () => {
  const workspace = open(UV);
  for (const member of ["packages/core", "packages/api"]) {
    expect(place(workspace, "tests.helpers", { from: `${member}/tests/helpers.py` })).toBe(
      `${member}/tests/helpers.py`,
    );
  }
  expect(failureOf(() => plan(UV, ["tests.helpers=tests.aids"])).hint).toBe(
    "Name it by its path: packages/api/tests/helpers.py or packages/core/tests/helpers.py.",
  );
  const planned = plan(UV, ["packages/core/tests/helpers.py=tests.aids"]);
  expect(movesOf(planned)).toEqual(["edit packages/core/tests/test_util.py", "packages/core/tests/aids.py"]);
});

test("services with a package of the same name are kept apart", () => {
  const service = (name) => ({
    [`${name}/pyproject.toml`]: project(name),
    [`${name}/app/__init__.py`]: "",
    [`${name}/app/db.py`]: "",
    [`${name}/app/main.py`]: "import app.db\n",
  });
  const files = { ...service("billing"), ...service("mail") };
  const { stdout } = pkgtree(makeProject(files), "graph", "--json");
  for (const name of ["billing", "mail"]) expect(stdout).toContain(`${name}/app/db.py`);
  expect(movesOf(plan(files, ["mail/app/db.py=app.store.db"]))).toEqual([
    "create mail/app/store/__init__.py",
    "edit mail/app/main.py",
    "mail/app/store/db.py",
  ]);
});

test("a move that makes a member import one that it does not depend on is noted", () => {
  const files = { ...UV, "packages/core/src/core/db.py": "from core.util import N\n", "packages/api/api/text.py": "" };
  const atImports = (moves) => plan(files, moves).notes.filter((note) => note.includes(".py:"));
  expect(atImports(["core.util=api.util"])).toEqual(["packages/core/src/core/db.py:1 packaging"]);
  expect(atImports(["api.text=core.text", "core.util=core.base"])).toEqual([]);
});

test("members that are gathered into one package each keep their portion of it", () => {
  expect(movesOf(plan(UV, [], { into: "acme" })).filter((path) => path.endsWith(".py"))).toEqual([
    "packages/api/acme/api/__init__.py",
    "packages/core/src/acme/core/__init__.py",
    "packages/core/src/acme/core/util.py",
  ]);
});

test.each([
  [UV, "packages/core/src/core/util.py"],
  [{ ...MEMBERS, ".git/HEAD": "" }, "packages/core/src/core/util.py"],
  [MEMBERS, null],
  [{ ...UV, "packages/api/pyproject.toml": `${project("api")}[tool.pkgtree]\nroots = ["."]\n` }, null],
])("a command in a member's folder takes the workspace around it (%#)", (files, file) => {
  const { stdout } = pkgtree(join(makeProject(files), "packages/api/api"), "resolve", "core.util", "--json");
  expect(JSON.parse(stdout).results[0].file).toBe(file);
});

test.each([
  ["loose", "bases/shop/api", "components/shop/log"],
  ["tdd", "bases/api/src/shop/api", "components/log/src/shop/log"],
])("the bricks of a %s polylith share their namespace", (theme, base, component) => {
  const files = {
    "workspace.toml": `[tool.polylith]\nnamespace = "shop"\n[tool.polylith.structure]\ntheme = "${theme}"\n`,
    [`${base}/__init__.py`]: "from shop.log import core\n",
    [`${component}/__init__.py`]: "",
    [`${component}/core.py`]: "",
  };
  const planned = plan(files, ["shop.log.core=shop.log.write"]);
  expect(movesOf(planned)).toEqual([`${component}/write.py`, `edit ${base}/__init__.py`]);
  expect(movesOf(plan(files, ["shop.log=shop.journal"]))).toContain(`${component.replace(/log$/, "journal")}/core.py`);
  expect([...planned.notes, ...plan(files, ["shop.log=shop.journal"]).notes]).toEqual([]);
  expect(plan(files, ["shop.log.core=shop.text.core"]).notes).toEqual([`${base}/__init__.py:1 packaging`]);
});

test("under --import-mode=importlib a test's own folder does not come first", () => {
  const files = { "util.py": "", "tests/util.py": "", "tests/test_a.py": "import util\n" };
  const ini = "[pytest]\naddopts = -q --import-mode importlib\n";
  expect(place(open(files), "tests/test_a.py")).toBe("tests/util.py");
  expect(place(open({ ...files, "pytest.ini": ini }), "tests/test_a.py")).toBe("util.py");
});
