import { posix } from "node:path";
import { isPkgtreeError } from "../../errors.js";
import { MarkedText } from "../../formats/marked-text.js";
import { holdsExpressions, maySelect } from "../../references/files/file-kinds.js";
import type { Selection } from "../../references/patterns/selection.js";
import { scanProject } from "../../scan/scan.js";
import { type FileTree, isLink } from "../../scan/tree.js";
import { withContents } from "../../transaction/amend.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Note } from "../note.js";
import { Decisions } from "../rewrite/decisions.js";
import type { Guarantee } from "./guarantee.js";
import { Comparison } from "./patterns/comparison.js";
import { ImageRepair } from "./patterns/images.js";
import { Journeys } from "./patterns/journeys.js";
import { Repair } from "./patterns/repair.js";
import { SelectingFile } from "./patterns/selecting-file.js";
import { describeRepaired, describeUnmet, type Remark } from "./patterns/wording.js";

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
    if (!before || !(holdsExpressions(file) || journeys.mayConcern(before.text))) continue;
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

class FileProof {
  readonly notes: Note[] = [];
  repaired: Buffer | undefined;
  private after: SelectingFile;
  private readonly lines: MarkedText;

  constructor(
    private readonly map: ModuleMap,
    private readonly journeys: Journeys,
    private readonly before: SelectingFile,
    private readonly decisions: Decisions,
    /** The file may be up to date already. */
    private readonly follows: boolean,
  ) {
    const path = map.relocation.newPath(before.path);
    const isUntouched = journeys.planned.unchangedFrom(path) === path;
    this.after = isUntouched ? before : SelectingFile.read(journeys.planned, path);
    this.lines = new MarkedText(before.path, before.text);
  }

  /** Returns the number of patterns that were shown to hold. */
  run(): number {
    return this.before.findings.selections.reduce(
      (count, selection) => count + this.hold(selection),
      this.holdCopies(),
    );
  }

  private holdCopies(): number {
    const repair = new ImageRepair(this.map, this.journeys, this.lines.lineEnd);
    const results = this.before.findings.copies.flatMap(({ start: offset, context }, index) => {
      const copy = this.after.findings.copies[index];
      const result = copy && repair.hold({ ...copy, context });
      const isAtIssue = result && (result.problem || result.edits.length > 0);
      if (!result || (isAtIssue && this.isRejected({ offset }))) return [];
      if (result.problem) this.note([{ ...result.problem, offset }]);
      return result.problem ? [] : [result];
    });
    this.adopt(this.after.edited(results.flatMap(({ edits }) => edits)));
    return results.length;
  }

  private adopt(edited: SelectingFile): void {
    if (edited !== this.after) [this.after, this.repaired] = [edited, edited.bytes];
  }

  private hold(selection: Selection): number {
    const comparison = new Comparison(selection, this.baseAfter(selection.base), this.journeys);
    const unmetIn = (after: Selection) =>
      comparison.unmet(after).filter((demand) => !(this.follows && comparison.isForeseen(demand)));
    const after = this.counterpart(selection, this.after);
    const unmet = after ? unmetIn(after) : [];
    if (!after || unmet.length === 0) return comparison.patternsInPlay;
    if (describeUnmet(comparison, after, unmet).some((remark) => this.isRejected(remark))) return 0;

    const repair = new Repair(after, comparison);
    for (const demand of selection.isFixed ? [] : unmet) repair.meet(demand);
    // What counts is what the file says when it is read again.
    const edited = this.after.edited(repair.edits());
    const reread = this.counterpart(selection, edited) ?? after;
    const left = unmetIn(reread);
    const isBetter = left.length < unmet.length;
    if (isBetter) {
      this.adopt(edited);
      this.note(describeRepaired(comparison, unmet));
    }
    this.note(describeUnmet(comparison, after, isBetter ? left : unmet));
    return left.length === 0 ? comparison.patternsInPlay : 0;
  }

  private counterpart(selection: Selection, file: SelectingFile): Selection | undefined {
    const namesakes = ({ findings }: SelectingFile) =>
      findings.selections.filter(({ name }) => name === selection.name);
    return namesakes(file)[namesakes(this.before).indexOf(selection)];
  }

  private baseAfter(base: string): string {
    const isOwnFolder = base === posix.dirname(this.before.path);
    return isOwnFolder ? posix.dirname(this.after.path) : this.map.relocation.newPath(base);
  }

  private isRejected({ offset }: Pick<Remark, "offset">): boolean {
    return this.decisions.isRejected(this.before.path, this.lines.lineNumberAt(offset));
  }

  private note(remarks: Remark[]): void {
    for (const { offset, ...wording } of remarks)
      this.notes.push({ kind: "pattern", file: this.before.path, line: this.lines.lineNumberAt(offset), ...wording });
  }
}
