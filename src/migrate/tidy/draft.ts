import type { PythonFile } from "../../python/python-file.js";
import type { Source } from "../../python/source.js";
import type { HouseStyle } from "./style/house-style.js";

/** A Python file that a migration writes, before it is tidied. */
export interface Draft {
  /** Its path afterwards. */
  path: string;
  facts: PythonFile;
  style: HouseStyle;
  /** Undefined for a new file. */
  old: { facts: PythonFile; style: HouseStyle } | undefined;
  /** The text that its lines come from: its own, or for a new file that of the module that it was made after. */
  origin: Source | undefined;
}

/** One level of indentation, as the file's first block has it. */
export function indentStepOf({ bytes }: Source): string {
  const header = /^(?:def|class|if|try|for|with|async)\b.*:[ \t]*(?:\r?\n)+([ \t]+)\S/m;
  return header.exec(bytes.toString("latin1"))?.[1] ?? "    ";
}
