import { dirname } from "node:path";
import { expect, test } from "vitest";
import { BIN, makeProject, pkgtree, read, run, snapshot } from "../support/project.js";
import { PYTHON3 } from "../support/python.js";

const FILES = {
  "util.py": "".padEnd(400, "# enough text for git to see a rename\n").concat("\nimport db\n"),
  "db.py": "ROWS = 1\n",
  "main.py": 'import util\nprint(util.db.ROWS, "db.ROWS")\n',
};
const MOVES = ["--move", "util=app.util", "--move", "db=app.db"];

const git = (dir, ...args) => run("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", ...args], dir);

test("the preview has a summary, the moves, the diff and what needs a look, in that order", () => {
  const { stdout } = pkgtree(makeProject(FILES), "migrate", ...MOVES);
  expect(stdout).toMatch(
    /^Moves +2\n.*util.py -> app\/util.py.*\+from app import util\n.*Needs a look.*main.py:2 +"db.ROWS".*add --write.\n$/s,
  );
});

test("--json has the same data", () => {
  const data = JSON.parse(pkgtree(makeProject(FILES), "migrate", ...MOVES, "--json").stdout);
  expect(data).toMatchObject({
    schema: 1,
    written: false,
    summary: { moves: 2, movedFiles: 2, rewrittenFiles: 2, createdFiles: 1, imports: 2, needsALook: 1 },
    moves: [{ from: "util", to: "app.util" }, { from: "db" }],
    needsALook: [{ kind: "likely-string", file: "main.py", line: 2 }],
  });
});

test("places that share their advice stand together, Python before other files", () => {
  const dir = makeProject({
    "util.py": "def go(): pass\ndef stop(): pass\n",
    "db.py": "ROWS = 1\n",
    "a.html": '"util.go"\n"db.ROWS"\n"util.stop"\n',
    "z.py": 'HOOK = "db.ROWS"\n',
  });
  const { stdout } = pkgtree(dir, "migrate", ...MOVES);
  expect(stdout.match(/^ {2}\S+:\d+|(?<=^ {4})-> .*/gm).map((line) => line.trim())).toEqual([
    "z.py:1",
    '-> if it names the module, write "app.db.ROWS", or use --accept',
    "a.html:1",
    "a.html:3",
    "-> if it means the module, write app.util for util",
    "a.html:2",
    "-> if it means the module, write app.db for db",
  ]);
});

test("500 moves are folded by package", () => {
  const files = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`m${index}.py`, ""]));
  const { stdout } = pkgtree(makeProject(files), "migrate", "--into", "app", "--write");
  expect(stdout).toContain("and 492 more");
  expect(stdout.split("\n").length).toBeLessThan(24);
});

test("git apply makes of --diff what --write makes, and sees renames", () => {
  const [patched, written] = [makeProject(FILES), makeProject(FILES)];
  const patch = makeProject({ "move.patch": pkgtree(patched, "migrate", ...MOVES, "--diff").stdout });
  expect(git(patched, "apply", `${patch}/move.patch`).status).toBe(0);
  pkgtree(written, "migrate", ...MOVES, "--write");
  expect(snapshot(patched)).toEqual(snapshot(written));
});

test("in a git repository the moves are renames once staged, and nothing is staged or committed for the user", () => {
  const dir = makeProject(FILES);
  for (const args of [["init"], ["add", "."], ["commit", "-m", "first"]]) git(dir, ...args);
  pkgtree(dir, "migrate", ...MOVES, "--write");
  expect(git(dir, "diff", "--cached", "--name-only").stdout).toBe("");
  git(dir, "add", ".");
  expect(git(dir, "status", "--short").stdout).toBe(
    "A  app/__init__.py\nR  db.py -> app/db.py\nR  util.py -> app/util.py\nM  main.py\n",
  );
});

test("--verify keeps a migration that passes, and puts back one that fails", () => {
  const dir = makeProject(FILES);
  const before = snapshot(dir);
  const failed = pkgtree(dir, "migrate", ...MOVES, "--write", "--verify", `"${PYTHON3}" -c "import util"`);
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining("No module named 'util'") });
  expect(snapshot(dir)).toEqual(before);
  expect(pkgtree(dir, "migrate", ...MOVES, "--write", "--verify", `"${PYTHON3}" main.py`).status).toBe(0);
  expect(read(dir, "main.py")).toContain("from app import util");
});

test.skipIf(process.platform === "win32")("the suggested undo works when it is pasted", () => {
  const dir = makeProject(FILES);
  const before = snapshot(dir);
  const { stdout } = pkgtree(dirname(dir), "-C", "my project", "migrate", ...MOVES, "--write");
  const [, suggested] = /To go back: (.*)/.exec(stdout);
  expect(suggested).toBe("pkgtree -C 'my project' migrate --undo");
  const pasted = `pkgtree() { "${process.execPath}" "${BIN}" "$@"; }; ${suggested}`;
  expect(run("sh", ["-c", pasted], dirname(dir)).status).toBe(0);
  expect(snapshot(dir)).toEqual(before);
});

test.for([
  [["--move", "utl=app.util"], 2, "Did you mean util?"],
  [["--move", "utl.py=app.util"], 2, "Did you mean util.py?"],
  [["--move", "util=app.class"], 2, "class is a keyword"],
  [["--move", "util"], 2, "OLD=NEW"],
  [["--move", "json=app.json"], 2, "standard library"],
  [["--move", "util=db"], 1, "db.py already exists"],
  [["--move", "util=x", "--move", "db=x"], 1, "cannot both become x"],
  [["--layout", "bad.toml"], 2, "bad.toml:2"],
  [["--layout", "twice.toml"], 2, "It is first set at twice.toml:2."],
  [["--layout", "absent.toml"], 2, "absent.toml"],
  [["--into", "a", "--into", "b"], 2, '--into is given twice, as "a" and "b"'],
  [["--layout", "a.toml", "--layout", "b.toml"], 2, "--layout is given twice"],
  [["--since", "HEAD"], 2, "needs --follow"],
  [["--preset", "python3"], 2, "needs --follow"],
  [["--into", "app", "-i"], 2, "-i needs a terminal"],
  [["--into", "app", "-i", "--json"], 2, "-i cannot be combined with --json"],
  [["--undo"], 2, "--undo cannot be combined"],
  [[], 2, "nothing to migrate"],
])("bad input: %j", ([flags, status, cause]) => {
  const dir = makeProject({
    ...FILES,
    "bad.toml": "[moves]\nutil = \n",
    "twice.toml": '[moves]\nutil = "a.util"\ndb = "a.db"\n"util" = "b.util"\n',
  });
  const before = snapshot(dir);
  const result = pkgtree(dir, "migrate", ...flags, ...(flags[0] === "--undo" ? MOVES : []), "--write");
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(cause) });
  expect(snapshot(dir)).toEqual(before);
});
