/** The headings under "needs a look", most urgent first. */
export const NOTE_KINDS = {
  unreadable: "Files that could not be read or rewritten",
  "ambiguous-use": "Uses that cannot be settled statically",
  "new-cycle": "New import cycles",
  "search-path": "Changes to the import path",
  "file-path": "Paths built from __file__",
  script: "Scripts that run differently",
  packaging: "Packaging",
  "stored-name": "Names that outlive the code",
  "shadowed-name": "New names that clash with an attribute",
  "unchanged-string": "Module names left as they are",
  "likely-string": "Strings that probably name a moved module",
  "path-mention": "Mentions of a moved path",
  "computed-name": "Module names computed at run time",
  mention: "Other mentions of a moved module",
} as const;

export type NoteKind = keyof typeof NOTE_KINDS;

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
