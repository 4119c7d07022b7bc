import { isPkgtreeError } from "../errors.js";
import { decodeText } from "../python/encoding.js";
import { type FileTree, kindOf } from "./tree.js";

/** The text of a file that may well be absent or unreadable. */
export function optionalText(tree: FileTree, file: string): string | undefined {
  if (kindOf(tree, file) !== "file") return undefined;
  try {
    return decodeText(tree.read(file)).text;
  } catch (error) {
    if (isPkgtreeError(error)) return undefined;
    throw error;
  }
}
