// The built command line, with Windows' paths and disk played by support/as-windows.cjs.
import { chmodSync, cpSync, existsSync, readlinkSync, renameSync, statSync, symlinkSync } from "node:fs";
import { join, win32 } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { commitAll } from "./support/git.js";
import { BIN, makeProject, pkgtree, read, run, snapshot, writeFiles } from "./support/project.js";

const PRELOAD = fileURLToPath(new URL("support/as-windows.cjs", import.meta.url));
const SHARE = "\\\\server\\share";

const from = (drive: string, env = {}) => {
  const all = { AS_WINDOWS_FROM: drive, ...env };
  return (dir: string, ...args: string[]) => run(process.execPath, ["-r", PRELOAD, BIN, ...args], dir, all);
};
const windows = from("C:\\");

describe.skipIf(process.platform === "win32")("as on Windows", () => {
  test.for(["C:\\", "c:\\", SHARE])("a project on %s migrates as on Linux, and is undone", (drive) => {
    const [dir, onLinux] = [makeProject(), makeProject()];
    for (const each of [dir, onLinux]) {
      cpSync(fileURLToPath(new URL("../fixtures/stockroom", import.meta.url)), each, { recursive: true });
    }
    const before = snapshot(dir);
    const args = ["migrate", "--layout", ".\\layout.toml", "--write"];
    expect(from(drive)(dir, ...args)).toEqual(pkgtree(onLinux, ...args));
    expect(snapshot(dir)).toEqual(snapshot(onLinux));
    expect(from(drive)(dir, "migrate", "--undo").status).toBe(0);
    expect(snapshot(dir)).toEqual(before);
  });

  test("a path may have a drive letter in either case, and backslashes", () => {
    const dir = makeProject({ "lib/a.py": "", "main.py": "import lib.a\n" });
    const move = `${win32.join("c:", dir, "lib/a.py")}=${win32.join("C:", dir, "lib/b.py")}`;
    expect(windows(dir, "migrate", "--move", move).stdout).toContain("+import lib.b");
  });

  test("a project opens on a drive that cannot resolve links", () => {
    const dir = makeProject({ "a.py": "" });
    expect(windows(dir, "-C", win32.join("R:", dir), "resolve", "a")).toMatchObject({ status: 0, stderr: "" });
  });

  test("an edit of sys.path is followed on a share", () => {
    const edit = 'sys.path.insert(0, os.path.abspath(os.path.join(os.path.dirname(__file__), "..", "lib")))';
    const dir = makeProject({ "lib/a.py": "", "bin/run.py": `import os, sys\n${edit}\nimport a\n` });
    expect(from(SHARE)(dir, "resolve", "bin/run.py:3").stdout).toContain("lib/a.py");
  });

  test.for(["D:\\", "\\\\server\\tools"])("an environment on %s is read from a share", (drive) => {
    const dir = makeProject({ "../env/pyvenv.cfg": "version = 3.12.1\r\n", "../env/Lib/site-packages/dep.py": "" });
    const environment = win32.join(drive, dir, "../env");
    const { stdout } = from(SHARE, { VIRTUAL_ENV: environment })(dir, "resolve", "dep");
    expect(stdout).toContain(`${environment.replaceAll("\\", "/")}/Lib/site-packages/dep.py`);
  });

  test("a folder on the import path may be written in another case", () => {
    const dir = makeProject({
      "Src/a.py": "",
      "Lib2/b.py": "",
      "main.py": 'import sys\nsys.path.append("lib2")\nimport a, b\n',
    });
    const { stdout } = windows(dir, "--root", "src", "--root", ".", "resolve", "main.py:3", "--json");
    expect(JSON.parse(stdout).results.map(({ file }: { file: string }) => file)).toEqual(["Src/a.py", "Lib2/b.py"]);
  });

  test("PYTHONPATH in .env may name a drive", () => {
    const dir = makeProject({ "one/a.py": "", "two/b.py": "" });
    writeFiles(dir, { ".env": `PYTHONPATH="${win32.join("D:", dir, "one")};two"\n` });
    expect(from("D:\\")(dir, "resolve", "a", "b").status).toBe(0);
  });

  test("a project that is a package is known by its folder's name", () => {
    const dir = join(makeProject({ "shop/__init__.py": "", "shop/a.py": "import shop.b\n" }), "shop");
    const args = ["-C", ".", "--root", ".", "resolve", "a.py"];
    expect(windows(dir, ...args)).toEqual(pkgtree(dir, ...args));
  });

  test("links to a file and to a folder follow a move, and are put back", () => {
    const dir = makeProject({ "lib/__init__.py": "", "lib/a.py": "", "docs/index.md": "" });
    symlinkSync("../lib/a.py", join(dir, "docs/file"));
    symlinkSync("../lib", join(dir, "docs/folder"));
    const before = snapshot(dir);
    expect(windows(dir, "migrate", "--move", "lib=app.lib", "--write")).toMatchObject({ status: 0, stderr: "" });
    const targets = ["file", "folder"].map((name) => readlinkSync(join(dir, "docs", name)));
    expect(targets).toEqual(["../app/lib/a.py", "../app/lib"]);
    expect(windows(dir, "migrate", "--undo")).toMatchObject({ status: 0, stderr: "" });
    expect(snapshot(dir)).toEqual(before);
  });

  test("undo replaces a file that has become read-only", () => {
    const dir = makeProject({ "a.py": "", "main.py": "import a\n" });
    windows(dir, "migrate", "--move", "a=b", "--write");
    chmodSync(join(dir, "main.py"), 0o444);
    expect(windows(dir, "migrate", "--undo").status).toBe(0);
    expect(read(dir, "main.py")).toBe("import a\n");
  });

  test("a migration can be undone from WSL, with folders that can be entered", () => {
    const dir = makeProject({ "lib/__init__.py": "" });
    windows(dir, "migrate", "--move", "lib=app", "--write");
    expect(pkgtree(dir, "migrate", "--undo").status).toBe(0);
    expect(statSync(join(dir, "lib")).mode & 0o777).toBe(0o755);
  });

  test("--since runs no git.exe that the project holds", () => {
    const dir = makeProject({ "a.py": "X = 1\n", "main.py": "import a\n", "git.exe": "#!/bin/sh\n: > ran\n" });
    chmodSync(join(dir, "git.exe"), 0o755);
    commitAll(dir);
    renameSync(join(dir, "a.py"), join(dir, "b.py"));
    expect(windows(dir, "migrate", "--follow", "--since", "HEAD").stdout).toContain("+import b");
    expect(existsSync(join(dir, "ran"))).toBe(false);
  });
});
