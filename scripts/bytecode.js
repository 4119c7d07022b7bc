// Saves V8's bytecode for each bundle: what some sample commands run, since loading more would take longer.
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const inDist = (name) => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
// A copy, since one of the commands writes.
const sample = mkdtempSync(join(tmpdir(), "pkgtree-warm-up-"));
cpSync(fileURLToPath(new URL("../fixtures/warm-up", import.meta.url)), sample, { recursive: true });

const SAMPLES = {
  resolve: ["resolve shop.cart --from shop/cart.py"],
  graph: ["graph"],
  cli: ["tree", "check --select unresolved-import,contract", "why run shop.cart"],
};
const MIGRATIONS = ["migrate --move shop=store.shop --json", "migrate --move shop.prices=shop.base.prices --write"];

function sourceOf(bundle) {
  const bytes = readFileSync(inDist(`${bundle}.js`));
  if (!isAscii(bytes)) throw new Error("bin/pkgtree.js reads the bundles as Latin-1, so they must be ASCII");
  return bytes.toString();
}

function save(name, bytecode) {
  writeFileSync(inDist(`${name}-${process.version}-${process.platform}-${process.arch}.bytecode`), bytecode);
}

async function afterRunning(bundle, commands) {
  const filename = inDist(`${bundle}.js`);
  const script = new Script(sourceOf(bundle), { filename });
  for (const command of commands) {
    process.argv = [process.execPath, filename, "-C", sample, "--python", "none", ...command.split(" ")];
    script.runInThisContext()(createRequire(filename), filename);
    // Something must be pending, or Node ends without saying that the command has.
    setImmediate(() => {});
    await once(process, "beforeExit");
  }
  return script.createCachedData();
}

// V8 takes bytecode only under the flags that it was saved with, and the commands tune only a V8 that they know.
Object.defineProperty(process.versions, "v8", { value: "" });
process.exit = () => {};
for (const [bundle, commands] of Object.entries(SAMPLES)) save(bundle, await afterRunning(bundle, commands));
save("migrate", await afterRunning("cli", MIGRATIONS));
rmSync(sample, { recursive: true, force: true });
// It names the bytecode that any other Node keeps in the user's cache.
const digest = createHash("sha256").update(Object.keys(SAMPLES).map(sourceOf).join("")).digest("hex");
writeFileSync(inDist("sources.bytecode-digest"), digest.slice(0, 16));
process.exitCode = 0;
