import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { BIN, ENV, makeProject, pkgtree, read, run } from "../support/project.js";
import { COMMANDS, MOVES, PROJECT } from "./commands.js";

describe("a closed pipe", () => {
  test.each([...COMMANDS, ["--help"], ["migrate", ...MOVES, "--diff"], ["migrate", ...MOVES, "--write"]])(
    "ends %s quietly",
    async (...args) => {
      const child = spawn(process.execPath, [BIN, ...args], { cwd: makeProject(PROJECT), env: ENV });
      child.stdout.destroy();
      let errors = "";
      child.stderr.on("data", (chunk) => {
        errors += chunk;
      });
      expect(await once(child, "close")).toEqual([0, null]);
      expect(errors.replace(/^warning: .* a look.*\n/, "")).toBe("");
    },
  );
});

test.skipIf(!existsSync("/dev/full"))("output to a full disk is an error", () => {
  const { status, stderr } = run(
    "sh",
    ["-c", '"$0" "$1" tree > /dev/full', process.execPath, BIN],
    makeProject(PROJECT),
  );
  expect([status, stderr]).toEqual([2, "error: the output cannot be written: the disk is full\n"]);
});

describe("terminal escapes", () => {
  const EVIL = "\x1b]0;owned\x07\x9b2J\u202e";
  const RAW = /[^\P{Cc}\n\t]|\u202e/u;
  const files = {
    ...PROJECT,
    "main.py":
      `"""${EVIL}"""\nimport sys, util  # ${EVIL}\nimport pkg.sub\nsys.path.append("${EVIL}")\n` +
      `import a\x9b2J\nfrom util import b\u202e\nf("util.NAME:${EVIL}")\n`,
    [`pkg/${EVIL}.py`]: "import util, missing\nf(\n",
    [`${EVIL}\n[moves]\nutil = "x.py`]: "import web_1\n",
    [`${EVIL}/x.py`]: "import util\n",
    [`${EVIL}.sh`]: `python -m util ${EVIL}\n`,
    "key.toml": `[moves]\n${JSON.stringify(EVIL)} = "a"\n`,
    "broken.toml": `${EVIL}\n`,
  };

  test.each([
    ...COMMANDS,
    ["resolve", ".", "--json"],
    ["resolve", ".", "--strategy", "all"],
    ["resolve", "x", "--from", `${EVIL}/x.py`, "--explain"],
    ["graph", "--format", "dot"],
    ["graph", "--format", "mermaid"],
    ["why", `${EVIL}/x.py`, "util"],
    ["check", "--select", "all", "--json"],
    ["migrate", "--move", "pkg=lib", "--shims", "--write", "--verify", "cat main.py; ls lib"],
    ["migrate", "--move", "pkg=lib", "--write", "--verify", "cat main.py; false"],
    ["migrate", "--layout", "key.toml"],
    ["migrate", "--layout", "broken.toml"],
    ["tree", EVIL, "--depth", EVIL],
    [`--${EVIL}`],
  ])("in names and source do not reach the output of %j %j %j", (...args) => {
    const { output } = pkgtree(makeProject(files), ...args);
    expect(output).toMatch(/\S/);
    expect(output).not.toMatch(RAW);
    expect(output).not.toContain("unexpected failure");
  });

  test("a name adds nothing to a proposed layout", () => {
    const layout = parse(pkgtree(makeProject(files), "plan").stdout);
    expect(Object.keys(layout)).toEqual(["packages"]);
  });

  test("a patch keeps them for git, and spells them out on a terminal", () => {
    const dir = makeProject(files);
    const args = [BIN, "migrate", ...MOVES, "--diff"];
    expect(run(process.execPath, args, dir).stdout).toContain(EVIL);
    const onTerminal = "import pty, sys; pty.spawn(sys.argv[1:])";
    const shown = run("python3", ["-c", onTerminal, process.execPath, ...args], dir).stdout;
    expect(shown).toContain("# \\x1b]0;owned");
    expect(shown).not.toContain("\x1b]");
  });
});

describe("a shim", () => {
  const PAYLOAD = '"+str(open("owned","w"))+"\\\n😀';

  test("takes no code from the name of a folder", () => {
    const dir = makeProject({
      "pkgtree.toml": `roots = ["a", ${JSON.stringify(PAYLOAD.replace("\\", ""))}]\n`,
      "a/tool.py": "print('ran')\n",
      [`${PAYLOAD.replace("\\", "")}/lib/__init__.py`]: "",
    });
    expect(pkgtree(dir, "migrate", "--move", "tool=lib.tool", "--shims", "--write").status).toBe(0);
    expect(run("python3", ["a/tool.py"], dir).output).toBe("ran\n");
    expect(existsSync(join(dir, "owned"))).toBe(false);
  });

  test("is refused for a module whose name is not an identifier", () => {
    const dir = makeProject({ "a\nimport os.py": "" });
    const { status, stderr } = pkgtree(dir, "migrate", "--move", "a\nimport os=b", "--shims", "--write");
    expect([status, stderr]).toEqual([1, expect.stringContaining("no shim can stand at")]);
  });

  test("copies neither code nor a coding line along with a shebang", () => {
    const dir = makeProject({ "a.py": "#!/bin/python\rX = 1\n", "b.py": "#!/bin/python coding: utf-7\n" });
    pkgtree(dir, "migrate", "--move", "a=p.a", "--move", "b=p.b", "--shims", "--write");
    expect(read(dir, "a.py")).toMatch(/^#!\/bin\/python\n# pkgtree shim/);
    expect(read(dir, "b.py")).toMatch(/^# pkgtree shim/);
  });

  test("works for names beyond ASCII", () => {
    const dir = makeProject({ "caf\u00e9.py": "X = 1\n" });
    pkgtree(dir, "migrate", "--move", "caf\u00e9=\u{20000}.coding", "--shims", "--write");
    expect(run("python3", ["-W", "ignore", "-c", "import caf\u00e9 as m; print(m.X)"], dir).output).toBe("1\n");
  });
});
