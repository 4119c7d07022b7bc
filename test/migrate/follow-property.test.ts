import { mkdirSync, renameSync, rmdirSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isPkgtreeError } from "../../src/errors.js";
import { planMigration } from "../../src/migrate/migrate.js";
import { PlannedTree } from "../../src/migrate/moves/planned-tree.js";
import { openProject } from "../../src/scan/project.js";
import { commitAll } from "../support/git.js";
import { makeProject, writeFiles } from "../support/project.js";
import { randomProject } from "./random-project.js";
import { filesIn } from "./support.js";

/** For a longer search: SEED=7 RUNS=2000 npx vitest run follow-property */
const [SEED, RUNS] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 60)];

function outcomeOf(directory, options) {
  const project = openProject({ directory, python: "none" });
  const migration = planMigration(project, options);
  return { migration, files: filesIn(new PlannedTree(project.tree, migration.changes)) };
}

/** In two rounds, since files may take each other's places. */
function moveByHand(directory, { files, removedFolders }) {
  const moves = files.filter(({ kind }) => kind === "move");
  for (const [index, { path }] of moves.entries()) renameSync(join(directory, path), join(directory, `.${index}`));
  for (const folder of removedFolders.toSorted((a, b) => b.length - a.length)) rmdirSync(join(directory, folder));
  for (const [index, { to }] of moves.entries()) {
    mkdirSync(dirname(join(directory, to)), { recursive: true });
    renameSync(join(directory, `.${index}`), join(directory, to));
  }
}

/** Generated modules are much alike, and real ones have text of their own. */
function signed(files) {
  const sign = (path) => [1, 2, 3, 4].map((line) => `# ${Buffer.from(path).toString("hex")} ${line}\n`).join("");
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text && `${text}\n${sign(path)}`]));
}

function followsLikeAMove({ files, options }) {
  const directory = makeProject(signed(files));
  let moved: ReturnType<typeof outcomeOf>;
  try {
    moved = outcomeOf(directory, options);
  } catch (error) {
    if (isPkgtreeError(error)) return false;
    throw error;
  }
  if (moved.migration.moves.length === 0 || moved.migration.changes.files.some(({ kind }) => kind === "delete"))
    return false;
  commitAll(directory);
  moveByHand(directory, moved.migration.changes);
  const following = { follow: true, since: "HEAD", style: options.style };
  const followed = outcomeOf(directory, following);
  if (followed.migration.notes.some(({ kind }) => kind === "unfollowed")) return false;
  const context = JSON.stringify({ files, options });
  expect(followed.files, context).toEqual(moved.files);
  writeFiles(directory, moved.files);
  expect(outcomeOf(directory, { ...following, style: undefined }).files, context).toEqual(moved.files);
  return true;
}

test("following random moves gives the bytes that making them does, and a second run changes nothing", {
  timeout: 0,
}, () => {
  let compared = 0;
  const agrees = fc.property(fc.gen(), (generate) => {
    compared += Number(followsLikeAMove(randomProject((limit) => generate(fc.nat, limit - 1), { isLegacy: false })));
  });
  fc.assert(agrees, { seed: SEED, numRuns: RUNS, unbiased: true, endOnFailure: true });
  expect(compared).toBeGreaterThan(RUNS / 3);
});
