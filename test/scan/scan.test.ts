import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openProject } from "../../src/scan/project.js";
import { scanProject } from "../../src/scan/scan.js";
import { open, place } from "../support/in-process.js";
import { makeProject } from "../support/project.js";

const empty = (...files) => Object.fromEntries(files.map((file) => [file, ""]));

test("Python, stub and Cython files are sources", () => {
  expect(scanProject(open(empty("b.py", "a/c.pyi", "a/d.pyx", "notes.txt")))).toMatchObject({
    sources: ["a/c.pyi", "a/d.pyx", "b.py"],
    others: ["notes.txt"],
  });
});

test("nested .gitignore files and their negations hold", () => {
  const project = open({
    ".gitignore": "build/\ngen_*.py\n",
    "p/.gitignore": "!gen_kept.py\n/local.py\n",
    ...empty("build/a.py", "gen_a.py", "local.py", "p/gen_kept.py", "p/local.py", "p/q/local.py"),
  });
  expect(scanProject(project)).toMatchObject({
    sources: ["local.py", "p/gen_kept.py", "p/q/local.py"],
    ignoredSources: ["gen_a.py", "p/local.py"],
  });
});

test("the rules of the repository around the project hold too", () => {
  const repository = makeProject({
    ".git/info/exclude": "scratch.py\n",
    ".gitignore": "/app/old/\n",
    ...empty("app/main.py", "app/scratch.py", "app/old/a.py"),
  });
  expect(scanProject(openProject({ directory: join(repository, "app") })).sources).toEqual(["main.py"]);
});

test("environments are known by their contents, not by their names", () => {
  const project = open(
    empty(
      ...["tools/pyvenv.cfg", "tools/a.py", "conda/conda-meta/history", "conda/a.py"],
      ...["old/bin/activate_this.py", "old/lib/a.py", "node_modules/a.py", ".tox/a.py", "env/settings.py"],
    ),
  );
  expect(scanProject(project).sources).toEqual(["env/settings.py"]);
});

test("exclusions of the settings and of the flags add up, and what they hide can still be imported", () => {
  const project = open(
    { "pkgtree.toml": 'exclude = ["vendor/"]', ...empty("vendor/six.py", "a_pb2.py", "main.py") },
    { exclude: ["*_pb2.py"] },
  );
  expect(scanProject(project).sources).toEqual(["main.py"]);
  expect(place(project, "vendor.six")).toBe("vendor/six.py");
});

test("links to folders are not walked, so loops end, but imports follow them", () => {
  const directory = makeProject(empty("p/__init__.py", "p/m.py"));
  symlinkSync("..", join(directory, "p/up"));
  symlinkSync("self", join(directory, "self"));
  symlinkSync("p", join(directory, "alias"));
  const project = openProject({ directory });
  expect(scanProject(project)).toMatchObject({
    sources: ["p/__init__.py", "p/m.py"],
    links: ["alias", "p/up", "self"],
  });
  expect(place(project, "alias.m")).toBe("alias/m.py");
  expect(place(project, "self")).toBe("not-found");
});
