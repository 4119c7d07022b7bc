// Splits large modules by their unedited plans, and runs their projects' tests before and after.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pkgtree, runOnce } from "../measure.js";
import { table, verdict } from "../report.js";
import { progress, scratch, sourceRelease } from "../workspace.js";

export const title = "Large modules, split by `plan`";

const MODULES = [
  { name: "click", version: "8.2.1", module: "click.core", test: ["tests", "-k", "not echo_via_pager"] },
  { name: "more-itertools", version: "10.7.0", module: "more_itertools.more", test: ["tests", "-k", "not Prime"] },
  { name: "tabulate", version: "0.9.0", module: "tabulate/__init__.py", test: ["test"] },
  {
    name: "pyparsing",
    version: "3.2.3",
    module: "pyparsing.core",
    test: ["tests/test_unit.py", "-k", "WithoutPackrat"],
  },
];

/** Pytest's last line, without the time. */
function outcome(python, folder, test) {
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: "1", PYTHONPATH: join(folder, "src") };
  const args = ["-m", "pytest", "-q", "-pno:cacheprovider", ...test];
  const { stdout } = spawnSync(python, args, { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 });
  return (
    stdout
      .trim()
      .split("\n")
      .at(-1)
      .match(/\d+ (?:passed|failed|errors?)/g)
      ?.join(", ") ?? "none ran"
  );
}

function measure(project) {
  const { name, version, module, test } = project;
  progress(`splitting ${module}`);
  const { python, source } = sourceRelease(project);
  const folder = scratch("split", source);
  const before = outcome(python, folder, test);
  const { split } = JSON.parse(runOnce(pkgtree(folder, "plan", module, "--json")).output);
  const layout = join(scratch("layout"), "layout.toml");
  writeFileSync(layout, runOnce(pkgtree(folder, "plan", module)).output);
  const { needsALook } = JSON.parse(
    runOnce(pkgtree(folder, "migrate", "--layout", layout, "--write", "--json")).output,
  );
  const after = outcome(python, folder, test);
  const largest = Math.max(...split.modules.map(({ lines }) => lines));
  const figures = [split.lines, split.modules.length, largest, needsALook.length, before, after];
  return [`${name} ${version}`, `\`${split.module}\``, ...figures, verdict(before === after && /passed/.test(after))];
}

export function run() {
  const header = ["Project", "Module", "Lines", "Parts", "Largest", "Notes", "Tests before", "After", "Result"];
  return table(header, MODULES.map(measure));
}
