import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { makeProject, pkgtree, read, run, snapshot } from "../support/project.js";
import { COMMANDS, MOVES, PROJECT, pkgtreeWith } from "./commands.js";

const as = (encoding: string, text: string) => iconv.encode(text, encoding, { addBOM: false });
const crlf = (text: string) => text.replaceAll("\n", "\r\n");

const WAYS_TO_SAVE: [string, (text: string) => Buffer][] = [
  ["a BOM", (text) => as("utf8", `\ufeff${text}`)],
  ["CRLF", (text) => as("utf8", crlf(text))],
  ["CR", (text) => as("utf8", text.replaceAll("\n", "\r"))],
  ["UTF-16", (text) => as("utf-16le", `\ufeff${crlf(text)}`)],
  ["big-endian UTF-16 and no BOM", (text) => as("utf-16be", text)],
  ["a declared code page", (text) => as("cp1251", `# coding: cp1251\n${text.replaceAll("é", "я")}`)],
  ["Shift JIS", (text) => as("shiftjis", `# coding: shift_jis\n${text.replaceAll("é", "表")}`)],
  ["an undeclared code page", (text) => as("cp1252", text.replaceAll("é", "é€"))],
  ["form feeds", (text) => as("utf8", `\f\n${text.replaceAll("\n\n", "\n\f\n").replace("if X", "\fif\fX")}`)],
];

test.each(WAYS_TO_SAVE)("sources, layouts and settings with %s migrate as clean ones do", (_, save) => {
  const dir = makeProject({
    "pkgtree.toml": save('roots = ["code"]  # é\n\nstrings = "all"\n'),
    "layout.toml": save('[packages]  # é\napp = ["util"]\n\n[moves]\n"pkg.sub" = "app.sub"\n'),
    ".gitignore": save("# é\n\ncode/junk/\n"),
    "code/junk/x.py": "import util\n",
    "code/main.py": save(
      'from pkg import sub, X\nimport util  # é\n\nif X:\n    import pkg.sub\n    f("é", pkg.sub.go, "util.NAME")\n',
    ),
    "code/util.py": save('# é\n\nNAME = "é"\n'),
    "code/pkg/__init__.py": "X = 1\n",
    "code/pkg/sub.py": "",
  });
  const before = snapshot(dir);
  expect(pkgtree(dir, "migrate", "--layout", "layout.toml", "--write")).toMatchObject({ status: 0, stderr: "" });
  const expected =
    'from app import sub\nfrom pkg import X\nfrom app import util  # é\n\nif X:\n    import app.sub\n    f("é", app.sub.go, "app.util.NAME")\n';
  expect(readFileSync(join(dir, "code/main.py")).toString("latin1")).toBe(save(expected).toString("latin1"));
  expect(read(dir, "code/junk/x.py")).toBe("import util\n");
  pkgtree(dir, "migrate", "--undo");
  expect(snapshot(dir)).toEqual(before);
});

describe("names with accents", () => {
  const [composed, decomposed] = ["caf\u00e9", "cafe\u0301"];

  test.each([
    [composed, composed, decomposed],
    [composed, decomposed, composed],
    [decomposed, composed, composed],
  ])("stored as %j, imported as %j and typed as %j are one name", (stored, imported, typed) => {
    const dir = makeProject({
      [`my ${stored}/${stored}/__init__.py`]: "",
      [`my ${stored}/${stored}/${stored}.py`]: "X = 1\n",
      [`my ${stored}/main.py`]: `import ${imported}.${imported}\nprint(${imported}.${imported}.X)\n`,
    });
    const inRoot = (...args: string[]) => pkgtree(dir, "--root", `my ${typed}`, ...args);
    expect(inRoot("resolve", `my ${typed}/main.py`).status).toBe(0);
    expect(inRoot("resolve", `${typed}.${typed}`).status).toBe(0);
    expect(inRoot("tree", typed).status).toBe(0);
    expect(inRoot("why", "main", `my ${typed}/${typed}/${typed}.py`).status).toBe(0);
    expect(inRoot("migrate", "--move", `${typed}.${typed}=app.th\u0065\u0301`, "--write").stderr).toBe("");
    expect(read(dir, `my ${stored}/main.py`)).toBe("import app.th\u00e9\nprint(app.th\u00e9.X)\n");
    expect(read(dir, `my ${stored}/app/th\u00e9.py`)).toBe("X = 1\n");
  });

  test("a glob in a layout matches either form", () => {
    const dir = makeProject({ [`${composed}s.py`]: "", "l.toml": `[packages]\napp = ["${decomposed}*"]\n` });
    expect(pkgtree(dir, "migrate", "--layout", "l.toml", "--write").stderr).toBe("");
    expect(readdirSync(join(dir, "app"))).toContain(`${composed}s.py`);
  });

  test.each([
    ["# coding: cp1251\nimport util\n", /main\.py is in cp1251/],
    ["import util  # \xe9\n", /main\.py is not UTF-8 and has no coding line/],
    ["# coding: ascii\nimport util\n", /main\.py is in ascii/],
  ])("are not written into %j", (text, cause) => {
    const dir = makeProject({ "util.py": "", "main.py": Buffer.from(text, "latin1") });
    const before = snapshot(dir);
    const { status, stderr } = pkgtree(dir, "migrate", "--move", `util=${composed}`, "--write");
    expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
    expect(snapshot(dir)).toEqual(before);
  });

  test("in a layout that is not UTF-8 are not guessed", () => {
    const dir = makeProject({ "util.py": "", "l.toml": as("cp1251", '[moves]\nutil = "мир"\n') });
    const { status, stderr } = pkgtree(dir, "migrate", "--layout", "l.toml");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/l\.toml:2: .*not UTF-8/)]);
  });

  test("in a source that is not UTF-8 are not passed over", () => {
    const dir = makeProject({ "мир.py": "", "main.py": as("cp1251", "import мир\n") });
    expect(pkgtree(dir, "migrate", "--move", "мир=world").output).toMatch(/main\.py.*not UTF-8/);
  });
});

test.each(["$name.py", "$name/x.py"])("%s, with a name that is not UTF-8, is never passed over", (path) => {
  const dir = makeProject(PROJECT);
  run(
    "sh",
    ["-c", String.raw`name=$(printf 'caf\351'); mkdir -p "$(dirname "${path}")"; echo 'import util' > "${path}"`],
    dir,
  );
  const { status, stderr } = pkgtree(dir, "migrate", ...MOVES);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/caf.*name is not UTF-8/)]);
});

describe("what was pasted from a web page", () => {
  test.each(["x = 1\nimport\u00a0util\n", "if x:\n\u00a0\u00a0import util\n"])("%j is reported", (text) => {
    const dir = makeProject({ "util.py": "", "main.py": `"\u00a0"  # \u00a0\n${text}` });
    expect(pkgtree(dir, "migrate", "--move", "util=tools").stdout).toMatch(/main\.py:3 .*syntax error/);
    expect(pkgtree(dir, "check").stdout).toContain("main.py:3");
  });

  test.each([
    ['[moves]\nutil =\u00a0"tools"\n', "no-break space"],
    ["[moves]\nutil = \u201ctools\u201d\n", "curly quotes"],
    ['```toml\n[moves]\nutil = "tools"\n```\n', "Markdown"],
  ])("the layout %j is refused with its cause", (layout, cause) => {
    const { status, stderr } = pkgtree(
      makeProject({ "util.py": "", "l.toml": layout }),
      "migrate",
      "--layout",
      "l.toml",
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });
});

test("arguments may have Windows separators", () => {
  const files = Object.entries(PROJECT).map(([path, text]) => [`a/b/my/src/${path}`, text]);
  const dir = makeProject({ ...Object.fromEntries(files), "a/b/my/l.toml": '[moves]\nutil = "tools"\n' });
  for (const args of [
    ["resolve", "my/src/pkg/sub.py:1", "my/src/pkg/", "my/*/*.py"],
    ["resolve", "util", "--from", "./my/src/pkg/sub.py", "--via", "my/src/main.py"],
    ["tree", "my/src/pkg/", "--exclude", "my/src/pkg/sub.py"],
    ["why", "my/src/main.py", "my/src/util.py"],
    ["check", "my/src/pkg"],
    ["migrate", "--layout", "my/l.toml"],
  ]) {
    const all = ["-C", "a/b", "--root", "./my/src/", ...args];
    const expected = pkgtree(dir, ...all);
    expect(expected.status).toBe(0);
    expect(pkgtree(dir, ...all.map((each) => each.replaceAll("/", "\\")))).toEqual(expected);
  }
});

test("modules and packages may change only in case", () => {
  const dir = makeProject(PROJECT);
  const before = snapshot(dir);
  expect(pkgtree(dir, "migrate", "--move", "util=Util", "--move", "pkg=PKG", "--write").status).toBe(0);
  expect(
    Object.keys(snapshot(dir))
      .filter((path) => /pkg|util/i.test(path))
      .sort(),
  ).toEqual(["PKG", "PKG/__init__.py", "PKG/sub.py", "Util.py"]);
  expect(run("python3", ["main.py"], dir).stdout).toBe("util util util.NAME\n");
  pkgtree(dir, "migrate", "--undo");
  expect(snapshot(dir)).toEqual(before);
});

describe("what a user may not read", () => {
  function withUnreadable(path: string, mode: number, commands: string[][]) {
    const dir = makeProject({ ...PROJECT, "more/x.py": "import util\n", "run.sh": "python -m util\n" });
    chmodSync(dirname(dir), 0o755);
    chmodSync(join(dir, path), mode);
    const results = commands.map((args) => pkgtreeWith({ uid: 65534 }, dir, ...args));
    chmodSync(join(dir, path), 0o755);
    return results;
  }

  test.each([
    ["more/x.py", 0],
    ["more", 0],
    ["more", 0o444],
  ])("%s with mode %d stops a migration, unless it is excluded", (path, mode) => {
    const migrate = ["migrate", ...MOVES];
    const [refused, excluded] = withUnreadable(path, mode, [migrate, [...migrate, "--exclude", "more/"]]);
    expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/more.*permission denied/)]);
    expect(excluded.status).toBe(0);
  });

  test("a script is listed as needing a look", () => {
    expect(withUnreadable("run.sh", 0, [["migrate", ...MOVES]])[0].stdout).toMatch(/run\.sh:1 .*permission denied/);
  });

  test("a module is named by every command that needed it", () => {
    // `plan` loads a library late, which the other user may have no right to read.
    const commands = COMMANDS.filter(([name]) => name !== "tree" && name !== "plan");
    for (const [index, { output }] of withUnreadable("main.py", 0, commands).entries()) {
      expect(output, commands[index].join(" ")).toMatch(/main\.py.*permission denied/);
    }
  });

  test("a module keeps the shims, since it may use an old name", () => {
    const dir = makeProject({ "util.py": "", "main.py": "" });
    pkgtree(dir, "migrate", "--move", "util=tools", "--shims", "--write");
    chmodSync(dirname(dir), 0o755);
    chmodSync(join(dir, "main.py"), 0);
    const { status, stderr } = pkgtreeWith({ uid: 65534 }, dir, "migrate", "--remove-shims", "--diff");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/main\.py.*permission denied/)]);
  });
});
