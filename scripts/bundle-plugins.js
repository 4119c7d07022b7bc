// What the bundle leaves out or puts off, because Node's streams alone would add a third to a lookup.
import { readFileSync } from "node:fs";

function replacing(name, filter, contentsOf) {
  return {
    name,
    setup(bundler) {
      bundler.onResolve({ filter }, ({ path, namespace }) =>
        namespace === name ? { path, external: true } : { path, namespace: name },
      );
      bundler.onLoad({ filter: /^/, namespace: name }, ({ path }) => ({ contents: contentsOf(path) }));
    },
  };
}

/** Ink is ESM with top-level await, so the browser comes from the library build, through a file that Node loads. */
const browserFromLibrary = replacing(
  "browser-from-library",
  /\/browse\/start\.js$|\/load-browser\.cjs$/,
  () => 'export const browse = async (options) => (await require("../dist/load-browser.cjs")()).browse(options);',
);

/** Commander asks for child_process as it loads, and needs it only for a feature that we do not use. */
const lazyBuiltIns = replacing(
  "lazy-built-ins",
  /^node:(?:child_process|crypto|os|zlib)$/,
  (path) =>
    `module.exports = Object.create(new Proxy({}, { get: (_, key) => key === "__esModule" ? false : require("${path}")[key] }));`,
);

/** We choose chalk's level ourselves, so it need not probe the terminal. */
const noColourProbe = replacing("no-colour-probe", /^#supports-color$/, () => "export default {};");

/** From the bundle's bytecode `yaml` starts several times faster than from its 70 files. It still runs only on first use. */
const formatLibraries = {
  name: "format-libraries",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]formats[\\/]libraries\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/^.*createRequire.*$/gm, ""),
      loader: "ts",
    }));
    // Its CommonJS build loads its parts in a way that no bundler can follow.
    bundler.onResolve({ filter: /^jsonc-parser$/ }, ({ resolveDir, kind }) =>
      bundler.resolve("jsonc-parser/lib/esm/main.js", { resolveDir, kind }),
    );
  },
};

export const startUpPlugins = [formatLibraries, browserFromLibrary, lazyBuiltIns, noColourProbe];
