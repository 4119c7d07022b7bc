import { isSourcePath } from "../scan/module-files.js";

/** The headings under "needs a look": first what will break, then what may. The last two need none. */
export const NOTE_KINDS = {
  unreadable: "Files that could not be read or rewritten",
  unfollowed: "Moves that could not be followed",
  "removed-module": "Removed from Python 3 with no successor",
  "new-cycle": "Import cycles that can fail",
  "unchanged-string": "Module names left as they are",
  "ambiguous-use": "Uses that cannot be settled statically",
  "file-path": "Paths that could not be adjusted",
  "listed-folder": "Folders that are searched by listing them",
  "computed-name": "Module names computed at run time",
  convention: "Modules that a tool finds by their place",
  packaging: "Packaging",
  repository: "Changes inside another git repository",
  pattern: "Patterns that select something else",
  initialisation: "Modules that relied on their old package running first",
  script: "Scripts that run differently",
  "shadowed-name": "Names that clash",
  "eager-load": "Modules that no longer load on demand",
  "search-path": "Changes to the import path",
  "stored-name": "Names that outlive the code",
  "likely-string": "Strings that probably name a moved module",
  "path-mention": "Mentions of a moved path",
  mention: "Mentions in prose",
  extended: "Lines added to settings",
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
  /** Notes of one kind and cause are reported as one. By default, the advice stands for the cause. */
  cause?: string;
}

export type NotePlace = Pick<Note, "file" | "line" | "message" | "advice">;

/** The notes of one cause. Its own fields are those of its first place. */
export interface NoteWithPlaces extends Note {
  places: NotePlace[];
}

/** Whether `--accept` is the answer if the place does mean what moves. */
export function isLikely({ kind }: Note): boolean {
  return kind === "likely-string" || kind === "path-mention";
}

export function isMention({ kind }: Note): boolean {
  return kind === "mention";
}

/** It tells of a repair that was made, and asks for nothing. */
export function isExtension({ kind }: Note): boolean {
  return kind === "extended";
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

/** What needs a look, from notes in report order. Causes of one kind that lie wholly in one file, as in a table of names, are one. */
export function byCause(notes: readonly Note[]): NoteWithPlaces[] {
  const causes = groups(
    pythonFirst(notes.filter((note) => !isMention(note) && !isExtension(note))),
    ({ kind, cause, advice }) => `${kind} ${cause ?? advice}`,
  );
  const joined = groups(causes, (cause, index) => {
    const [{ kind, file }] = cause;
    return cause.every((note) => note.file === file) ? `${kind} ${file}` : String(index);
  });
  return joined.map((members) => {
    const [[{ cause, ...first }]] = members;
    return {
      ...first,
      places: members.flat().map(({ file, line, message, advice }) => ({ file, line, message, advice })),
    };
  });
}

/** So that hundreds of places in documents cannot bury the one that runs. */
function pythonFirst(notes: readonly Note[]): Note[] {
  return groups(notes, ({ kind }) => kind).flatMap((group) =>
    group.sort((a, b) => Number(isSourcePath(b.file)) - Number(isSourcePath(a.file))),
  );
}

/** In the order of their first members. */
export function groups<Item>(
  items: readonly Item[],
  keyOf: (item: Item, index: number) => string,
): [Item, ...Item[]][] {
  const found = new Map<string, [Item, ...Item[]]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    if (!found.get(key)?.push(item)) found.set(key, [item]);
  });
  return [...found.values()];
}
