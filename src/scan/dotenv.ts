import { joinPath } from "./paths.js";
import { optionalText } from "./text-file.js";
import type { FileTree } from "./tree.js";

const ENV_FILE = /^\.env(?:rc|\..+)?$|\.env$/;
const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?PYTHONPATH[ \t]*=[ \t]*(?:"([^"]*)"|'([^']*)'|(\S*))/gm;
/** The ways in which editors, direnv and shells spell the folder that holds the file. */
const THIS_FOLDER = /^\$(?:\{(?:PWD|workspaceFolder|workspaceRoot)\}|PWD\b|\(pwd\))/;

/** The entries of `PYTHONPATH` in a folder's `.env` files, counted from that folder. */
export function pythonPathIn(tree: FileTree, folder: string): string[] {
  const files = [...(tree.list(folder)?.entries.keys() ?? [])].filter((name) => ENV_FILE.test(name)).sort();
  return files
    .flatMap((name) => [...(optionalText(tree, joinPath(folder, name)) ?? "").matchAll(ASSIGNMENT)])
    .flatMap((match) => (match[1] ?? match[2] ?? match[3] ?? "").split(/[:;]/))
    .map((entry) => entry.replace(THIS_FOLDER, "."))
    .filter((entry) => entry !== "" && !entry.includes("$"));
}
