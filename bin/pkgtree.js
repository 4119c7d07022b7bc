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

/** The first word that is neither a flag nor its value. Of the common flags, only `--json` takes none. */
function commandOf(words) {
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (!word.startsWith("-")) return word;
    if (!/^(?:-C|--(?!help|version)[a-z])/.test(word)) return undefined;
    if (word === "-C" || (word[1] === "-" && word !== "--json" && !word.includes("="))) at++;
  }
  return undefined;
}

const command = commandOf(process.argv.slice(2));
const bundle = command === "resolve" || command === "graph" ? command : "cli";
const dist = join(__dirname, "../dist");
const filename = join(dist, `${bundle}.js`);
const source = readFileSync(filename, "latin1");

/** Bytecode spares compiling the bundle. V8's own check lets through that of a similar Node, so ours is exact. */
function findBytecode() {
  const ending = `${process.version}-${process.platform}-${process.arch}.bytecode`;
  const built = join(dist, `${command === "migrate" ? command : bundle}-${ending}`);
  if (existsSync(built)) return readFileSync(built);
  const digest = join(dist, "sources.bytecode-digest");
  if (!existsSync(digest)) return undefined;
  return require("./bytecode-cache.js").cachedBytecode(`${readFileSync(digest, "latin1")}-${bundle}-${ending}`, source);
}

new Script(source, { filename, cachedData: findBytecode() }).runInThisContext()(require, filename);
