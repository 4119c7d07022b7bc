import { posix } from "node:path";
import type { Edit } from "../../../formats/edit.js";
import { MarkedText } from "../../../formats/marked-text.js";
import type { Selection } from "../../../references/patterns/selection.js";
import type { ModuleMap } from "../../moves/module-map.js";
import type { Note, NoteKind } from "../../note.js";
import type { Decisions } from "../../rewrite/decisions.js";
import { Comparison } from "./comparison.js";
import { ImageRepair } from "./images.js";
import type { Journeys } from "./journeys.js";
import { describeRepaired, describeUnmet, type Remark } from "./remarks.js";
import { SelectingFile } from "./selecting-file.js";
import { Repair } from "./selection-repair.js";

/** Proves and repairs the patterns of one file. */
export class FileProof {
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
      this.noteAddedLines(result.edits, offset, "so that the image holds the same files");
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

    const alike = this.after.findings.selections.filter(({ dialect }) => dialect === after.dialect);
    const repair = new Repair(
      after,
      comparison,
      new Set(alike.flatMap(({ patterns }) => patterns.map(({ text }) => text))),
    );
    for (const demand of selection.isFixed ? [] : unmet) repair.meet(demand);
    // What counts is what the file says when it is read again.
    const edits = repair.edits();
    const edited = this.after.edited(edits);
    const reread = this.counterpart(selection, edited) ?? after;
    const left = unmetIn(reread);
    const isBetter = left.length < unmet.length;
    if (isBetter) {
      this.adopt(edited);
      const origin = selection.patterns[unmet[0]?.origin ?? 0] ?? selection.patterns[0];
      this.noteAddedLines(edits, origin?.start ?? 0, `to select the same as before in ${selection.name}`);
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

  /** A line that nobody wrote is easily taken for a mistake, so the report says why it is there. */
  private noteAddedLines(edits: Edit[], offset: number, message: string): void {
    const addsLines = edits.some(({ start, end, text }) => start === end && /^[\r\n]/.test(text));
    if (addsLines) this.note([{ offset, message, advice: "" }], "extended");
  }

  private note(remarks: Remark[], kind: NoteKind = "pattern"): void {
    for (const { offset, ...wording } of remarks)
      this.notes.push({ kind, file: this.before.path, line: this.lines.lineNumberAt(offset), ...wording });
  }
}
