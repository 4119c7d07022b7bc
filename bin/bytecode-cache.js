// For any Node but the one that built the program, the first run compiles bytecode into the user's cache folder.
const { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require("node:fs");
const { isAbsolute, join } = require("node:path");

function cacheFolder() {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME = "" } = process.env;
  const usual = { win32: LOCALAPPDATA, darwin: join(HOME, "Library/Caches") }[process.platform] ?? join(HOME, ".cache");
  return join(XDG_CACHE_HOME || usual, "pkgtree");
}

function compileAll(source) {
  const { setFlagsFromString } = require("node:v8");
  setFlagsFromString("--no-lazy");
  // Under the bundle's own name, V8 would hand back a script that it has compiled already.
  const script = new (require("node:vm").Script)(source, { filename: "all" });
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** Undefined where nothing can be kept: the program then only starts more slowly. */
function cachedBytecode(name, source) {
  const folder = cacheFolder();
  if (!isAbsolute(folder)) return undefined;
  const file = join(folder, name);
  try {
    return readFileSync(file);
  } catch {}
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // V8 trusts what it is given, so the file appears whole or not at all.
    const partial = `${file}.${process.pid}`;
    // A folder that cannot be written fails here, before the slow part.
    writeFileSync(partial, "");
    try {
      writeFileSync(partial, compileAll(source), { flush: true });
      // On Windows this fails while another run reads the file.
      renameSync(partial, file);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch {}
  return undefined;
}

module.exports = { cachedBytecode };
