/** Replaces `start` up to `end`. Offsets count bytes in a Python `Source` and UTF-16 units in a string. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Applies edits that do not overlap. Insertions at one place keep their order, and come before a replacement there. */
export function spliceEdits(length: number, slice: (start: number, end: number) => string, edits: Edit[]): string {
  const pieces: string[] = [];
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < done) throw new Error(`two edits overlap at offset ${edit.start}`);
    pieces.push(slice(done, edit.start), edit.text);
    done = edit.end;
  }
  pieces.push(slice(done, length));
  return pieces.join("");
}

export function applyEdits(text: string, edits: Edit[]): string {
  return spliceEdits(text.length, (start, end) => text.slice(start, end), edits);
}
