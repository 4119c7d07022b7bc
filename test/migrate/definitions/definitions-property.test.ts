import fc from "fast-check";
import { expect, test } from "vitest";
import { isPkgtreeError } from "../../../src/errors.js";
import { planMigration } from "../../../src/migrate/migrate.js";
import { openProject } from "../../../src/scan/project.js";
import { undoLast } from "../../../src/transaction/undo.js";
import { writeChanges } from "../../../src/transaction/write.js";
import { makeProject, run, snapshot } from "../../support/project.js";
import { PYTHON3 } from "../../support/python.js";
import { randomDefinitions } from "./random-definitions.js";

/** For a longer search: SEED=7 RUNS=5000 npx vitest run definitions-property */
const [SEED, RUNS] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 60)];

/** Imports each module first, as in a fresh interpreter, and then runs the program. */
const FROM_EVERY_ENTRY = `
import glob, importlib, sys
names = [path[:-3].replace("\\\\", "/").replace("/__init__", "").replace("/", ".") for path in glob.glob("**/*.py", recursive=True)]
for entry in sorted(names, key=lambda name: name == "main"):
    for name in names:
        sys.modules.pop(name, None)
    importlib.import_module(entry)
`;

/** Only what cannot be done may be refused, and never what the proof finds to have been done wrong. */
function unlessImpossible(plan, story) {
  try {
    return plan();
  } catch (error) {
    expect(isPkgtreeError(error) && error.message, `${error.stack}\n${story}`).toMatch(/import cycle|cannot become/);
    return undefined;
  }
}

async function tryMoves({ files, moves }) {
  const directory = makeProject(files);
  const printed = () => run(PYTHON3, ["-S", "-c", FROM_EVERY_ENTRY], directory);
  const [before, original] = [snapshot(directory), printed()];
  const story = `${moves.join(" ")}\n${Object.entries(files)
    .map(([path, text]) => `--- ${path}\n${text}`)
    .join("")}`;
  expect(original.stderr, story).toBe("");
  const migration = unlessImpossible(() => planMigration(openProject({ directory, python: "none" }), { moves }), story);
  if (!migration) return "refused";
  if (migration.changes.files.length === 0) return "nothing to do";
  await writeChanges(directory, migration.changes);
  const isWarned = migration.notes.some(({ message }) => message.startsWith("a patch of"));
  const { output, stderr } = printed();
  expect(isWarned ? stderr : output, story).toBe(isWarned ? "" : original.output);
  await undoLast(directory);
  expect(snapshot(directory)).toEqual(before);
  return isWarned ? "warned" : "same";
}

test("random programs print the same after their definitions move, from any entry point", { timeout: 0 }, async () => {
  const outcomes = [];
  const moves = fc.asyncProperty(fc.gen(), async (generate) => {
    outcomes.push(await tryMoves(randomDefinitions((limit) => generate(fc.nat, limit - 1))));
  });
  await fc.assert(moves, { seed: SEED, numRuns: RUNS, unbiased: true, endOnFailure: true });
  expect(outcomes.filter((outcome) => outcome === "same").length).toBeGreaterThan(RUNS * 0.7);
});
