import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import { anyOf, pathSource } from "../wildcards.js";

/** Git's own limit. */
const MAX_INCLUDE_DEPTH = 10;

export function optionalBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}

/** Git for Windows prefers `HOME`, which Node ignores there. */
const home = (): string => process.env.HOME || homedir();

export function userFolder(): string {
  return join(process.env.XDG_CONFIG_HOME || join(home(), ".config"), "git");
}

/** The system's settings files and the user's, the weakest first. */
export function personalFiles(): string[] {
  const { GIT_CONFIG_GLOBAL, GIT_CONFIG_SYSTEM = "/etc/gitconfig", GIT_CONFIG_NOSYSTEM } = process.env;
  const own = GIT_CONFIG_GLOBAL ? [GIT_CONFIG_GLOBAL] : [join(userFolder(), "config"), join(home(), ".gitconfig")];
  return GIT_CONFIG_NOSYSTEM ? own : [GIT_CONFIG_SYSTEM, ...own];
}

export function withHome(path: string): string {
  return path.replace(/^~(?=\/)/, home);
}

/** By `section.key` in lower case. A later line outweighs an earlier one. `gitDir` decides conditional includes. */
export function readConfig(files: string[], gitDir: string): Map<string, string> {
  const settings = new Map<string, string>();
  const read = (file: string, depth: number) => {
    let [section, condition] = ["", ""];
    for (const line of optionalBytes(file).toString().split("\n")) {
      const [, name, quoted = "", rest = ""] = /^\s*(?:\[([\w.-]+)(?:\s+"(.*?)")?\])?\s*(.*)/.exec(line) ?? [];
      if (name) [section, condition] = [name.toLowerCase(), quoted];
      const [, key, written = "true"] = /^([\w-]+)\s*(?:=(.*))?/.exec(rest) ?? [];
      if (!key) continue;
      const value = plainValue(written);
      const isIncluded = section === "include" || (section === "includeif" && holds(condition, file, gitDir));
      if (isIncluded && depth < MAX_INCLUDE_DEPTH) read(resolve(dirname(file), withHome(value)), depth + 1);
      else if (condition === "") settings.set(`${section}.${key.toLowerCase()}`, value);
    }
  };
  for (const file of files) read(file, 0);
  return settings;
}

export function isOn(value: string | undefined): boolean {
  return /^(?:true|yes|on|1)$/i.test(value ?? "");
}

/** Without its comment, quotes and escapes. */
function plainValue(written: string): string {
  const [content = ""] = /^(?:\\.|"(?:\\.|[^"\\])*"|[^#;"\\])*/.exec(written) ?? [];
  return content.trim().replace(/\\(.)|"/g, "$1");
}

/** Of the conditions, only those on the repository's place are read. */
function holds(condition: string, file: string, gitDir: string): boolean {
  const [, ignoresCase, written] = /^gitdir(\/i)?:(.+)/.exec(condition) ?? [];
  if (!written) return false;
  const slashed = (path: string) => path.replaceAll(sep, "/");
  const pattern = slashed(withHome(written).replace(/^\.(?=\/)/, () => dirname(file))).replace(/\/$/, "/**");
  const anchored = /^(?:\w:)?\//.test(pattern) ? pattern.replace(/^\//, "") : `**/${pattern}`;
  return anyOf([pathSource(anchored)], Boolean(ignoresCase)).test(slashed(gitDir).replace(/^\//, ""));
}
