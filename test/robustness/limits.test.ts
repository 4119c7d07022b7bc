import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { matchesGlob } from "../../src/formats/globs.js";
import { LIMITS } from "../../src/limits.js";
import { findImports } from "../../src/python/lexer/lexer.js";
import { parse } from "../../src/python/parser/parser.js";
import { Source } from "../../src/python/source.js";
import { BIN, makeProject, pkgtree, read, run } from "../support/project.js";
import { COMMANDS, MOVES, PROJECT } from "./commands.js";

const withMain = (text: string) => makeProject({ ...PROJECT, "main.py": `import util, pkg.sub\n${text}\n` });

/** A tenth of the usual stack, so that a short chain shows what a long one would. */
const onSmallStack = (dir: string, args: string[]) => run(process.execPath, ["--stack-size=100", BIN, ...args], dir);

describe("no recursion follows", () => {
  const length = 1500;

  test("a chain of imports and re-exports", () => {
    const links = Array.from({ length }, (_, index) => [
      `m${index}.py`,
      index % 2 ? `from m${index + 1} import *\n` : `from m${index + 1} import util, pkg\n`,
    ]);
    const dir = makeProject({
      ...PROJECT,
      ...Object.fromEntries(links),
      [`m${length}.py`]: "import util, pkg.sub\n",
      "main.py": "from m0 import util\nimport m0\nm0.pkg.sub.go()\n",
    });
    for (const args of COMMANDS) expect(onSmallStack(dir, args), args[0]).toMatchObject({ status: 0, stderr: "" });
  });

  test("a long expression or statement", () => {
    const chains = [".a", ".a()", "[0]", " + a", " if a else b", " and not a"].map(
      (link) => `x = pkg.sub${link.repeat(length)}`,
    );
    const aliases = Array.from({ length }, (_, index) => `a${index + 1} = a${index}`);
    const dir = withMain(
      [
        ...chains,
        ...chains.map((chain) => `import sys\n${chain}\nif ${chain.slice(4)}:\n  import os`),
        `if a: pass\n${"elif a: import util\n".repeat(length)}`,
        `a0 = pkg\n${aliases.join("\n")}\nfrom main import a${length}`,
        `sys.path.append(a${".a()".repeat(length)})`,
      ].join("\n"),
    );
    for (const args of COMMANDS) expect(onSmallStack(dir, args), args[0]).toMatchObject({ status: 0, stderr: "" });
  });
});

test("the deepest nesting that is allowed migrates", () => {
  const blocks = Array.from({ length: LIMITS.nestedBlocks - 1 }, (_, depth) => `${" ".repeat(depth)}if a:\n`).join("");
  const nested = (name: string) =>
    `${"f([".repeat(LIMITS.nestedBrackets / 2 - 1)}${name}${"])".repeat(LIMITS.nestedBrackets / 2 - 1)}`;
  const dir = withMain(`${blocks}${" ".repeat(LIMITS.nestedBlocks)}${nested("pkg.sub")}`);
  expect(pkgtree(dir, "migrate", ...MOVES, "--write").status).toBe(0);
  expect(read(dir, "main.py")).toContain(nested("app.sub"));
});

test.each(["(1, 2), ", "\\x00\\x01\\n"])("a table of %j migrates in a small heap", (item) => {
  const table = item.repeat(300_000);
  const dir = withMain(`s = "util.NAME"\nx = [${item[0] === "(" ? table : `"${table}", `}pkg.sub]`);
  expect(run(process.execPath, ["--max-old-space-size=48", BIN, "migrate", ...MOVES, "--write"], dir).status).toBe(0);
  expect(read(dir, "main.py").slice(-20)).toContain("app.sub]");
});

describe("a migration is refused for", () => {
  const expectRefusal = ({ status, stderr }, cause: string) =>
    expect([status, stderr]).toEqual([1, expect.stringContaining(`main.py: ${cause}`)]);

  test.each([
    ["has brackets nested more than 400 deep", `x = ${"[".repeat(9999)}${"]".repeat(9999)}`],
    ["has blocks nested more than 200 deep", Array.from({ length: 300 }, (_, n) => `${" ".repeat(n)}if a:\n`).join("")],
    ["has more than 500000 imports", "import a\n".repeat(LIMITS.importsInFile)],
    ["imports a name of more than 4096 characters on line 2", `import a${".a".repeat(9999)}`],
  ])("a file that %s", (cause, text) => expectRefusal(pkgtree(withMain(text), "migrate", ...MOVES), cause));

  test("a file that is too large", () => {
    const dir = withMain("");
    truncateSync(join(dir, "main.py"), LIMITS.fileBytes + 1);
    expectRefusal(pkgtree(dir, "migrate", ...MOVES), "is larger than the limit of 256 MB");
  });

  test("a file that the heap cannot hold", () => {
    const dir = withMain("a = f(b.c, 1)\n".repeat(280_000));
    const result = run(process.execPath, ["--max-old-space-size=64", BIN, "migrate", ...MOVES], dir);
    expectRefusal(result, "is too large to parse in");
  });
});

test("folders that are nested too deep are refused, and can be excluded", () => {
  const dir = makeProject({ ...PROJECT, [`${"d/".repeat(LIMITS.folderDepth + 1)}a.py`]: "" });
  expect(pkgtree(dir, "tree")).toMatchObject({ status: 2, stderr: expect.stringContaining("nested more than 200") });
  expect(pkgtree(dir, "tree", "--exclude", "d/").status).toBe(0);
});

// With quadratic or exponential time, none of these would end.
describe("time stays in bounds for", () => {
  test.each(['\\"""\n', 'def f(): f"{\n', "x = (\n", "f'{a:{\n", "'\\\n"])("%j, repeated", (piece) => {
    const source = Source.fromText(`${piece.repeat(50_000)}\nimport last\n`);
    expect(findImports(source.bytes).statements.at(-1)?.names[0]?.name).toBe("last");
    expect(parse(source, { outline: true }).at(-1)?.kind).toBe("import");
  });

  const name = "a".repeat(200);
  const glob = `${"*a".repeat(30)}*b`;

  test("a glob of roots, in which round brackets and + are plain characters", () => {
    const dir = makeProject({ [`${name}/x.py`]: "", "c++ (old)/src/m.py": "" });
    expect(pkgtree(dir, "tree", "--root", "(a+)+b*").stderr).toContain("there is no folder");
    expect(pkgtree(dir, "resolve", "m", "--root", "c++ (old)/s*").status).toBe(0);
  });

  test("thousands of changes to sys.path, of which the later ones are reported", () => {
    const edits = Array.from({ length: 3000 }, (_, index) => `sys.path.append("/d${index}")\nimport os\n`);
    const dir = withMain(`import sys\n${edits.join("")}import late`);
    expect(pkgtree(dir, "resolve", "main.py:6003").output).toMatch(/main\.py:403.*cannot be evaluated/);
  });

  test("a glob in a layout", () => {
    expect([matchesGlob(glob, name), matchesGlob(glob, `${name}b`)]).toEqual([false, true]);
  });

  test.each([
    [glob, 0],
    [`${"*[a]".repeat(30)}b`, 0],
    [`${"*?".repeat(30)}b`, 0],
    [`${"**/a/".repeat(LIMITS.wildcardsInGlob)}b`, 0],
    [`${"**/a/".repeat(30)}b`, 2],
    [`${" ".repeat(1e5)}b`, 2],
  ])("ignore rule %#", (rule, exitCode) => {
    const dir = makeProject({ [`${name}.py`]: "", [`${"a/".repeat(50)}x.py`]: "", ".gitignore": `${rule}\n` });
    const { status, output } = pkgtree(dir, "graph");
    expect([status, output]).toEqual([exitCode, expect.stringContaining(exitCode ? ".gitignore:1" : `${name}.py`)]);
  });
});
