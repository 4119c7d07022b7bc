import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pkgtree, runOnce } from "../measure.js";
import { table } from "../report.js";
import { scratch } from "../workspace.js";

export const title = "Every command at the limits";

const SIZE = 50 * 2 ** 20;
const CHAIN = 10_000;
const IMPORTS = "import util\nimport pkg.sub\nX = 1\n";

const times = (count, make) => Array.from({ length: Math.floor(count) }, (_, index) => make(index));
const filled = (piece) => piece.repeat(SIZE / piece.length);
/** The uses at its end make a migration parse all of it. */
const big = (text) => ({ "big.py": `${IMPORTS}${text}\npkg.sub.go("util.go")\n` });
const chain = (link) => ({
  ...Object.fromEntries(times(CHAIN, (index) => [`m${index}.py`, link(`m${index + 1}`)])),
  [`m${CHAIN}.py`]: IMPORTS,
  "big.py": `${link("m0")}X = 1\n`,
});

const CASES = {
  "50 MB: one list of numbers": () => big(`Y = [${filled("1,")}]`),
  "50 MB: one string": () => big(`Y = "${filled("ab\\x00 ")}"`),
  "50 MB: 2 million statements": () => big(times(SIZE / 25, (n) => `v${n} = f(a.b, ${n})\n`).join("")),
  "50 MB: 1 million functions": () =>
    big(times(SIZE / 52, (n) => `def f${n}(a, b):\n    return pkg.sub.go(a, ${n})\n`).join("")),
  "a chain of 10,000 imports": () => chain((next) => `import ${next}\n`),
  "a chain of 10,000 re-exports": () => chain((next) => `from ${next} import util, pkg\npkg.sub.go()\n`),
  "a sum of 200,000 terms": () => big(`Y = ${"pkg.sub.go + ".repeat(200_000)}1`),
  "50,000 elif clauses": () => big(`if a: pass\n${"elif a:\n    import util\n".repeat(50_000)}`),
};

const COMMANDS = [
  ["resolve", "main.py", "big.py"],
  ["tree"],
  ["graph"],
  ["why", "main", "util"],
  ["check"],
  ["plan"],
  ["migrate", "--move", "util=app.tools", "--move", "pkg.sub=other.sub"],
];

const AROUND = {
  "util.py": "def go(): pass\n",
  "pkg/__init__.py": "",
  "pkg/sub.py": "def go(): pass\n",
  "main.py": "import util\nfrom big import X\n",
};

export function run() {
  const rows = Object.entries(CASES).map(([name, generate]) => {
    const folder = scratch("limits");
    for (const [path, text] of Object.entries({ ...AROUND, ...generate() })) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    const runs = COMMANDS.map((args) => runOnce(pkgtree(folder, ...args)));
    return [name, ...runs.map(({ seconds, megabytes }) => `${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB`)];
  });
  return table(["Project", ...COMMANDS.map(([name]) => `\`${name}\``)], rows);
}
