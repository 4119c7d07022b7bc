// Builds dist/lib (the typed ESM library), the WebAssembly skimmer, and the command line's bundle.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { startUpPlugins } from "./bundle-plugins.js";

const top = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(top, "package.json"), "utf8"));
const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");

async function compileSkimmer() {
  const flags =
    "-O3 --noAssert --enable simd --runtime stub --initialMemory 112 --use abort= --disableWarning 112 --outFile skim.wasm";
  const writeFile = (_, bytes) =>
    writeFileSync(join(top, "dist/skim-wasm.js"), `export default "${Buffer.from(bytes).toString("base64")}";\n`);
  const args = ["src/python/lexer/wasm/skim.ts", "--baseDir", top, ...flags.split(" ")];
  const { error } = await asc.main(args, { stderr: process.stderr, writeFile });
  if (error) throw error;
}

/** Each bundle is one function, which bin/pkgtree.js calls with its own `require`. */
async function bundleCommandLine() {
  await build({
    absWorkingDir: top,
    entryPoints: { cli: "src/cli/main.ts", resolve: "src/cli/main-resolve.ts", graph: "src/cli/main-graph.ts" },
    outdir: "dist",
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    banner: { js: "(function (require, __filename) {" },
    footer: { js: "})" },
    legalComments: "linked",
    minify: !process.env.PKGTREE_DEBUG,
    define: { "import.meta.url": "__filename", PKGTREE_VERSION: JSON.stringify(manifest.version) },
    plugins: startUpPlugins,
    logLevel: "warning",
  });
  writeFileSync(join(top, "dist/load-browser.cjs"), 'module.exports = () => import("./lib/browse/start.js");\n');
}

async function bundleThread() {
  await build({
    absWorkingDir: top,
    entryPoints: ["src/scan/read-ahead-thread.ts"],
    outfile: "dist/read-ahead.cjs",
    bundle: true,
    platform: "node",
    target: "node20",
    define: { "import.meta.url": "__filename" },
    logLevel: "warning",
  });
}

rmSync(join(top, "dist"), { recursive: true, force: true });
mkdirSync(join(top, "dist"));
await compileSkimmer();
execFileSync(process.execPath, [tsc, "--noCheck"], { cwd: top, stdio: "inherit" });
await bundleThread();
await bundleCommandLine();
execFileSync(process.execPath, [join(top, "scripts/bytecode.js")], { stdio: ["ignore", "ignore", "inherit"] });
