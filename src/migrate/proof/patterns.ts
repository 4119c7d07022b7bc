import { isPkgtreeError } from "../../errors.js";
import { maySelect } from "../../references/files/file-kinds.js";
import { scanProject } from "../../scan/scan.js";
import { type FileTree, isLink } from "../../scan/tree.js";
import { withContents } from "../../transaction/amend.js";
import type { Note } from "../note.js";
import { Decisions } from "../rewrite/decisions.js";
import type { Guarantee } from "./guarantee.js";
import { FileProof } from "./patterns/file-proof.js";
import { Journeys } from "./patterns/journeys.js";
import { SelectingFile } from "./patterns/selecting-file.js";

/** Each pattern of a tool's settings selects the same files and modules afterwards, at their new places. */
export const keepPatterns: Guarantee = (map, changes, options) => {
  const { project } = map.before;
  const journeys = new Journeys(map, changes);
  const decisions = new Decisions(options, "known");
  const contents = new Map<string, Buffer>();
  const notes: Note[] = [];
  let patterns = 0;
  for (const file of journeys.moved.length > 0 ? scanProject(project).others.filter(maySelect) : []) {
    const before = readIfPossible(project.tree, file);
    if (!before || !journeys.sieve.passes(file, before.text)) continue;
    const proof = new FileProof(map, journeys, before, decisions, options.follow === true);
    patterns += proof.run();
    notes.push(...proof.notes);
    if (proof.repaired) contents.set(map.relocation.newPath(file), proof.repaired);
  }
  return { changes: withContents(project.tree, changes, contents), notes, proved: patterns > 0 ? { patterns } : {} };
};

/** A file that cannot be read has been reported by now. */
function readIfPossible(tree: FileTree, file: string): SelectingFile | undefined {
  try {
    return isLink(tree, file) ? undefined : SelectingFile.read(tree, file);
  } catch (error) {
    if (isPkgtreeError(error)) return undefined;
    throw error;
  }
}
