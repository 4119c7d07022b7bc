// Preloaded, this gives the built command line what Node gives it on Windows: `path.win32`, and a disk that ignores case.
// Every drive and every share is the real root. AS_WINDOWS_FROM names the one that holds the current folder.
const fs = require("node:fs");
const Module = require("node:module");
const { posix, win32 } = require("node:path");
const childProcess = require("node:child_process");

const realFolder = process.cwd();
const onDrive = (drive, path) => win32.join(drive, path);
const driveOf = (path) => win32.parse(win32.resolve(path)).root;
const failure = (code, syscall) => Object.assign(new Error(`${code}: ${syscall}`), { code, syscall });

function attempt(look) {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function toReal(path) {
  if (typeof path !== "string") return path;
  const names = win32.resolve(path).slice(driveOf(path).length).split("\\");
  return names.reduce((folder, name) => {
    if (attempt(() => fs.lstatSync(posix.join(folder, name)))) return posix.join(folder, name);
    const stored = attempt(() => fs.readdirSync(folder).find((each) => each.toLowerCase() === name.toLowerCase()));
    return posix.join(folder, stored ?? name);
  }, "/");
}

/** There are no owners, and of a mode only whether it allows writing. */
function asWindowsStats(stats) {
  const mode = stats && (stats.mode & ~0o7777) | (stats.mode & 0o200 ? 0o666 : 0o444);
  return stats && Object.assign(stats, { mode, uid: 0, gid: 0 });
}

const isReadOnly = (real) => attempt(() => (fs.lstatSync(real).mode & 0o200) === 0);
const isFolder = (real) => attempt(() => fs.statSync(real).isDirectory());

function realpathSync(path) {
  const drive = driveOf(path);
  // As on a RAM disk, whose driver cannot name a file's final path.
  if (/^r:/i.test(drive)) throw failure("EISDIR", "realpath");
  const real = fs.realpathSync(toReal(path));
  return onDrive(
    drive.replace(/^\w:/, (letter) => letter.toUpperCase()),
    real,
  );
}

const windowsFs = {
  ...fs,
  realpathSync: Object.assign(realpathSync, { native: realpathSync }),
  statSync: (path, options) => asWindowsStats(fs.statSync(toReal(path), options)),
  lstatSync: (path, options) => asWindowsStats(fs.lstatSync(toReal(path), options)),
  lchownSync() {},
  mkdirSync: (path, options) => fs.mkdirSync(toReal(path), { recursive: options?.recursive }),
  chmodSync(path, mode) {
    const now = fs.statSync(toReal(path)).mode;
    fs.chmodSync(toReal(path), mode & 0o200 ? now | 0o200 : now & ~0o200);
  },
  readdirSync(path, options) {
    if (!fs.existsSync(toReal(path))) throw failure("ENOENT", "scandir");
    return fs.readdirSync(toReal(path), options);
  },
  readlinkSync(path, encoding) {
    const target = fs.readlinkSync(toReal(path));
    const written = target.startsWith("/") ? onDrive(driveOf(path), target) : target.replaceAll("/", "\\");
    return encoding === "buffer" ? Buffer.from(written) : written;
  },
  symlinkSync(target, path) {
    const written = String(target);
    fs.symlinkSync(win32.isAbsolute(written) ? toReal(written) : written.replaceAll("\\", "/"), toReal(path));
  },
  renameSync(from, to) {
    if (isReadOnly(toReal(to)) || isFolder(toReal(to))) throw failure("EPERM", "rename");
    fs.renameSync(toReal(from), toReal(to));
  },
  rmdirSync(path) {
    if (isReadOnly(toReal(path))) throw failure("EPERM", "rmdir");
    fs.rmdirSync(toReal(path));
  },
  linkSync: (from, to) => fs.linkSync(toReal(from), toReal(to)),
  copyFileSync: (from, to, mode) => fs.copyFileSync(toReal(from), toReal(to), mode),
};
for (const name of ["access", "exists", "lutimes", "open", "readFile", "rm", "unlink", "writeFile"]) {
  windowsFs[`${name}Sync`] = (path, ...rest) => fs[`${name}Sync`](toReal(path), ...rest);
}

const windowsChildProcess = {
  ...childProcess,
  /** A bare name is first looked for in the folder where the program will start. */
  spawnSync(program, args, options) {
    const cwd = toReal(options.cwd ?? ".");
    const local = toReal(`${cwd}/${program}.exe`);
    const realArgs = args.map((arg) => (win32.isAbsolute(arg) ? toReal(arg) : arg));
    return childProcess.spawnSync(fs.existsSync(local) ? local : program, realArgs, { ...options, cwd });
  },
};

const STAND_INS = { "node:fs": windowsFs, "node:path": win32, "node:child_process": windowsChildProcess };
const load = Module._load;
Module._load = (name, parent, ...rest) => {
  if (parent?.filename?.endsWith("/bin/pkgtree.js") && !process.cwd().includes("\\")) {
    process.cwd = () => onDrive(process.env.AS_WINDOWS_FROM ?? "C:\\", realFolder);
    Object.defineProperty(process, "platform", { value: "win32" });
  }
  return STAND_INS[name] ?? load(name, parent, ...rest);
};
const { createRequire } = Module;
Module.createRequire = (from) => createRequire(String(from).startsWith("file:") ? from : toReal(from));
