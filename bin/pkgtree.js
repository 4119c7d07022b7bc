#!/usr/bin/env node
// CommonJS on purpose: starting Node's ESM loader costs more than a whole lookup.
require("../dist/cli.cjs");
