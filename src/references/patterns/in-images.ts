import { posix } from "node:path";
import { type CopyInstruction, readCopies } from "../../formats/dockerfile.js";
import type { Reading } from "../files/reading.js";
import { findPath, likelyBases, meaningOf } from "../files/written-paths.js";

/** The paths of a `COPY` decide both which files an image holds and where, so they change only together. */
export function findImageCopies(reading: Reading): void {
  const instructions = readCopies(reading.text);
  const context = contextOf(reading, instructions);
  for (const instruction of instructions) {
    for (const source of instruction.sources) findPath(reading, source, [context], "image");
    reading.settle(instruction);
    reading.addCopy({ ...instruction, context });
  }
}

/** The build's context is not written in the file. It is taken to be the folder in which most sources exist. */
function contextOf({ file, project }: Reading, instructions: CopyInstruction[]): string {
  const sources = instructions.flatMap((instruction) => instruction.sources);
  const count = (base: string) => sources.filter(({ text }) => meaningOf(project, text, base)?.exists).length;
  const bases = [...new Set([...likelyBases(file), posix.dirname(posix.dirname(file))])];
  return bases.reduce((best, base) => (count(base) > count(best) ? base : best));
}
