import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ignoredFiles } from "../support/git.js";
import { pkgtree, run, snapshot } from "../support/project.js";
import { PYTHON2, PYTHON3 } from "../support/python.js";
import { projectOf, readCases, words } from "./case-file.js";
import { checkOutcome, newPlace } from "./expectations.js";

function printedBy(python, args, sample, dir) {
  const { status, stdout, stderr } = run(python, words(args), dir, { PYTHONPATH: sample.one("pythonpath") ?? "" });
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

function checkRefusal(sample, dir, flags) {
  const before = snapshot(dir);
  const { status, output } = pkgtree(dir, "migrate", ...flags, "--write");
  expect(status, output).toBe(Number(sample.one("refuses") ?? 1));
  expect(output).not.toContain("\n    at ");
  expect(snapshot(dir)).toEqual(before);
  if (sample.one("refuses")) checkOutcome(sample, before, before, output);
  else expect(output).toContain(sample.one("may-refuse"));
}

function checkMigration(sample, dir, flags) {
  const before = snapshot(dir);
  const program = sample.one("run") ?? "main.py";
  const original = { python3: PYTHON3, python2: PYTHON2 }[sample.one("before") ?? "python3"];
  const runs = program !== "none";
  const expected = runs && original ? printedBy(original, program, sample, dir) : sample.all("prints").join("\n");

  const ignored = sample.one("git") && ignoredFiles(dir);

  const preview = pkgtree(dir, "migrate", ...flags);
  if (sample.one("may-refuse") && preview.status === 1) return checkRefusal(sample, dir, flags);
  expect(preview.status, preview.output).toBe(0);
  expect(snapshot(dir)).toEqual(before);

  const { status, output } = pkgtree(dir, "migrate", ...flags, "--write");
  expect(status, output).toBe(0);
  expect(snapshot(dir)).not.toEqual(before);
  if (ignored) {
    const moved = ignored.map((path) => (existsSync(join(dir, path)) ? path : newPlace(path, flags)));
    expect(ignoredFiles(dir)).toEqual(moved.sort());
  }
  for (const python of runs ? new Set([PYTHON3, (!sample.one("skip-after") && original) || PYTHON3]) : []) {
    expect(printedBy(python, sample.one("run-after") ?? program, sample, dir)).toBe(expected);
  }
  checkOutcome(sample, before, snapshot(dir), output);

  expect(pkgtree(dir, "migrate", "--undo").status).toBe(0);
  expect(snapshot(dir)).toEqual(before);
}

// The key `wheel` needs build backends from the network, so the benchmark checks it.
test.for(
  readCases("")
    .filter((sample) => sample.one("migrate"))
    .map((each) => [each.name, each]),
)("%s", ([, sample]) => {
  (sample.one("refuses") ? checkRefusal : checkMigration)(sample, projectOf(sample), words(sample.one("migrate")));
});
