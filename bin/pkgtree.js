#!/usr/bin/env node
// CommonJS on purpose: starting Node's ESM loader costs more than a whole lookup.
if (Number.parseInt(process.versions.node, 10) < 20) {
  console.error(`error: pkgtree needs Node 20 or later, and ${process.execPath} is ${process.versions.node}.`);
  console.error(
    'Install it from nodejs.org or conda-forge, or with the extra that brings one: pip install "pkgtree[node]"',
  );
  process.exit(2);
}
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/cli.js");
// The build's bytecode spares compiling the bundle. V8's own check lets through that of a similar Node, so ours is exact.
const part = process.argv.includes("migrate") ? "all" : "queries";
const bytecode = join(__dirname, `../dist/${part}-${process.version}-${process.platform}-${process.arch}.bytecode`);
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext()(require, filename);
