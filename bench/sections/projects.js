// Restructures projects from PyPI, and runs their own tests before and after.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pkgtree, runOnce } from "../measure.js";
import { PROJECTS } from "../projects.js";
import { table, verdict } from "../report.js";
import { progress, scratch } from "../workspace.js";

export const title = "Restructured projects";

const PYTHON = process.env.PYTHON ?? "python3";

function pip(python, args, cwd) {
  execFileSync(python, ["-m", "pip", "--quiet", "--disable-pip-version-check", ...args], {
    cwd,
    stdio: ["ignore", 2, 2],
  });
}

/** Returns the source folder, and an interpreter that has what the tests need. */
function fetch({ name, version, needs, isPython2 }) {
  const home = scratch(`project-${name}`);
  const python = isPython2 ? process.env.PYTHON2 : join(home, "venv/bin/python");
  if (!isPython2) execFileSync(PYTHON, ["-m", "venv", join(home, "venv")]);
  if (needs) pip(python, ["install", ...needs]);
  pip(python, ["download", "--no-deps", "--no-binary", name, `${name}==${version}`], home);
  const archive = readdirSync(home).find((file) => file.endsWith(".tar.gz"));
  execFileSync("tar", ["--no-same-owner", "-xf", archive], { cwd: home });
  return { python, folder: join(home, archive.replace(".tar.gz", "")) };
}

/** The counts of a test run. Installing first shows that the project still builds, and renews its entry points. */
function testCounts({ test, isPython2, path }, { python, folder }) {
  if (!isPython2) pip(python, ["install", "--no-deps", "--editable", "."], folder);
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: "1", NO_COLOR: "1", FORCE_COLOR: "", PYTHONPATH: path ?? "" };
  const { stdout, stderr } = spawnSync(python, test.split(" "), { cwd: folder, env, encoding: "utf8" });
  const ending = `${stdout.slice(-300)}\n${stderr.slice(-300)}`;
  const counts = ending.match(
    /Ran \d+ tests|\d+ (?:passed|failed|skipped|xfailed|errors?)|(?:failures|errors|skipped)=\d+/g,
  );
  assert(counts, `no test ran in ${folder}:\n${ending}`);
  return counts.join(", ");
}

function restructure(project) {
  progress(`restructuring ${project.name}`);
  const place = fetch(project);
  const before = testCounts(project, place);
  const moves = project.moves.flatMap((move) => ["--move", move]);
  const job = pkgtree(place.folder, "migrate", ...moves, ...(project.flags ?? []), "--write", "--json");
  const { summary } = JSON.parse(runOnce(job).output);
  const after = testCounts(project, place);
  const references = summary.imports + summary.uses + summary.strings + summary.otherReferences;
  const { moves: count, movedFiles, rewrittenFiles, needsALook } = summary;
  const name = `${project.name} ${project.version}`;
  return [name, count, movedFiles, rewrittenFiles, references, needsALook, before, after, verdict(before === after)];
}

export function run() {
  const runnable = PROJECTS.filter(({ isPython2 }) => !isPython2 || process.env.PYTHON2);
  const header = ["Project", "Moves", "Moved", "Rewritten", "References", "Needs a look", "Before", "After", "Result"];
  const skipped = runnable.length < PROJECTS.length ? "\n\nSet PYTHON2 to a Python 2.7 for the legacy project." : "";
  return table(header, runnable.map(restructure)) + skipped;
}
