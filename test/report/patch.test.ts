import { execFileSync } from "node:child_process";
import { devNull } from "node:os";
import { dirname } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { renderPatch } from "../../src/migrate/patch/patch.js";
import { renderReadableDiff } from "../../src/report/diff.js";
import type { ChangeSet } from "../../src/transaction/change-set.js";
import { writeChanges } from "../../src/transaction/write.js";
import { BEFORE, CHANGES } from "../transaction/everything.js";
import { changeSet, create, edit, move, project, snapshot, type Tree } from "../transaction/project.js";
import { randomMigrations } from "../transaction/random-migrations.js";

/** git knows no folders, and of a mode only whether it is executable. */
function asGitSees(root: string): Record<string, string> {
  const files = Object.entries(snapshot(root)).filter(([path]) => !path.endsWith("/"));
  return Object.fromEntries(files.map(([path, state]) => [path, state.replace(/^(\d)\d\d/, "$1")]));
}

async function expectSameAsWriting(tree: Tree, changes: ChangeSet): Promise<void> {
  const [patched, written] = [project(tree), project(tree)];
  const env = { PATH: process.env.PATH, GIT_CONFIG_SYSTEM: devNull, GIT_CEILING_DIRECTORIES: dirname(patched) };
  execFileSync("git", ["apply"], { cwd: patched, env, input: renderPatch(patched, changes), stdio: "pipe" });
  await writeChanges(written, changes);
  expect(asGitSees(patched)).toEqual(asGitSees(written));
}

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").toString("latin1");
const numbered = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

describe("git apply gives the tree that a write gives", () => {
  test("for every kind of change", () => expectSameAsWriting(BEFORE, CHANGES));

  test("for chains, rewritten swaps and reused paths, in either order", async () => {
    const tree = { a: "a\n", b: "b\n", c: "c\n", d: "d\n", e: "e\n", f: "f\n", g: "g\n", h: "h\n" };
    const files = [
      create("a", "new\n"),
      move("a", "b"),
      move("b", "c", "b\n", "B\n"),
      { kind: "delete", path: "c" } as const,
      move("d", "e", "d\n", "D\n"),
      move("e", "d", "e\n", "E\n"),
      create("f", ""),
      { kind: "delete", path: "f" } as const,
      move("g", "g", "g\n", "G\n"),
      edit("h", "h\n", "h\n"),
    ];
    await expectSameAsWriting(tree, changeSet(files));
    await expectSameAsWriting(tree, changeSet(files.toReversed()));
  });

  test("for links and modes", () =>
    expectSameAsWriting(
      {
        run: { content: "x\n", mode: 0o755 },
        gone: { content: "", mode: 0o755 },
        ...Object.fromEntries(["l1", "l2", "l3", "l4"].map((name) => [name, { link: `to ${name}` }])),
      },
      changeSet([
        move("run", "bin/run", "x\n", "y\n"),
        create("run", "shim\n", "run"),
        move("l1", "p/l1"),
        create("l1", "a file where a link was\n", "l1"),
        { kind: "relink", path: "l2", to: "p/l2", before: "to l2", after: "../to l2" },
        { kind: "relink", path: "l4", to: "l2", before: "to l4", after: "é" },
        { kind: "delete", path: "l3" },
        { kind: "delete", path: "gone" },
      ]),
    ));

  test("for any line ends and encodings", () => {
    const pairs = [
      ["a\r\nb\r\n", "a\r\nc\r\n"],
      ["a\rb\r", "a\rc\r"],
      ["a\nb", "c\nb"],
      ["a\nb", "a\nb\n"],
      ["a\n", ""],
      ["", "a"],
      ["\xef\xbb\xbf\xe9\xff\x0c\n-- a\n", "\xef\xbb\xbf\xe9\xfe\x0c\n++ b \n\n"],
      [utf16("import a\r\n"), utf16(numbered(300, (index) => `import p${index ** 3}`))],
    ] as const;
    const tree = Object.fromEntries(pairs.flatMap(([before], i) => ["e", "m", "d"].map((kind) => [kind + i, before])));
    const files = pairs.flatMap(([before, after], i) => [
      edit(`e${i}`, before, after),
      move(`m${i}`, `p/m${i}`, before, after),
      create(`c${i}`, after),
      { kind: "delete", path: `d${i}` } as const,
    ]);
    return expectSameAsWriting(tree, changeSet(files));
  });

  test("for names that need quoting", () => {
    const names = ["a b.py", "end ", "café.py", "e\u0301.py", 'q"\\.py', "t\tn\n\x1b[0m.py", "日本/語.py"];
    const tree = Object.fromEntries(names.flatMap((name) => ["e", "m"].map((kind) => [`${kind}/${name}`, "a\n"])));
    const files = names.flatMap((name) => [
      edit(`e/${name}`, "a\n", "b\n"),
      move(`m/${name}`, `n/${name}`),
      create(`c/${name}`, ""),
    ]);
    return expectSameAsWriting(tree, changeSet(files));
  });

  test("for random edits", () => {
    const text = fc.array(fc.constantFrom("a\n", "a\n", "b\n", "\n", "c\r\n", "d"), { maxLength: 120, size: "max" });
    const pairs = fc.sample(fc.tuple(text, text, text, text, text), { seed: 1, numRuns: 150 }).map((parts, index) => {
      const [head, gone, middle, added, tail] = parts.map((lines) => lines.slice(0, 1 + index).join(""));
      return [`${head}${gone}${middle}${tail}`, `${head}${middle}${added}${tail}`] as const;
    });
    const tree = Object.fromEntries(pairs.map(([before], index) => [`f${index}`, before]));
    return expectSameAsWriting(tree, changeSet(pairs.map(([before, after], i) => edit(`f${i}`, before, after))));
  });

  test("for random rearrangements", async () => {
    for (const { before, changes } of randomMigrations(60)) await expectSameAsWriting(before, changes);
  });

  test("for more edits than the diff algorithm is given time for", () => {
    const before = numbered(3000, (index) => `line ${index}`);
    const after = numbered(3000, (index) => `line ${2999 - index}`);
    return expectSameAsWriting({ f: before }, changeSet([edit("f", before, after)]));
  });
});

test("thousands of changed lines among inserted ones still give the shortest patch", () => {
  const before = numbered(30_000, (index) => `line ${index}`);
  const after = numbered(30_000, (index) => (index % 10 ? `line ${index}` : `new ${index}\nextra`));
  const patch = renderPatch("", changeSet([edit("f", before, after)])).toString();
  expect(patch.match(/^-line/gm)).toHaveLength(3000);
});

test("deleted bytecode is left out", () => {
  const files = ["a.pyc", "p/a.pyo", "__pycache__/a.tmp"].map((path) => ({ kind: "delete", path }) as const);
  expect(renderPatch(project({}), changeSet(files))).toHaveLength(0);
});

test("a file that has vanished is named", () => {
  expect(() => renderPatch(project({}), changeSet([{ kind: "delete", path: "a.py" }]))).toThrow("Cannot read a.py");
});

test("the readable diff is decoded, and has only created and rewritten files", () => {
  const changes = changeSet([
    move("plain.py", "p/plain.py"),
    { kind: "delete", path: "gone.py" },
    move("wide.py", "p/wide.py", utf16("é\r\na\r\n"), utf16("é\r\nb\r\n")),
    edit("koi.py", "# coding: koi8-r\r\xc1\r", "# coding: koi8-r\r\xc2\r"),
    create("p/__init__.py", ""),
  ]);
  const files = renderReadableDiff(changes).map((file) => ({
    ...file,
    hunks: file.hunks.map(({ header, lines }) => ({ header, lines: [...lines] })),
  }));
  expect(files).toEqual([
    { path: "wide.py", to: "p/wide.py", hunks: [{ header: "@@ -1,2 +1,2 @@", lines: [" é", "-a", "+b"] }] },
    { path: "koi.py", to: "koi.py", hunks: [{ header: "@@ -1,2 +1,2 @@", lines: [" # coding: koi8-r", "-а", "+б"] }] },
    { path: "p/__init__.py", to: "p/__init__.py", hunks: [] },
  ]);
});
