import { expect, test } from "vitest";
import { pkgtree, run, snapshot } from "../support/project.js";
import { PYTHON2, PYTHON3 } from "../support/python.js";
import { projectOf, readCases, stored, words } from "./case-file.js";

function printedBy(python, args, sample, dir) {
  const { status, stdout, stderr } = run(python, words(args), dir, { PYTHONPATH: sample.one("pythonpath") ?? "" });
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

function checkFiles(sample, before, after, said) {
  for (const key of ["has", "lacks"]) {
    for (const entry of sample.all(key)) {
      const [, file, text] = /^(.*?) \| ?(.*)$/.exec(entry);
      const piece = stored(text.replaceAll("⏎", "\n"), sample.files.get(file)?.flags ?? [], false).toString("latin1");
      if (key === "has") expect(after[file].bytes).toContain(piece);
      else expect(after[file].bytes).not.toContain(piece);
    }
  }
  for (const [old, moved = old] of sample.all("same").map((entry) => entry.split(" -> "))) {
    expect(after[moved]).toEqual(before[old]);
  }
  for (const path of sample.all("gone")) expect(Object.keys(after)).not.toContain(path);
  for (const text of sample.all("says")) expect(said).toContain(text);
}

function checkRefusal(sample, dir, flags) {
  const before = snapshot(dir);
  const { status, output } = pkgtree(dir, "migrate", ...flags, "--write");
  expect(status, output).toBe(Number(sample.one("refuses")));
  expect(output).not.toContain("\n    at ");
  expect(snapshot(dir)).toEqual(before);
  checkFiles(sample, before, before, output);
}

function checkMigration(sample, dir, flags) {
  const before = snapshot(dir);
  const program = sample.one("run") ?? "main.py";
  const original = { python3: PYTHON3, python2: PYTHON2 }[sample.one("before") ?? "python3"];
  const runs = program !== "none";
  const expected = runs && original ? printedBy(original, program, sample, dir) : sample.all("prints").join("\n");

  const preview = pkgtree(dir, "migrate", ...flags);
  expect(preview.status, preview.output).toBe(0);
  expect(snapshot(dir)).toEqual(before);

  const { status, output } = pkgtree(dir, "migrate", ...flags, "--write");
  expect(status, output).toBe(0);
  expect(snapshot(dir)).not.toEqual(before);
  for (const python of runs ? new Set([PYTHON3, original ?? PYTHON3]) : []) {
    expect(printedBy(python, sample.one("run-after") ?? program, sample, dir)).toBe(expected);
  }
  checkFiles(sample, before, snapshot(dir), output);

  expect(pkgtree(dir, "migrate", "--undo").status).toBe(0);
  expect(snapshot(dir)).toEqual(before);
}

test.for(readCases("migrate-").map((each) => [each.name, each]))("%s", ([, sample]) => {
  (sample.one("refuses") ? checkRefusal : checkMigration)(sample, projectOf(sample), words(sample.one("migrate")));
});
