// Migrates a copy of fixtures/stockroom, and leaves the copy to look at.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const bin = fileURLToPath(new URL("../bin/pkgtree.js", import.meta.url));
const copy = join(mkdtempSync(join(tmpdir(), "pkgtree-demo-")), "stockroom");
cpSync(fileURLToPath(new URL("../fixtures/stockroom", import.meta.url)), copy, { recursive: true });

function show(...args) {
  console.log(`\n$ pkgtree ${args.map((arg) => (arg.includes(" ") ? `'${arg}'` : arg)).join(" ")}`);
  const { status } = spawnSync(process.execPath, [bin, ...args], { cwd: copy, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

// pkgtree needs no Python. Where there is one, the project's own tests judge the result.
const python = ["python3", "python"].find((name) => spawnSync(name, ["-c", "import unittest.mock"]).status === 0);
const verify = python ? ["--verify", `${python} -B -m unittest discover -s tests`] : [];

show("tree");
show("resolve", "from invoice import Money");
show("migrate", "--layout", "layout.toml", "--write", ...verify);
show("tree");
console.log(`\nThe migrated copy is in ${copy}`);
console.log(`To put it back: node bin/pkgtree.js -C ${copy} migrate --undo`);
