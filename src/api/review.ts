import { groups, isLikely, isMention, type Note } from "../migrate/note.js";
import { Source } from "../python/source.js";
import { kindOf } from "../scan/tree.js";
import type { ProposedMigration } from "./migrate.js";

/** A line that may refer to something that moves, which only a person can tell. */
export interface Candidate {
  /** As `accept` and `reject` take it. */
  place: string;
  notes: [Note, ...Note[]];
  /** The line itself and those around it. */
  context: { line: number; text: string }[];
}

const CONTEXT = 3;

export function candidatesOf({ project: { tree }, notes }: ProposedMigration, withMentions: boolean): Candidate[] {
  const undecided = notes.filter(
    (note) => (isLikely(note) || (withMentions && isMention(note))) && kindOf(tree, note.file) === "file",
  );
  return groups(undecided, ({ file }) => file).flatMap((inFile) => {
    const [{ file }] = inFile;
    const lines = new Source(tree.read(file)).text.replace(/\r?\n$/, "").split(/\r\n?|\n/);
    const inOrder = inFile.sort((a, b) => a.line - b.line);
    return groups(inOrder, ({ line }) => String(line)).map((notes) => {
      const [{ line }] = notes;
      const first = Math.max(1, line - CONTEXT);
      const context = lines.slice(first - 1, line + CONTEXT).map((text, index) => ({ line: first + index, text }));
      return { place: `${file}:${line}`, notes, context };
    });
  });
}
