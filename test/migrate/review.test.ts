import { expect, test } from "vitest";
import { BIN, makeProject, pkgtree, read, run } from "../support/project.js";
import { PYTHON3 } from "../support/python.js";

const FILES = { "util.py": "def go(): pass\n", "main.py": 'A = "util.go"\nB = "util.go"\nC = "util.go"\n' };

/** Runs a command on a terminal, and types the next answer whenever it asks. */
const TYPIST = `
import os, pty, sys
answers, seen = sys.argv[1].split(), b""
pid, terminal = pty.fork()
if pid == 0:
    os.execv(sys.argv[2], sys.argv[2:])
while True:
    try:
        chunk = os.read(terminal, 4096)
    except OSError:
        break
    if not chunk:
        break
    seen += chunk
    if seen.endswith(b"] "):
        os.write(terminal, answers.pop(0).encode() + b"\\n")
sys.stdout.buffer.write(seen)
`;

function review(answers) {
  const dir = makeProject(FILES);
  const words = [process.execPath, BIN, "migrate", "-C", ".", "--move", "util=app.util", "-i"];
  const { stdout } = run(PYTHON3, ["-c", TYPIST, answers, ...words], dir);
  return { said: stdout, main: read(dir, "main.py") };
}

test.skipIf(process.platform === "win32")(
  "-i asks about each likely place in context, and then offers to write",
  () => {
    const { said, main } = review("n b y n s y");
    expect(said).toMatch(/main.py:2 \(2 of 3\)\s+1 \| A = .*\s+> 2 \| B = /);
    expect(said).toContain("--accept main.py:1 --reject main.py:2");
    expect(said).toMatch(/Needs a look +1 note.*main.py:3.*Write these changes\?.*Written\./s);
    expect(main).toBe('A = "app.util.go"\nB = "util.go"\nC = "util.go"\n');
  },
);

test.skipIf(process.platform === "win32")(
  "one answer settles all places of a cause, and no leaves the files alone",
  () => {
    const { said, main } = review("a n");
    expect(said).toContain("--accept main.py:1 --accept main.py:2 --accept main.py:3");
    expect(main).toBe(FILES["main.py"]);
  },
);

test("-i without a terminal names the flags to use", () => {
  const { status, stderr } = pkgtree(makeProject(FILES), "migrate", "--move", "util=app.util", "-i");
  expect([status, stderr]).toEqual([2, expect.stringContaining("--accept and --reject")]);
});

test("a note with many places shows the first of them, and all under --verbose", () => {
  const dir = makeProject({ ...FILES, "main.py": 'A = "util.go"\n'.repeat(30) });
  const migrate = (...flags) => pkgtree(dir, "migrate", "--move", "util=app.util", ...flags).stdout;
  expect(migrate()).toMatch(/main.py:20 .*\n.*\n +and 10 more places/);
  expect(migrate("--verbose")).toContain("main.py:30 ");
});
