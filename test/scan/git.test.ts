import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { DiskTree } from "../../src/scan/disk-tree.js";
import { GitView } from "../../src/scan/git/git-view.js";
import { openProject } from "../../src/scan/project.js";
import { scanProject } from "../../src/scan/scan.js";
import { commitAll, git, ignoredFiles } from "../support/git.js";
import { makeProject, writeFiles } from "../support/project.js";

const empty = (...files) => Object.fromEntries(files.map((file) => [file, ""]));
const scan = (directory, options = {}) => scanProject(openProject({ directory, python: "none", ...options }));

const FORCED = {
  ".gitignore": "scripts/\nlocal_*.py\n",
  ...empty("local_a.py", "local_é.py", "main.py", "scripts/deep/er/kept.py", "scripts/deep/loose.py", "scripts/x/y.py"),
};

test.each([
  ["version 2", [], []],
  ["version 3", [], ["--skip-worktree", "main.py"]],
  ["version 4", [], ["--index-version", "4"]],
  ["two parts", [], ["--split-index"]],
  ["SHA-256", ["--object-format=sha256"], []],
])("a tracked file is the project's though a rule matches it, with an index in %s", (_, init, update) => {
  const dir = makeProject(FORCED);
  git(dir, "init", ...init);
  commitAll(dir, ["local_é.py", "scripts/deep/er/kept.py"]);
  git(dir, "update-index", ...update);
  expect(scan(dir)).toMatchObject({
    sources: ["local_é.py", "main.py", "scripts/deep/er/kept.py"],
    ignoredSources: ["local_a.py", "scripts/deep/loose.py"],
  });
});

test("a damaged index tracks what can be read of it", () => {
  const dir = makeProject(FORCED);
  commitAll(dir);
  writeFileSync(join(dir, ".git/index"), "DIRC\0\0\0\x02\xff\xff\xff\xff scripts/ local_a.py\0", "latin1");
  expect(scan(dir).sources).toEqual(["main.py"]);
});

test("a project deep in a repository, and one in a worktree, know what is tracked", () => {
  const dir = makeProject({ ".gitignore": "gen/\n", ...empty("app/gen/a.py", "app/gen/b/c.py") });
  commitAll(dir, ["app/gen/a.py"]);
  git(dir, "worktree", "add", "../other");
  expect(scan(join(dir, "app")).sources).toEqual(["gen/a.py"]);
  expect(scan(join(dir, "../other")).sources).toEqual(["app/gen/a.py"]);
});

test("a worktree inside the project is left out, unless a root lies in it", () => {
  const dir = makeProject(empty("a.py"));
  commitAll(dir);
  git(dir, "worktree", "add", "trees/fix");
  expect(scan(dir).sources).toEqual(["a.py"]);
  expect(scan(dir, { roots: ["trees/fix"] }).sources).toEqual(["a.py", "trees/fix/a.py"]);
});

test("a nested repository goes by its own rules", () => {
  const dir = makeProject({
    ".gitignore": "a.py\n",
    "inner/.gitignore": "b.py\n",
    ...empty("inner/a.py", "inner/b.py"),
  });
  git(dir, "init");
  git(join(dir, "inner"), "init");
  expect(scan(dir).sources).toEqual(["inner/a.py"]);
});

test("random rules ignore what git says they do", () => {
  const folders = ["", "a/", "b/", "a/b/", "a/a/", "b/a/b/"];
  const files = folders.flatMap((folder) => ["x.py", "y.txt", "ab", ".h", "[z]"].map((name) => folder + name));
  const name = fc.constantFrom(..."a b * ** *.py x.* ? a* *b* [a-b] [!a]* \\[z] [[:alpha:]] .h".split(" "));
  const rule = fc
    .tuple(
      fc.constantFrom("", "", "!", "/", "!/"),
      fc.array(name, { minLength: 1, maxLength: 3 }),
      fc.constantFrom("", "/", " "),
    )
    .map(([start, names, end]) => start + names.join("/") + end);
  const list = fc.array(rule, { maxLength: 5 }).map((rules) => rules.join("\n"));
  const dir = makeProject(empty(...files));
  git(dir, "init");
  const agrees = fc.property(list, list, list, (top, inner, own) => {
    writeFiles(dir, { ".gitignore": top, "a/.gitignore": inner, ".git/info/exclude": own });
    const view = new GitView(dir, new DiskTree(dir));
    expect([...files, ".gitignore", "a/.gitignore"].filter((file) => view.ignores(file)).sort()).toEqual(
      ignoredFiles(dir),
    );
  });
  fc.assert(agrees, { seed: 1, numRuns: Number(process.env.RUNS ?? 150) });
});
