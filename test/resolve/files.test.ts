import { strToU8, zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { ask, open, place, SITE, VENV } from "../support/in-process.js";

const FORMS = ["m/__init__.py", "m.cpython-311-x86_64-linux-gnu.so", "m.py", "m.pyc", "m.pyx", "m.pyi"];

test.each(FORMS)("%s wins over the forms after it", (winner) => {
  const files = FORMS.slice(FORMS.indexOf(winner)).map((file) => [file, ""]);
  expect(place(open(Object.fromEntries(files)), "m")).toBe(winner);
});

test("a stub and a bare folder yield to a module later on the path", () => {
  const project = open({ "a/m.pyi": "", "a/n/x.py": "", "b/m.py": "", "b/n.py": "" }, { roots: ["a", "b"] });
  expect([place(project, "m"), place(project, "n")]).toEqual(["b/m.py", "b/n.py"]);
});

test("an extension built for another Python is passed over, and the trace says so", () => {
  const { status, searched } = ask(open({ ...VENV, "m.cpython-39-x86_64-linux-gnu.so": "" }), "m");
  expect([status, searched[0].outcome]).toEqual(["not-found", "other-python"]);
});

test("cached bytecode is not a module", () => {
  expect(place(open({ "__pycache__/m.cpython-311.pyc": "" }), "m")).toBe("not-found");
});

test("zip files are searched from sys.path and from .pth files", () => {
  const archive = Buffer.from(
    zipSync({ "z/__init__.py": strToU8("from .a import f\n"), "z/a.py": strToU8("\nf = 1") }),
  );
  const edited = open({ "deps.zip": archive, "main.py": 'import sys\nsys.path.append("deps.zip")\n' });
  expect(ask(edited, "from z import f", { from: "main.py" })).toMatchObject({
    file: "deps.zip/z/__init__.py",
    definition: { file: "deps.zip/z/a.py", line: 2 },
  });
  const installed = open({ ...VENV, [`${SITE}/z.egg`]: archive, [`${SITE}/easy-install.pth`]: "./z.egg\n" });
  expect(place(installed, "z.a")).toBe(`${SITE}/z.egg/z/a.py`);
});

test("a damaged zip file is a miss, not a crash", () => {
  const project = open({ "deps.zip": "PK\x03\x04 cut short", "main.py": 'import sys\nsys.path.append("deps.zip")\n' });
  expect(place(project, "z", { from: "main.py" })).toBe("not-found");
});

test("one lookup reads only the folders and files on its way", () => {
  const project = open({
    "app/__init__.py": "",
    "app/views.py": "from app.db import connect\n",
    "app/unrelated.py": "",
    "app/db/__init__.py": "from .core import connect\n",
    "app/db/core.py": "import other.deep\ndef connect(): pass\n",
    "app/web/__init__.py": "",
    "other/deep/__init__.py": "",
  });
  const [list, read] = ["list", "read"].map((method) => vi.spyOn(project.tree, method));
  const touched = (spy) => [...new Set(spy.mock.calls.flat())].sort();
  expect(ask(project, "app/views.py:1").definition).toEqual({ file: "app/db/core.py", line: 2 });
  expect(touched(list)).toEqual(["", "app", "app/db"]);
  expect(touched(read)).toEqual(["app/__init__.py", "app/db/__init__.py", "app/db/core.py", "app/views.py"]);
});
