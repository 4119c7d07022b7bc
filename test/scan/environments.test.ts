import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { openProject } from "../../src/scan/project.js";
import { ask, open, place, SITE, VENV } from "../support/in-process.js";
import { makeProject, run, writeFiles } from "../support/project.js";

test("a virtual environment leads to the standard library of its interpreter", () => {
  const project = open({
    ...VENV,
    ".venv/pyvenv.cfg": "home = ../base/bin\nversion = 3.11.7\n",
    "base/lib/python3.11/os.py": "",
    "base/lib/python3.11/json/__init__.py": "",
    "base/lib/python3.11/site-packages/shared.py": "",
    [`${SITE}/json.py`]: "",
    [`${SITE}/requests/__init__.py`]: "",
  });
  expect(project.pythonVersion).toBe(311);
  expect(ask(project, "json")).toMatchObject({
    file: "base/lib/python3.11/json/__init__.py",
    origin: "stdlib",
    shadows: [`${SITE}/json.py`],
  });
  expect(ask(project, "requests")).toMatchObject({ file: `${SITE}/requests/__init__.py`, origin: "site-packages" });
  expect(place(project, "shared")).toBe("not-found");
});

test("include-system-site-packages shares the interpreter's packages", () => {
  const project = open({
    ".venv/pyvenv.cfg": "home = ../base/bin\nversion = 3.11.7\ninclude-system-site-packages = true\n",
    "base/lib/python3.11/os.py": "",
    "base/lib/python3.11/site-packages/shared.py": "",
  });
  expect(place(project, "shared")).toBe("base/lib/python3.11/site-packages/shared.py");
});

test("the active conda environment is read, unless the option says none", () => {
  const directory = makeProject({
    "conda/conda-meta/history": "",
    "conda/lib/python3.12/os.py": "",
    "conda/lib/python3.12/site-packages/numpy/__init__.py": "",
  });
  vi.stubEnv("CONDA_PREFIX", join(directory, "conda"));
  expect(openProject({ directory }).pythonVersion).toBe(312);
  expect(place(openProject({ directory }), "numpy")).toBe("conda/lib/python3.12/site-packages/numpy/__init__.py");
  expect(place(openProject({ directory, python: "none" }), "numpy")).toBe("not-found");
});

test("a Windows installation is read on any system, and takes only its own extensions", () => {
  const names = ["python.exe", "python310.dll", "Lib/os.py", "DLLs/_ssl.pyd"];
  const installed = ["fast.cp310-win_amd64.pyd", "unix.cpython-310-x86_64-linux-gnu.so"];
  const files = [...names, ...installed.map((name) => `Lib/site-packages/${name}`)].map((name) => [`win/${name}`, ""]);
  const project = open(Object.fromEntries(files), { python: "win\\python.exe" });
  expect(project.environment).toMatchObject({ version: 310, isWindows: true });
  expect(place(project, "_ssl")).toBe("win/DLLs/_ssl.pyd");
  expect(place(project, "fast")).toBe("win/Lib/site-packages/fast.cp310-win_amd64.pyd");
  expect(place(project, "unix")).toBe("not-found");
});

test(".pth files add folders in the order of their names", () => {
  const project = open({
    ...VENV,
    [`${SITE}/b.pth`]: "../../../../second\n",
    [`${SITE}/a.pth`]: "# ../../../../second\r\nimport os\r\n../../../../first\r\n",
    "first/audit.py": "",
    "second/audit.py": "",
  });
  const { file, shadows, searched } = ask(project, "audit");
  expect([file, ...shadows]).toEqual(["first/audit.py", "second/audit.py"]);
  expect(searched.at(-1).why).toEqual({ kind: "pth-file", file: `${SITE}/a.pth` });
});

test.each([
  ["__editable___shop_finder", (path) => `MAPPING: dict[str, str] = {'shop': '${path}'}\n`],
  ["_editable_impl_shop", (path) => `F.install()\nF.map_module('shop', '${path}/__init__.py')\n`],
])("the editable install behind %s is followed", (finder, code) => {
  const directory = makeProject({ ...VENV, "code/shop/__init__.py": "", "code/shop/cart.py": "" });
  writeFiles(directory, {
    [`${SITE}/shop.pth`]: `import ${finder}\n`,
    [`${SITE}/${finder}.py`]: code(join(directory, "code/shop")),
  });
  expect(place(openProject({ directory }), "shop.cart")).toBe("code/shop/cart.py");
});

test.each([
  ["2.7", "ConfigParser", "configparser"],
  ["3.10", "distutils", "tomllib"],
  ["3.13", "tomllib", "cgi"],
])("Python %s has %s and lacks %s", (pythonVersion, present, absent) => {
  const project = open({}, { pythonVersion });
  expect([place(project, present), place(project, absent)]).toEqual(["stdlib", "not-found"]);
});

test("a real interpreter, read as files, gives the answers that it gives itself", () => {
  const directory = makeProject({ "random.py": "", "sys.py": "", "os.py": "", "email/notes.txt": "" });
  const names = ["random", "json.decoder", "email.utils", "xml.dom.minidom", "sys", "os"];
  const program = `import importlib.util, json, os, sys
print(json.dumps([sys.executable] + [os.path.realpath(importlib.util.find_spec(n).origin) for n in sys.argv[1:]]))`;
  const [python, ...origins] = JSON.parse(
    run("python3", ["-S", "-c", program, ...names.slice(0, 4)], directory).stdout,
  );
  const project = openProject({ directory, python });
  const results = names.map((name) => ask(project, name));
  expect(results.slice(0, 4).map(({ file }) => realpathSync(resolve(directory, file)))).toEqual(origins);
  expect(results.slice(4).map(({ origin }) => origin)).toEqual(["stdlib", "stdlib"]);
});
