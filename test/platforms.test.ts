// Where Windows and macOS differ, as Node's documentation describes it. Linux plays their part.
import { existsSync, lstatSync, renameSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { DiskTree } from "../src/scan/disk-tree.js";
import { explain } from "../src/transaction/disk.js";
import { currentPlace, isAlive } from "../src/transaction/lock-holder.js";
import { whenClosed } from "../src/transaction/on-windows.js";
import { whyForbidden } from "../src/transaction/safe-paths.js";
import { runVerify } from "../src/transaction/verify.js";
import { shellWord } from "../src/wording.js";
import { commitAll } from "./support/git.js";
import { makeProject, pkgtree, snapshot, writeFiles } from "./support/project.js";
import { systemError } from "./transaction/file-systems.js";

const { spawnSync } = vi.hoisted(() => ({ spawnSync: vi.fn() }));
vi.mock("node:child_process", async (original) => {
  const real = await original<typeof import("node:child_process")>();
  spawnSync.mockImplementation(real.spawnSync);
  return { ...real, spawnSync };
});

function becomeWindows() {
  const { platform } = process;
  Object.defineProperty(process, "platform", { value: "win32" });
  onTestFinished(() => void Object.defineProperty(process, "platform", { value: platform }));
}

describe("on Windows", () => {
  test("a rename waits for a file that is open for a moment, and for nothing else", () => {
    becomeWindows();
    const failures = ["EPERM", "EBUSY"];
    const rename = vi.fn(() => {
      if (failures.length > 0) throw systemError(failures.pop() as string);
    });
    whenClosed(rename);
    expect(rename).toHaveBeenCalledTimes(3);
    failures.push("ENOENT");
    expect(() => whenClosed(rename)).toThrow("ENOENT");
  });

  test("an interrupted --verify ends the shell's whole tree", async () => {
    const controller = new AbortController();
    const verifying = runVerify(makeProject(), "exec sleep 60", { signal: controller.signal });
    becomeWindows();
    controller.abort();
    await expect(verifying).rejects.toThrow("Interrupted");
    const flags = ["/pid", expect.any(String), "/t", "/f"];
    expect(spawnSync).toHaveBeenCalledWith(expect.stringMatching(/taskkill\.exe$/), flags, expect.anything());
  });

  test("a silent lock is dead, though its pid is in use", () => {
    const dir = makeProject({ lock: "" });
    const holder = { pid: process.pid, started: "0", place: currentPlace(), store: String(lstatSync(dir).ino) };
    const lives = () => isAlive(holder, lstatSync(join(dir, "lock")), lstatSync(dir));
    expect(lives()).toBe(true);
    utimesSync(join(dir, "lock"), 0, 0);
    expect(lives()).toBe(false);
  });

  test("no file is named after a device", () => {
    expect(whyForbidden("app/aux.py")).toBeUndefined();
    becomeWindows();
    expect(["app/aux.py", "CON/a.py", "app/auxiliary.py"].map((path) => Boolean(whyForbidden(path)))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test("a link that may not be made names Developer Mode", () => {
    becomeWindows();
    expect(explain(Object.assign(systemError("EPERM"), { syscall: "symlink" })).hint).toContain("Developer Mode");
    expect(explain(systemError("EPERM")).hint).toContain("Close any program");
  });

  test("a suggested command is quoted so that each word arrives whole", () => {
    becomeWindows();
    expect(["C:\\app\\", "my app\\", "@app", 'a"b'].map(shellWord)).toEqual([
      "C:\\app\\",
      '"my app\\\\"',
      '"@app"',
      '"a""b"',
    ]);
  });

  test("--since knows a folder of data that a checkout gave CRLF", () => {
    const dir = makeProject({ "app/__init__.py": "", "app/data/__init__.py": "", "app/data/a.txt": "1\n2\n" });
    writeFiles(dir, { "app/more/__init__.py": "", "app/more/b.txt": "3\n", "main.py": "import app.data, app.more\n" });
    commitAll(dir);
    for (const folder of ["data", "more"]) rmSync(join(dir, "app", folder), { recursive: true });
    writeFiles(dir, { "one/__init__.py": "", "one/a.txt": "1\r\n2\r\n", "two/__init__.py": "", "two/b.txt": "3\r\n" });
    expect(pkgtree(dir, "migrate", "--follow", "--since", "HEAD").stdout).toContain("+import one, two");
  });

  test("a folder that is only named like an archive is listed as a folder", () => {
    const dir = makeProject({ "a.zip": zipSync({ "lib/m.py": strToU8("") }), "b.egg/m.py": "" });
    becomeWindows();
    const tree = new DiskTree(dir);
    expect([...(tree.list("a.zip/lib")?.entries.keys() ?? [])]).toEqual(["m.py"]);
    expect([tree.list("b.egg/missing"), tree.unreadable.size]).toEqual([undefined, 0]);
  });

  test("a layout that PowerShell redirected, as UTF-16, is read", () => {
    const layout = Buffer.from('\ufeff[packages]\r\napp = ["a"]\r\n', "utf16le");
    const dir = makeProject({ "a.py": "", "layout.toml": layout });
    expect(pkgtree(dir, "migrate", "--layout", ".\\layout.toml").stdout).toContain("app/a.py");
  });
});

describe("on macOS", () => {
  test("a path through another name of the project, as /tmp is for /private/tmp, is inside it", () => {
    const dir = makeProject({ "lib/a.py": "", "main.py": "import a\n" });
    const alias = join(dir, "../alias");
    symlinkSync(dir, alias);
    symlinkSync(join(alias, "main.py"), join(dir, "run"));
    const flags = ["-C", alias, "--root", alias, "--root", join(alias, "lib")];
    const { output } = pkgtree(dir, ...flags, "migrate", "--move", `${alias}/lib/a.py=${alias}/lib/b.py`);
    expect(output).toContain("lib/a.py -> lib/b.py");
    expect(output).not.toContain("a/run");
  });

  test("an environment's library is found in the framework behind its interpreter", () => {
    const framework = "../Python.framework/Versions/3.12";
    const dir = makeProject({
      [`${framework}/bin/python3.12`]: "",
      [`${framework}/lib/python3.12/os.py`]: "",
      [`${framework}/lib/python3.12/site-packages/shared.py`]: "",
      "../local/bin/README": "",
      ".venv/bin/activate": "",
      ".venv/lib/python3.12/site-packages/own.py": "",
    });
    const bin = join(dir, "../local/bin");
    symlinkSync(join(dir, framework, "bin/python3.12"), join(bin, "python3"));
    symlinkSync(join(bin, "python3"), join(dir, ".venv/bin/python3.12"));
    writeFiles(dir, { ".venv/pyvenv.cfg": `home = ${bin}\ninclude-system-site-packages = true\nversion = 3.12.1\n` });
    for (const flags of [[], ["--python", join(bin, "python3")]]) {
      expect(pkgtree(dir, "resolve", "shared", ...flags).stdout).toContain("3.12/site-packages/shared.py");
    }
  });

  test("--since sees no move in a name whose accent the disk stores apart", () => {
    const dir = makeProject({ "caf\u00e9.py": "X = 1\n", "main.py": "import caf\u00e9\n" });
    commitAll(dir);
    renameSync(join(dir, "caf\u00e9.py"), join(dir, "cafe\u0301.py"));
    expect(pkgtree(dir, "migrate", "--follow", "--since", "HEAD").stdout).toContain("No module has moved");
  });

  test("the ._ file that holds a source's attributes on a foreign disk is no source", () => {
    const dir = makeProject({ "a.py": "", "._a.py": Buffer.from("00051607000200004d6163204f532058ff", "hex") });
    expect(JSON.parse(pkgtree(dir, "graph").stdout)).toEqual({ "a.py": [] });
  });

  test("undo removes a new folder that Finder has shown", () => {
    const dir = makeProject({ "a.py": "" });
    const before = snapshot(dir);
    pkgtree(dir, "migrate", "--move", "a=app.a", "--write");
    expect(existsSync(join(dir, "app/a.py"))).toBe(true);
    writeFiles(dir, { "app/.DS_Store": "" });
    pkgtree(dir, "migrate", "--undo");
    expect(snapshot(dir)).toEqual(before);
  });
});
