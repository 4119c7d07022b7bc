import { expect } from "vitest";
import { planMigration } from "../../../src/migrate/migrate.js";
import { openProject } from "../../../src/scan/project.js";
import { writeChanges } from "../../../src/transaction/write.js";
import { failureOf } from "../../support/in-process.js";
import { makeProject, read, run } from "../../support/project.js";
import { PYTHON3 } from "../../support/python.js";

/** Migrates a project on the disk. If it has a `main.py`, that must print the same before and after. */
export async function moved(files, moves, options = {}) {
  const directory = makeProject(files);
  const python = (...args) => run(PYTHON3, ["-S", ...args], directory);
  const before = files["main.py"] && python("main.py");
  const migration = planMigration(openProject({ directory, python: "none" }), { moves, ...options });
  await writeChanges(directory, migration.changes);
  if (before) {
    expect(before.stderr).toBe("");
    expect(python("main.py").output).toBe(before.output);
  }
  const notes = migration.notes.map(({ file, line, kind }) => `${file}:${line} ${kind}`);
  return { directory, migration, notes, python, text: (path) => read(directory, path) };
}

export function refused(files, moves, options = {}) {
  const project = openProject({ directory: makeProject(files), python: "none" });
  return failureOf(() => planMigration(project, { moves, ...options }));
}
