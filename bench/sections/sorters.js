// Sorts generated imports with the real tool, migrates, and counts the files that the tool would then change.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pkgtree, runOnce } from "../measure.js";
import { randomImports } from "../random-imports.js";
import { table } from "../report.js";
import { isortPython, scratch, tool } from "../workspace.js";

export const title = "Sorted imports";

/** isort reads one folder's settings a run. */
const EACH_FOLDER = "import sys, isort.main\nfor folder in sys.argv[1:]: isort.main.main([folder])";

const SORTERS = {
  ruff: (cwd, folders) => spawnSync(tool("ruff"), ["check", "--no-cache", "--fix", ...folders], { cwd }),
  isort: (cwd, folders) => spawnSync(isortPython(), ["-c", EACH_FOLDER, ...folders], { cwd }),
};

function trial(name, seed) {
  const { files, folders, blocks, moves } = randomImports(name, seed);
  const folder = scratch("imports");
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const texts = () => blocks.map((path) => readFileSync(join(folder, path), "utf8"));
  const sorted = () => {
    const { status, stderr } = SORTERS[name](
      folder,
      folders.map((path) => join(folder, path)),
    );
    if (status !== 0) throw new Error(`${name} failed: ${stderr}`);
    return texts();
  };
  const [first, before] = [sorted(), sorted()];
  runOnce(pkgtree(folder, "migrate", "--root", ".", "--write", ...moves.flatMap((move) => ["--move", move])));
  const [migrated, after] = [texts(), sorted()];
  // A file that the tool changes each time it runs has no right answer.
  const judged = [...blocks.keys()].filter(
    (index) => first[index] === before[index] && before[index] !== migrated[index],
  );
  return { rewritten: judged.length, accepted: judged.filter((index) => migrated[index] === after[index]).length };
}

export function run(seeds = 3) {
  const rows = Object.keys(SORTERS).map((name) => {
    const trials = Array.from({ length: seeds }, (_, index) => trial(name, index + 1));
    const total = (key) => trials.reduce((sum, each) => sum + each[key], 0);
    return [name, total("rewritten"), total("accepted")];
  });
  return table(["Sorter", "Files rewritten", "Left as the sorter wants them"], rows);
}
