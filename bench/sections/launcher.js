import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inTurn, medianSeconds, pkgtree } from "../measure.js";
import { table } from "../report.js";
import { scratch, tool } from "../workspace.js";

export const title = "The wheel's launcher";

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

function installWheel(home) {
  const wheel = execFileSync(process.execPath, [inRepository("scripts/wheel.js"), home], { encoding: "utf8" }).trim();
  execFileSync(tool("python"), ["-m", "venv", home]);
  execFileSync(join(home, "bin/pip"), ["install", "--quiet", "--disable-pip-version-check", wheel]);
  return join(home, "lib", readdirSync(join(home, "lib"))[0], "site-packages/pkgtree/program/bin/pkgtree.js");
}

export function run(runs = 31) {
  const home = scratch("wheel");
  const program = installWheel(home);
  const folder = scratch("stockroom", inRepository("fixtures/stockroom"));
  const starts = {
    "the wheel's program, started by Node": [process.execPath, program],
    "`pkgtree`": [join(home, "bin/pkgtree")],
    "`python -m pkgtree`": [join(home, "bin/python"), "-m", "pkgtree"],
    "the npm package": pkgtree(folder).command,
  };
  const jobs = Object.values(starts).map((start) => ({ command: [...start, "resolve", "tax"], folder }));
  const times = inTurn(jobs, runs).map((each) => 1000 * medianSeconds(each));
  const rows = Object.keys(starts).map((name, at) => [name, times[at].toFixed(0), (times[at] - times[0]).toFixed(0)]);
  return table(["One lookup through", "ms", "Added"], rows);
}
