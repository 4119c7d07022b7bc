import { expect, test } from "vitest";
import { ask, open, place, places } from "../support/in-process.js";

const HEAD = "import os, site, sys\nfrom os.path import dirname, join\nfrom pathlib import Path\n";
const LIBS = { "lib/one.py": "", "other/one.py": "" };
const withEdit = (edit) => open({ ...LIBS, "bin/tool.py": `${HEAD}${edit}\nimport one\n` });

test.each([
  'sys.path.insert(0, os.path.join(os.path.dirname(__file__), os.pardir, "lib"))',
  'sys.path.append(join(dirname(dirname(os.path.abspath(__file__))), "lib"))',
  'sys.path += [str(Path(__file__).resolve().parents[1] / "lib")]',
  'sys.path[:0] = [dirname(__file__) + "/../lib"]',
  'TOP = Path(__file__).parent.parent\nsys.path = [f"{TOP}/lib"] + sys.path',
  'site.addsitedir("%s/../lib" % dirname(__file__))',
  'for name in ("other", "lib"):\n    sys.path.insert(0, join(dirname(__file__), "..", name))',
  'def add(name):\n    sys.path.append(join(dirname(__file__), "..", name))\nadd("lib")',
  'def add():\n    sys.path.append(join(dirname(__file__), "../lib"))\n@mark\nclass Setup:\n    add()',
  'for p in sys.path: print(",".join(sys.path), sys.path[0])\nP = sys.path\nclass A:\n    P.append(dirname(__file__) + "/../lib")',
  'A = join(dirname(__file__), "../other")\nsys.path.extend([A, A + "/../lib"])\nsys.path.remove(A)',
])("%j is evaluated", (edit) => {
  expect(ask(withEdit(edit), "one", { from: "bin/tool.py" })).toMatchObject({ file: "lib/one.py", warnings: [] });
});

test.each([
  ['sys.path.append(os.environ["LIB"])', "not-found", "cannot be evaluated"],
  ['sys.path.append(Path(__file__).parent.parent / "lib")', "not-found", "it needs a str"],
  ['sys.path.append("../lib")', "found", "depends on the working folder"],
])("%j is reported with its line", (edit, status, message) => {
  expect(ask(withEdit(edit), "one", { from: "bin/tool.py" })).toMatchObject({
    status,
    warnings: [{ file: "bin/tool.py", line: 4, message: expect.stringContaining(message) }],
  });
});

test("a variable that a branch may change is not guessed", () => {
  const edit = 'D = "../lib"\nif os.getenv("X"):\n    D = "../other"\nsys.path.append(join(dirname(__file__), D))';
  expect(ask(withEdit(edit), "one", { from: "bin/tool.py" })).toMatchObject({
    status: "not-found",
    warnings: [{ line: 7 }],
  });
});

test("an edit holds from its line on, and one in a function only there", () => {
  const main =
    'import one\ndef f():\n    sys.path.append("other")\n    import one\nsys.path.append("lib")\nimport one\n';
  const project = open({ ...LIBS, "main.py": `import sys\n${main}` });
  expect(places(project, "main.py").slice(1)).toEqual(["not-found", "other/one.py", "lib/one.py"]);
});

test("edits reach a file from conftest.py, from its packages, from its imports and from --via", () => {
  const edit = `${HEAD}sys.path.append(join(dirname(__file__), "..", "lib"))\n`;
  const project = open({
    ...LIBS,
    "tests/conftest.py": edit,
    "tests/unit/test_one.py": "import one\n",
    "pkg/__init__.py": edit,
    "pkg/m.py": "import one\n",
    "user.py": "import pkg\nimport one\n",
    "plain.py": "import one\n",
  });
  for (const file of ["tests/unit/test_one.py", "pkg/m.py", "user.py"]) expect(place(project, file)).toBe("lib/one.py");
  expect(place(project, "plain.py")).toBe("not-found");
  expect(place(project, "plain.py", { via: ["pkg"] })).toBe("lib/one.py");
});

test.each([
  "from pkgutil import extend_path\n__path__ = extend_path(__path__, __name__)",
  '__import__("pkg_resources").declare_namespace(__name__)',
  'import os\n__path__.append(os.path.join(__path__[0], "../../b/org"))',
])("%j spreads a package over two folders", (init) => {
  const files = { "a/org/__init__.py": init, "b/org/__init__.py": "", "b/org/far.py": "" };
  expect(place(open(files, { roots: ["a", "b"] }), "org.far")).toBe("b/org/far.py");
  expect(place(open({ ...files, "a/org/__init__.py": "" }, { roots: ["a", "b"] }), "org.far")).toBe("not-found");
});
