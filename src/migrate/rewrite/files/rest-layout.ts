import type { Edit } from "../../../formats/edit.js";
import { indexAt, type Line } from "../../../formats/lines.js";
import type { Draft } from "./text-draft.js";

const ADORNMENT = /^([-=~^"'`#*+_])\1{2,}$/;
const SIMPLE_TABLE_BORDER = /^\s*={2,}(?: +={2,})+\s*$/;
const GRID_ROW = /^\s*\|.*\|$/;

/** In reST a title may not outgrow its underline, nor a cell its column. */
export function keepRestLayout(draft: Draft): void {
  const { lines } = draft;
  const editsByLine = new Map<number, Edit[]>();
  for (const edit of draft.edits) {
    const index = indexAt(lines, edit.start);
    const edits = editsByLine.get(index) ?? [];
    editsByLine.set(index, edits);
    edits.push(edit);
  }
  let border: Line | undefined;
  lines.forEach((line, index) => {
    const next = lines[index + 1];
    if (SIMPLE_TABLE_BORDER.test(line.text)) border = next?.text.trim() ? line : undefined;
    const edits = editsByLine.get(index);
    if (!edits) return;
    if (border || GRID_ROW.test(line.text)) keepColumns(draft, line, edits, border);
    else if (next && ADORNMENT.test(next.text) && next.text.length >= line.text.trimEnd().length) {
      const shortfall = line.text.trimEnd().length + growthOf(edits) - next.text.length;
      const above = lines[index - 1];
      for (const adornment of above?.text === next.text ? [above, next] : [next]) {
        if (shortfall > 0) draft.insert(adornment.end, next.text.charAt(0).repeat(shortfall));
      }
    }
  });
}

function growthOf(edits: Edit[]): number {
  return edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
}

/** A cell grows into its own padding. Where that is too small, its edits become notes. */
function keepColumns(draft: Draft, row: Line, edits: Edit[], border: Line | undefined): void {
  const walls = [...(border?.text ?? row.text).matchAll(border ? / =/g : /\|/g)].map(({ index }) => row.start + index);
  let previous = row.start;
  for (const wall of walls.filter((offset) => offset < row.end).slice(0, 100)) {
    const inCell = edits.filter(({ start }) => start >= previous && start < wall);
    const growth = growthOf(inCell);
    previous = wall;
    if (growth < 0) draft.insert(wall, " ".repeat(-growth));
    else if (draft.text.slice(wall - growth, wall).trim() === "")
      draft.replace({ start: wall - growth, end: wall }, "");
    else {
      for (const edit of inCell) {
        const message = `${draft.slice(edit)} stands in a table that is too narrow for its new name`;
        draft.note(edit.start, "mention", message, `widen the column, and write ${edit.text}`);
        edit.text = draft.slice(edit);
      }
    }
  }
}
