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
const source = readFileSync(filename, "latin1");

/** Bytecode spares compiling the bundle. V8's own check lets through that of a similar Node, so ours is exact. */
function findBytecode() {
  const ending = `${process.version}-${process.platform}-${process.arch}.bytecode`;
  const built = join(__dirname, `../dist/${process.argv.includes("migrate") ? "all" : "queries"}-${ending}`);
  if (existsSync(built)) return readFileSync(built);
  const digest = join(__dirname, "../dist/cli.digest");
  if (!existsSync(digest)) return undefined;
  return require("./bytecode-cache.js").cachedBytecode(`${readFileSync(digest, "latin1")}-${ending}`, source);
}

new Script(source, { filename, cachedData: findBytecode() }).runInThisContext()(require, filename);
