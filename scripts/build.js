// Builds dist/lib (the typed ESM library) and dist/cli.cjs (one bundle, because start-up time counts).
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const top = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(top, "package.json"), "utf8"));
const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");

/** Ink is ESM with top-level await, so the browser is loaded from the library build. */
const browserFromLibrary = {
  name: "browser-from-library",
  setup(bundler) {
    bundler.onResolve({ filter: /\/browse\/[\w-]+\.js$/ }, ({ path }) => ({
      path: `./lib${path.slice(path.lastIndexOf("/browse/"))}`,
      external: true,
    }));
  },
};

rmSync(join(top, "dist"), { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "--noCheck"], { cwd: top, stdio: "inherit" });
await build({
  absWorkingDir: top,
  entryPoints: { cli: "src/cli/main.ts" },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  minify: !process.env.PKGTREE_DEBUG,
  external: ["graphology", "graphology-communities-louvain"],
  define: { "import.meta.url": "__filename", PKGTREE_VERSION: JSON.stringify(manifest.version) },
  plugins: [browserFromLibrary],
  logLevel: "warning",
});
