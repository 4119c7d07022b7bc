import { spawnSync } from "node:child_process";
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const BIN = fileURLToPath(new URL("../../bin/pkgtree.js", import.meta.url));

const { VIRTUAL_ENV, CONDA_PREFIX, PYTHONPATH, FORCE_COLOR, NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
export const ENV = { ...inherited, PYTHONDONTWRITEBYTECODE: "1", PYTHONIOENCODING: "utf-8", NO_COLOR: "1" };

export function writeFiles(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
}

/** A project in a temporary folder, removed when the test ends. `files` maps paths to strings or buffers. */
export function makeProject(files = {}) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "pkgtree-")));
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));
  const dir = join(home, "my project");
  mkdirSync(dir);
  writeFiles(dir, files);
  return dir;
}

export function run(command, args, dir, env = {}) {
  const options = { cwd: dir, env: { ...ENV, ...env }, encoding: "utf8", maxBuffer: 2 ** 30 };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (error) throw error;
  return { status, stdout, stderr, output: stdout + stderr };
}

/** Runs the built command line in a project. */
export function pkgtree(dir, ...args) {
  return run(process.execPath, [BIN, ...args], dir);
}

export function read(dir, path) {
  return readFileSync(join(dir, path), "utf8");
}

/** Every byte, mode, link and folder of a project, the journal and git's own folder aside. */
export function snapshot(dir, folder = "", found = {}) {
  for (const name of readdirSync(join(dir, folder))) {
    const path = folder ? `${folder}/${name}` : name;
    const stats = lstatSync(join(dir, path));
    if (path === ".pkgtree" || path === ".git") continue;
    if (stats.isSymbolicLink()) found[path] = { link: readlinkSync(join(dir, path)) };
    else if (stats.isDirectory()) snapshot(dir, path, Object.assign(found, { [path]: { folder: stats.mode } }));
    else found[path] = { mode: stats.mode, bytes: readFileSync(join(dir, path), "latin1") };
  }
  return found;
}
