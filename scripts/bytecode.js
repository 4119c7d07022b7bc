// Saves V8's bytecode for the bundle: all of it for `migrate`, and for the quick commands only what they run.
import { isAscii } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { compileAll } from "../bin/bytecode-cache.js";

const filename = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const sample = fileURLToPath(new URL("../fixtures/warm-up", import.meta.url));
const bytes = readFileSync(filename);
if (!isAscii(bytes)) throw new Error("bin/pkgtree.js reads the bundle as Latin-1, so it must be ASCII");

function save(part, bytecode) {
  const name = `${part}-${process.version}-${process.platform}-${process.arch}.bytecode`;
  writeFileSync(new URL(`../dist/${name}`, import.meta.url), bytecode);
}

const queries = new Script(bytes.toString(), { filename });
// V8 takes bytecode only under the flags that it was saved with, so the commands must not tune them.
const require = createRequire(filename);
const requireUntuned = (name) =>
  name === "node:module"
    ? { createRequire: () => requireUntuned }
    : name === "node:v8"
      ? { setFlagsFromString() {} }
      : require(name);
for (const command of ["graph", "resolve shop.cart --from shop/cart.py", "resolve run.py --json", "tree"]) {
  process.argv = [process.execPath, filename, "-C", sample, "--python", "none", ...command.split(" ")];
  queries.runInThisContext()(requireUntuned, filename);
  await setImmediate();
}
save("queries", queries.createCachedData());
save("all", compileAll(bytes.toString()));
