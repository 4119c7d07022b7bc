import { isPkgtreeError } from "../errors.js";
import { TomlFile, type TomlTable } from "../formats/toml-file.js";
import { decodeText } from "../python/encoding.js";
import { type FileTree, kindOf } from "./tree.js";

/** The text of a file that may well be absent or unreadable. */
export function optionalText(tree: FileTree, file: string): string | undefined {
  return kindOf(tree, file) === "file" ? unlessBad(() => decodeText(tree.read(file)).text) : undefined;
}

/** The same for another tool's TOML file, whose faults are that tool's to report. */
export function optionalToml(tree: FileTree, file: string): TomlTable | undefined {
  return kindOf(tree, file) === "file" ? unlessBad(() => new TomlFile(file, () => tree.read(file)).table) : undefined;
}

export function unlessBad<Content>(read: () => Content): Content | undefined {
  try {
    return read();
  } catch (error) {
    if (isPkgtreeError(error)) return undefined;
    throw error;
  }
}
