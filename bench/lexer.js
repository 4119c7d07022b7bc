// Compares the lexer's imports with CPython's `ast` on every file of a folder, and counts what the parser gives up on.
// usage: node bench/lexer.js [--python EXE] [FOLDER | --stdlib]    (after npm run build; default: the large corpus)
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { describeImport } from "../dist/lib/python/lexer/import-statement.js";
import { findImports } from "../dist/lib/python/lexer/lexer.js";
import { parse } from "../dist/lib/python/parser/parser.js";
import { forEachStatement } from "../dist/lib/python/parser/walk.js";
import { Source } from "../dist/lib/python/source.js";

const { values: flags, positionals } = parseArgs({
  options: { python: { type: "string", default: "python3" }, stdlib: { type: "boolean" } },
  allowPositionals: true,
});

async function askInterpreter() {
  const folder = flags.stdlib ? [] : [resolve(positionals[0] ?? (await import("./workspace.js")).corpus("large"))];
  const oracle = fileURLToPath(new URL("lexer-oracle.py", import.meta.url));
  const options = { encoding: "utf8", maxBuffer: 2 ** 29, stdio: ["ignore", "pipe", "inherit"] };
  const lines = execFileSync(flags.python, ["-B", oracle, ...folder], options).trim();
  return lines.split("\n").map((line) => JSON.parse(line));
}

function flagsOf({ scope, ...others }) {
  const set = Object.keys(others).filter((flag) => others[flag]);
  return [...set, ...(scope === "module" ? [] : [scope])].sort().join(" ");
}

function* differences(source, { statements, damage }, expected) {
  for (let index = 0; index < Math.max(statements.length, expected.length); index++) {
    const statement = statements[index];
    const ours = statement && `${statement.line}: ${describeImport(statement)}`;
    const [theirs, context] = expected[index] ?? [];
    if (ours !== theirs) return yield ["imports", `ast has "${theirs}", and we have "${ours}"`];
    if (flagsOf(statement.context) !== context) {
      yield ["contexts", `${ours}: ast has "${context}", and we have "${flagsOf(statement.context)}"`];
    }
  }
  if (damage !== undefined) yield ["false alarms", `line ${source.lineOf(damage)} is reported as damaged`];
  const unparsed = [];
  forEachStatement(parse(source), ({ keyword, start }) => keyword === "unparsed" && unparsed.push(start));
  for (const start of unparsed) yield ["unparsed lines", `${source.lineOf(start)}: ${source.after(start)}`];
}

const [{ version, top }, ...files] = await askInterpreter();
const valid = files.filter(({ imports }) => imports !== null);
const counts = { imports: 0, contexts: 0, "false alarms": 0, "unparsed lines": 0 };
for (const { path, imports } of files) {
  const source = new Source(readFileSync(path));
  // A file that CPython rejects has no right answer, but must not stop the lexer.
  const lexed = findImports(source.bytes);
  for (const [kind, detail] of imports ? differences(source, lexed, imports) : []) {
    counts[kind]++;
    console.log(`${path}: ${detail}`);
  }
}

const statements = valid.reduce((sum, { imports }) => sum + imports.length, 0);
console.log(`Python ${version} on ${top}`);
console.log(`${valid.length} files, ${statements} import statements; ast rejects ${files.length - valid.length} more`);
for (const [kind, count] of Object.entries(counts)) console.log(`${String(count).padStart(7)}  differences: ${kind}`);
process.exitCode = valid.length > 0 && Object.values(counts).every((count) => count === 0) ? 0 : 1;
