import { join } from "node:path";
import { BIN, run } from "../support/project.js";

export const MOVES = ["--move", "util=app.tools", "--move", "pkg.sub=app.sub"];

const GROUPS = ["web", "store"].flatMap((group) =>
  [1, 2, 3].map((number) => [`${group}_${number}.py`, `import ${group}_${number + 1}, ${group}_4\n`]),
);

/** A project on which each of `COMMANDS` has something to say. */
export const PROJECT = {
  ...Object.fromEntries(GROUPS),
  "web_4.py": "",
  "store_4.py": "",
  "main.py": 'import util\nimport pkg.sub\n\nprint(util.NAME, pkg.sub.go(), "util.NAME")\n',
  "util.py": 'NAME = "util"\n',
  "pkg/__init__.py": "",
  "pkg/sub.py": "import util\ndef go(): return util.NAME\n",
};

/** One way to run each command that only reads. */
export const COMMANDS = [
  ["resolve", "main.py", "--explain"],
  ["resolve", "main", "--loads"],
  ["tree"],
  ["graph"],
  ["why", "main", "util"],
  ["check"],
  ["plan"],
  ["migrate", ...MOVES],
];

/** Runs the command line under `preload.cjs`, which describes the settings. */
export function pkgtreeWith(settings: object, dir: string, ...args: string[]) {
  const preload = join(import.meta.dirname, "preload.cjs");
  return run(process.execPath, ["--require", preload, BIN, ...args], dir, { MISHAP: JSON.stringify(settings) });
}
