// Compares every import of Django, SymPy and Twisted with the interpreter's own answer.
// usage: node bench/agreement.js [VENV] [--list]    (after npm run build)
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { resolveQueries } from "../dist/lib/resolve/query.js";
import { openProject } from "../dist/lib/scan/project.js";

const PACKAGES = { django: "Django==5.2", sympy: "sympy==1.14.0", twisted: "Twisted==26.10.0" };
const here = fileURLToPath(new URL(".", import.meta.url));
const work = join(here, ".work");
const given = process.argv.slice(2).find((argument) => !argument.startsWith("--"));
const venv = resolve(given ?? join(work, "agreement-venv"));
const python = join(venv, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

function askInterpreter() {
  mkdirSync(work, { recursive: true });
  if (!given) {
    if (!existsSync(python)) execFileSync("python3", ["-m", "venv", venv], { stdio: "inherit" });
    execFileSync(python, ["-m", "pip", "install", "--quiet", ...Object.values(PACKAGES)], { stdio: "inherit" });
  }
  const output = join(work, "agreement.json");
  const args = ["-B", join(here, "agreement-oracle.py"), output, ...Object.keys(PACKAGES)];
  execFileSync(python, args, { cwd: work, stdio: ["ignore", "ignore", "inherit"] });
  return JSON.parse(readFileSync(output, "utf8"));
}

/** Whether pkgtree names the place that the finder does. */
function isSamePlace(result, place, site) {
  if (place === "built-in" || place === "frozen") return result.origin === "stdlib";
  return result.file !== null && resolve(site, result.file) === resolve(place);
}

/** The verdict on the module: for `from p import q`, either `p` or its submodule `q`. */
function judgeModule(row, result, site) {
  if (!result) return "DIFFERS: pkgtree did not see the import";
  if (result.status === "not-found") {
    if (row.found) return "DIFFERS: only the finder finds it";
    return row.loads ? "DIFFERS: no finder has it, but it exists at run time" : "agrees: not found";
  }
  if (!row.found)
    return row.loads ? "agrees: no finder has it, and both know it exists" : "DIFFERS: only pkgtree finds it";
  const place = row.isFrom && result.module !== row.module ? row.child : row.found;
  return place && isSamePlace(result, place, site) ? "agrees: same file" : "DIFFERS: another file";
}

/** The verdict on the name after `from ... import`, which the interpreter can give only by running the module. */
function judgeName(row, result) {
  if (row.member === "not-loadable") return "not compared: the module does not load here";
  if (result.status === "not-found") return "not compared: the module differs";
  const ours = result.status === "no-such-name" ? "missing" : result.module === row.module ? "attribute" : "submodule";
  return ours === row.member ? `agrees: ${ours}` : `DIFFERS: ${row.member}, and pkgtree says ${ours}`;
}

const { site, version, rows } = askInterpreter();
const project = openProject({ directory: site, roots: ["."], python: venv });
const folders = Object.keys(PACKAGES).map((name) => `${name}/`);
const results = new Map();
for (const result of resolveQueries(project, folders)) {
  if (result.importer.endsWith(".py")) results.set(`${result.importer}:${result.line} ${result.name}`, result);
}

const verdicts = new Map();
const record = (verdict, key) =>
  verdicts
    .set(verdict, verdicts.get(verdict) ?? [])
    .get(verdict)
    .push(key);
const unmatched = new Set(results.keys());
for (const row of rows) {
  const key = `${row.file}:${row.line} ${row.name}`;
  const result = results.get(key);
  const label = row.isFrom ? `${key} from ${row.module}` : key;
  unmatched.delete(key);
  record(`module ${judgeModule(row, result, site)}`, label);
  if (row.member && result) record(`name   ${judgeName(row, result)}`, label);
}
for (const key of unmatched) record("module DIFFERS: the interpreter sees no such import", key);

console.log(`${rows.length} imported names in ${new Set(rows.map(({ file }) => file)).size} files, Python ${version}`);
for (const [verdict, keys] of [...verdicts].sort(([a], [b]) => a.localeCompare(b))) {
  console.log(`${String(keys.length).padStart(7)}  ${verdict}`);
  if (verdict.includes("DIFFERS") && process.argv.includes("--list"))
    for (const key of keys) console.log(`           ${key}`);
}
