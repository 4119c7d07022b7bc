#!/usr/bin/env node
// CommonJS on purpose: starting Node's ESM loader costs more than a whole lookup.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/cli.js");
// The build's bytecode spares compiling the bundle. Under another version of Node, V8 ignores it.
const cachedData = readFileSync(`${filename}.bytecode`);
new Script(readFileSync(filename, "utf8"), { filename, cachedData }).runInThisContext()(require, filename);
