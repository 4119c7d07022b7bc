import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** The interpreter's own path, since a version manager's shim takes longer to start than Python does. */
function locate(command, major) {
  const probe = `import sys; sys.stdout.write(sys.executable if sys.version_info[0] == ${major} else "")`;
  return spawnSync(command, ["-c", probe], { encoding: "utf8" }).stdout || undefined;
}

function pyenvPython2() {
  const versions = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
  const version = existsSync(versions) && readdirSync(versions).find((name) => name.startsWith("2.7"));
  return version ? join(versions, version, "bin/python") : "python2";
}

export const PYTHON3 = locate(process.env.PYTHON ?? "python3", 3) ?? "python3";

/** Undefined where there is none; the tests then use recorded output, or are skipped. */
export const PYTHON2 = locate(process.env.PYTHON2 ?? pyenvPython2(), 2);
