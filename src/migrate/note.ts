/** The headings under "needs a look", most urgent first. */
export const NOTE_KINDS = {
  unreadable: "Files that could not be read or rewritten",
  "ambiguous-use": "Uses that cannot be settled statically",
  "new-cycle": "Import cycles that are new, or load in a new order",
  "eager-load": "Modules that no longer load on demand",
  "search-path": "Changes to the import path",
  "file-path": "Paths built from __file__ or __name__",
  script: "Scripts that run differently",
  convention: "Modules that a tool finds by their place",
  packaging: "Packaging",
  "stored-name": "Names that outlive the code",
  "shadowed-name": "Names that clash",
  "unchanged-string": "Module names left as they are",
  "likely-string": "Strings that probably name a moved module",
  "path-mention": "Mentions of a moved path",
  "computed-name": "Module names computed at run time",
  mention: "Other mentions of a moved module",
} as const;

export type NoteKind = keyof typeof NOTE_KINDS;

/** The same for every mention of one module, so that the report gives it once. */
export function adviceOnMention(old: string, renamed: string): string {
  return `if it means the module, write ${renamed} for ${old}`;
}

/** Something that a person should look at. `file` and `line` name the tree before the migration. */
export interface Note {
  kind: NoteKind;
  file: string;
  line: number;
  /** What was found, in one line. */
  message: string;
  /** What to do about it. */
  advice: string;
}

export function inReportOrder(notes: readonly Note[]): Note[] {
  const kinds = Object.keys(NOTE_KINDS);
  const distinct = new Map(notes.map((note) => [`${note.file}:${note.line} ${note.kind} ${note.message}`, note]));
  return [...distinct.values()].sort(
    (a, b) =>
      kinds.indexOf(a.kind) - kinds.indexOf(b.kind) ||
      (a.file < b.file ? -1 : Number(a.file > b.file)) ||
      a.line - b.line,
  );
}
