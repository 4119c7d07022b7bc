import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { pkgtree, runOnce } from "../measure.js";
import { randomSettings } from "../patterns/random-settings.js";
import { table, verdict } from "../report.js";
import { patternsPython, progress, scratch } from "../workspace.js";

export const title = "Patterns, judged by their tools";

const OBSERVER = fileURLToPath(new URL("../patterns/observe.py", import.meta.url));
const OUTCOMES = ["Unchanged", "Repaired", "Listed", "Listed in vain", "Missed"];

function build(name, files) {
  const folder = scratch(name);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** What became of each settings file. Nothing, for moves that are refused. */
function trial(seed) {
  const { files, moves } = randomSettings(seed);
  const [before, after] = [build("before", files), build("after", files)];
  const [program, ...args] = pkgtree(
    after,
    "migrate",
    "--write",
    "--json",
    ...moves.flatMap((move) => ["--move", move]),
  ).command;
  const { status, stdout } = spawnSync(program, args, { cwd: after, encoding: "utf8" });
  if (status !== 0) return [];
  const report = JSON.parse(stdout);
  const listed = new Set(report.needsALook.flatMap(({ places }) => places.map(({ file }) => file)));
  const seen = JSON.parse(
    runOnce({ command: [patternsPython(), "-B", OBSERVER, before, after], folder: before }).output,
  );
  return Object.entries(seen[before]).map(([file, answers]) => {
    const differing = Object.keys(answers).filter(
      (id) => JSON.stringify(answers[id]) !== JSON.stringify(seen[after][file][id]),
    );
    if (listed.has(file)) return [file, differing.length > 0 ? "Listed" : "Listed in vain"];
    if (differing.length === 0)
      return [file, report.files.some(({ path }) => path === file) ? "Repaired" : "Unchanged"];
    progress(`seed ${seed}: ${file} says something else of ${differing.join(", ")}`);
    return [file, "Missed"];
  });
}

export function run(seeds = 30) {
  const results = Array.from({ length: seeds }, (_, index) => trial(index + 1)).flat();
  const files = [...new Set(results.map(([file]) => file))];
  const count = (outcome, file) =>
    results.filter((result) => result[1] === outcome && (!file || result[0] === file)).length;
  const rows = [...files, ""].map((file) => [
    file ? `\`${file}\`` : "all",
    ...OUTCOMES.map((outcome) => count(outcome, file)),
  ]);
  const migrations = results.length / files.length;
  return `${table(["Settings", ...OUTCOMES], rows)}\n\n${migrations} migrations, none missed: ${verdict(count("Missed") === 0)}`;
}
