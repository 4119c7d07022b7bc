import type { Edit } from "../../../formats/edit.js";
import type { Span } from "../../../formats/lines.js";
import { MarkedText } from "../../../formats/marked-text.js";
import type { Found, Standing } from "../../../references/files/findings.js";
import type { Note, NoteKind } from "../../note.js";
import type { Renames, Rewrite } from "./renames.js";

export type Wording = Pick<Note, "kind" | "message" | "advice">;

/** That a place only looks like a reference is one cause, whichever module it spells. */
const CAUSES: Partial<Record<NoteKind, string>> = { "likely-string": "likely name", "path-mention": "likely path" };

/** The edits and notes for one text. The first edit of a span stands. */
export class Draft extends MarkedText {
  readonly edits: Edit[] = [];
  private readonly notes = new Map<string, Note>();

  constructor(
    file: string,
    text: string,
    readonly renames: Renames,
    /** The line of the file on which the text starts. */
    private readonly firstLine = 1,
  ) {
    super(file, text);
  }

  override lineNumberAt(offset: number): number {
    return super.lineNumberAt(offset) + this.firstLine - 1;
  }

  /** Makes the edit that a reference needs, if it is certain or accepted, and otherwise lists it. */
  propose(place: Span & Standing, edit: Edit | undefined, wording: Wording): void {
    if (this.isSettled(edit ?? place)) return;
    const choice = this.renames.choiceAt(this.file, this.lineNumberAt(place.start));
    if (edit && choice !== "--reject" && (choice || place.evidence === "certain")) this.replace(edit, edit.text);
    else this.note(place.start, place.setting === "prose" ? "mention" : wording.kind, wording.message, wording.advice);
  }

  /** `text` is undefined where the new target cannot be written in the reference's place. */
  respell(found: Found, text: string | undefined, wording: Wording): void {
    if (text !== found.text) this.propose(found, text === undefined ? undefined : found.edit(text), wording);
  }

  replace(span: Span, text: string): void {
    if (this.isSettled(span)) return;
    this.settle(span);
    if (text !== this.slice(span)) this.edits.push({ start: span.start, end: span.end, text });
  }

  insert(offset: number, text: string): void {
    this.edits.push({ start: offset, end: offset, text });
  }

  /** Leaves a span as it is, with a note. */
  report(span: Span, kind: NoteKind, message: string, advice: string): void {
    if (this.isSettled(span)) return;
    this.settle(span);
    this.note(span.start, kind, message, advice);
  }

  note(offset: number, kind: NoteKind, message: string, advice: string): void {
    const line = this.lineNumberAt(offset);
    const cause = CAUSES[kind];
    if (this.renames.choiceAt(this.file, line) === "--reject") return;
    this.notes.set(`${line} ${message}`, { kind, file: this.file, line, message, advice, ...(cause && { cause }) });
  }

  finish(): Rewrite {
    const edits: Edit[] = [];
    for (const edit of this.edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      if (edit.text === this.slice(edit)) continue;
      if (edit.start >= (edits.at(-1)?.end ?? 0)) edits.push(edit);
      else this.note(edit.start, "unchanged-string", "two changes meet here", `add ${edit.text.trim()} by hand`);
    }
    return { edits, notes: [...this.notes.values()].sort((a, b) => a.line - b.line) };
  }
}
