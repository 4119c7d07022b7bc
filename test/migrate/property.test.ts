import fc from "fast-check";
import { expect, test } from "vitest";
import { isPkgtreeError } from "../../src/errors.js";
import { planMigration } from "../../src/migrate/migrate.js";
import { BuildFolder } from "../../src/scan/builds/build-folder.js";
import { readBuild } from "../../src/scan/builds/find-builds.js";
import { openProject } from "../../src/scan/project.js";
import { undoLast } from "../../src/transaction/undo.js";
import { writeChanges } from "../../src/transaction/write.js";
import { commitAll, ignoredFiles } from "../support/git.js";
import { makeProject, run, snapshot } from "../support/project.js";
import { PYTHON2, PYTHON3 } from "../support/python.js";
import { randomProject, randomRepository } from "./random-project.js";

/** For a longer search: SEED=7 RUNS=5000 npx vitest run property */
const [SEED, RUNS] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 120)];

/** A migration that reports one of these has said that it may not work. */
const WARNINGS = ["ambiguous-use", "new-cycle", "shadowed-name"];

function unlessRefused(plan) {
  try {
    return plan();
  } catch (error) {
    if (isPkgtreeError(error)) return undefined;
    throw error;
  }
}

async function tryMigration({ files, options }, python, strategy) {
  const directory = makeProject(files);
  const printed = () => run(python, ["-S", "main.py"], directory);
  const [before, original] = [snapshot(directory), printed()];
  if (original.status !== 0) return "broken from the start";

  const migration = unlessRefused(() => planMigration(openProject({ directory, strategy, python: "none" }), options));
  expect(snapshot(directory)).toEqual(before);
  if (!migration) return "refused";
  if (migration.changes.files.length === 0) return "nothing to do";
  await writeChanges(directory, migration.changes);
  const isWarned = migration.notes.some(({ kind }) => WARNINGS.includes(kind));
  if (!isWarned) expect(printed().output, JSON.stringify({ files, options, strategy })).toBe(original.output);
  await undoLast(directory);
  expect(snapshot(directory)).toEqual(before);
  return isWarned ? "warned" : "same";
}

async function search(python, strategy) {
  const outcomes = [];
  const migrates = fc.asyncProperty(fc.gen(), async (generate) => {
    const project = randomProject((limit) => generate(fc.nat, limit - 1), { isLegacy: python === PYTHON2 });
    outcomes.push(await tryMigration(project, python, strategy));
  });
  await fc.assert(migrates, { seed: SEED, numRuns: RUNS, unbiased: true, endOnFailure: true });
  // Refusing or warning every time would pass too.
  expect(outcomes.filter((outcome) => outcome === "same").length).toBeGreaterThan(RUNS / 5);
}

test("random projects print the same after random moves, and --undo restores every byte", { timeout: 0 }, () =>
  search(PYTHON3, "explicit-relative"),
);

test.skipIf(!PYTHON2)("so do projects with Python 2's sibling imports, under Python 2", { timeout: 0 }, () =>
  search(PYTHON2, "implicit-relative"),
);

function filesInWheel(directory) {
  const folder = new BuildFolder(directory, openProject({ directory, python: "none" }).tree, "");
  const build = readBuild(folder);
  return [...folder.filesUnder("")].filter((file) => build.installs(file) === file && !/^\.|\/\./.test(file));
}

async function tryInRepository({ files, options }, repository) {
  const directory = makeProject({ ...files, ...repository.files });
  commitAll(directory, repository.forced);
  const [ignored, shipped] = [ignoredFiles(directory), filesInWheel(directory)];
  const migration = unlessRefused(() => planMigration(openProject({ directory, python: "none" }), options));
  if (!migration?.changes.files.length) return "refused";
  await writeChanges(directory, migration.changes);

  const changes = new Map(
    migration.changes.files.flatMap((change) => (change.kind === "create" ? [] : [[change.path, change]])),
  );
  const created = migration.changes.files.flatMap(({ kind, path }) => (kind === "create" ? path : []));
  const moved = (paths) =>
    paths.flatMap((path) => (changes.get(path)?.kind === "delete" ? [] : (changes.get(path)?.to ?? path))).sort();
  const old = (paths) => paths.filter((path) => !created.includes(path)).sort();
  const context = JSON.stringify({ paths: Object.keys(files), repository, options });
  expect(old(ignoredFiles(directory)), context).toEqual(moved(ignored));
  const isListed = migration.notes.some(({ kind }) => kind === "packaging");
  const gained = old(filesInWheel(directory)).filter(
    (path) => !moved(shipped).includes(path) && !path.endsWith("__init__.py"),
  );
  expect(filesInWheel(directory), context).toEqual(expect.arrayContaining(moved(shipped)));
  expect(isListed ? [] : gained, context).toEqual([]);
  return migration.notes.some(({ kind, file }) => kind === "extended" && file.endsWith(".gitignore"))
    ? "repaired"
    : "same";
}

test("git ignores the same files after random moves, and the wheel holds the same", { timeout: 0 }, async () => {
  const outcomes = [];
  const keeps = fc.asyncProperty(fc.gen(), async (generate) => {
    const below = (limit) => generate(fc.nat, limit - 1);
    const project = randomProject(below, { isLegacy: false });
    outcomes.push(await tryInRepository(project, randomRepository(below, project.files)));
  });
  await fc.assert(keeps, { seed: SEED, numRuns: RUNS / 2, unbiased: true, endOnFailure: true });
  expect(outcomes.filter((outcome) => outcome === "repaired").length).toBeGreaterThan(RUNS / 20);
});
