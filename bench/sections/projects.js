// Restructures projects from PyPI with default flags and no hand edit, and runs their own tests before and after.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { pkgtree, runOnce } from "../measure.js";
import { PROJECTS } from "../projects.js";
import { table, verdict } from "../report.js";
import { progress, scratch, sourceRelease } from "../workspace.js";

export const title = "Restructured projects";

const STAYS = /^(?:__init__|__main__|conftest|tests?)$/;
const NEW_NAMES = /\b(?:outer|left|right)\./g;

/** Each gives the moves for a package, and the package's name afterwards. */
const RESTRUCTURINGS = {
  split(name, folder) {
    const isMember = (entry) => entry.endsWith(".py") || existsSync(join(folder, entry, "__init__.py"));
    const members = readdirSync(folder)
      .filter(isMember)
      .map((entry) => entry.replace(/\.py$/, ""))
      .filter((member) => !STAYS.test(member));
    const lot = (member) =>
      createHash("sha1")
        .update(`${process.env.SEED ?? 1} ${member}`)
        .digest("hex");
    const half = members.sort((a, b) => lot(a).localeCompare(lot(b))).slice(0, Math.ceil(members.length / 2));
    return {
      name,
      moves: half.map((member, index) => `${name}.${member}=${name}.${index % 2 ? "left" : "right"}.${member}`),
    };
  },
  nest: (name) => ({ name: `outer.${name}`, moves: [`${name}=outer.${name}`] }),
};

function folderOf(checkout, name) {
  const path = name.replaceAll(".", "/");
  return existsSync(join(checkout, "src", path)) ? join(checkout, "src", path) : join(checkout, path);
}

/** How often each test function passes. Installing first shows that the project still builds, and renews its entry points. */
function passes({ test, env, version }, python, checkout, name) {
  const own = Object.entries(env ?? {}).map(([key, value]) => [key, value.replace("{name}", name)]);
  const variables = {
    ...process.env,
    PYTHONDONTWRITEBYTECODE: "1",
    SETUPTOOLS_SCM_PRETEND_VERSION: version,
    ...Object.fromEntries(own),
  };
  const options = { cwd: checkout, env: variables, stdio: "ignore" };
  const report = join(checkout, "../results.xml");
  const words = test.map((word) => word.replace("{package}", relative(checkout, folderOf(checkout, name))));
  rmSync(report, { force: true });
  spawnSync(python, ["-m", "pip", "install", "--no-deps", "--editable", "."], options);
  spawnSync(
    python,
    ["-m", "pytest", "-pno:cacheprovider", "--continue-on-collection-errors", `--junitxml=${report}`, ...words],
    options,
  );
  const counts = new Map();
  const cases = existsSync(report) ? readFileSync(report, "utf8").split("<testcase ").slice(1) : [];
  for (const text of cases.filter((each) => !/<(?:failure|error|skipped)\b/.test(each))) {
    const id = /classname="([^"]*)" name="([^"[]*)/.exec(text).slice(1).join(".").replace(NEW_NAMES, "");
    counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  return counts;
}

const total = (counts) => [...counts.values()].reduce((sum, count) => sum + count, 0);

function restructure(project) {
  progress(`restructuring ${project.name}`);
  const { python, source } = sourceRelease(project);
  const fresh = () => {
    const checkout = scratch(`project-${project.name}/code`, source);
    execFileSync("git", ["init", "--quiet"], { cwd: checkout });
    execFileSync("git", ["add", "--all", "--force"], { cwd: checkout });
    return checkout;
  };
  const before = passes(project, python, fresh(), project.package);
  if (total(before) === 0) throw new Error(`no test of ${project.name} passes before the migration`);
  return Object.entries(RESTRUCTURINGS).map(([kind, restructuring]) => {
    const checkout = fresh();
    const { name, moves } = restructuring(project.package, folderOf(checkout, project.package));
    const job = pkgtree(checkout, "migrate", ...moves.flatMap((move) => ["--move", move]), "--write", "--json");
    const { needsALook } = JSON.parse(runOnce(job).output);
    const after = passes(project, python, checkout, name);
    const lost = [...before].reduce((sum, [id, count]) => sum + Math.max(0, count - (after.get(id) ?? 0)), 0);
    return {
      cells: [`${project.name} ${project.version}`, kind, moves.length, needsALook.length, total(before), lost],
      lost,
    };
  });
}

export function run() {
  const chosen = process.env.PROJECTS?.split(",");
  const results = PROJECTS.filter(({ name }) => chosen?.includes(name) ?? true).flatMap(restructure);
  const header = ["Project", "Restructuring", "Moves", "Notes", "Tests that pass before", "Lost", "Result"];
  const rows = results.map(({ cells, lost }) => [...cells, verdict(lost === 0)]);
  return `${table(header, rows)}\n\n${results.filter(({ lost }) => lost === 0).length} of ${results.length} lose no test.`;
}
