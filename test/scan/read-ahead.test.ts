import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findImports } from "../../src/python/lexer/lexer.js";
import { ReadAhead } from "../../src/scan/read-ahead.js";
import { BIN, makeProject, pkgtree, run } from "../support/project.js";

const SOUND = {
  "a.py": "import b, c.d as e\nfrom . import (f,\n  g as é)\nfrom ..h import *\n",
  "b.py": "try:\n  import a\nexcept ImportError:\n  def f():\n    if TYPE_CHECKING: import c\n",
  "c.pyx": "cimport numpy\nimport sys\nsys.path.append('x')\n",
  "d.py": "",
};

test("the second thread finds what the first does, and leaves it the files with faults", async () => {
  const faulty = { "damaged.py": "x = (\nimport a\n", "latin.py": Buffer.from("import caf\xe9\n", "latin1") };
  const dir = makeProject({ ...SOUND, ...faulty });
  const ahead = new ReadAhead(dir).read(["gone.py", ...Object.keys(faulty), ...Object.keys(SOUND)]);
  await ahead.ended;
  for (const file of Object.keys(SOUND)) {
    expect(ahead.take(file).statements).toEqual(findImports(readFileSync(join(dir, file))).statements);
  }
  expect(["a.py", "c.pyx"].map((file) => ahead.take(file).sysPathEditsFrom)).toEqual([Infinity, 25]);
  for (const file of ["gone.py", "unknown.py", ...Object.keys(faulty)]) expect(ahead.take(file)).toBeUndefined();
});

test("it keeps and searches the files that fit, also those that the first thread has lexed", async () => {
  const files = { ...SOUND, "huge.py": "#".repeat(2 ** 18), "marked.py": "\ufeffimport z\n" };
  const pattern = /import \w/g;
  const ahead = new ReadAhead(makeProject(files)).read(Object.keys(files), [/none/g, pattern]);
  ahead.take("b.py");
  await ahead.ended;
  const matches = (file: string) => [...ahead.matchesIn(file, pattern)];
  expect(["b.py", "d.py", "marked.py"].map(matches)).toEqual([[7, 15, 69, 77], [], [0, 8]]);
  expect(["a.py", "d.py"].map((file) => ahead.storedBytesOf(file).toString())).toEqual([SOUND["a.py"], ""]);
  expect([ahead.storedBytesOf("huge.py"), ahead.matchesIn("huge.py", pattern)]).toEqual([undefined, undefined]);
  expect(ahead.matchesIn("a.py", /other/g)).toBeUndefined();
});

test("it stops when its memory is full, and garbles nothing", async () => {
  const many = Array.from({ length: 2000 }, (_, index) => `import name${index}\n`).join("");
  const ahead = new ReadAhead(makeProject({ ...SOUND, "many.py": many })).read(["a.py", "many.py", "b.py"]);
  await ahead.ended;
  expect(ahead.take("a.py").statements).toEqual(findImports(Buffer.from(SOUND["a.py"])).statements);
  expect([ahead.take("many.py"), ahead.take("b.py")]).toEqual([undefined, undefined]);
});

test("a large project gives the same bytes on one thread and on two", () => {
  const count = 3200;
  const module = (index: number) => `p${index % 20}/m${index}`;
  const files = Array.from({ length: count }, (_, index) => [
    `${module(index)}.py`,
    `import ${module((index * 7 + 1) % count).replace("/", ".")}\nfrom . import m${(index + 20) % count}\n` +
      (index % 500 === 0 ? "import sys\nsys.path.append('p1')\nimport m1\nx = (\nimport absent\n" : ""),
  ]);
  const dir = makeProject({
    ...Object.fromEntries(files),
    "one-core.cjs": "require('os').availableParallelism = () => 1",
  });
  for (const args of [["graph"], ["check", "--json"]]) {
    const single = run(process.execPath, ["--require", "./one-core.cjs", BIN, "-C", ".", ...args], dir);
    expect(single.stdout).toContain("p0/m3000.py");
    expect(pkgtree(dir, ...args)).toEqual(single);
  }
});
