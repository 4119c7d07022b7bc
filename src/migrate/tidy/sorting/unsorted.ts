import type { Edit } from "../../../formats/edit.js";
import { groups } from "../../note.js";
import type { Draft } from "../draft.js";
import { widthOf, withoutPragma } from "../wrapping/width.js";
import { headOf, isStar, joined, namesBoundBy } from "./entries.js";
import type { Block, Written } from "./import-blocks.js";
import { layOut, type Spacing } from "./lay-out.js";
import type { ImportLayout, WrapMode } from "./sorter.js";

/** Where names are joined in a project that states no limit. */
const USUAL_WIDTH = 79;

/** Keeps a block's order. Neighbours that now come from one place share a statement, and what grew too long is wrapped. */
export function tidyInPlace(
  draft: Draft,
  block: Block,
  was: Block | undefined,
  hasOneNameEach: boolean,
  spacing: Spacing,
): Edit[] {
  const { facts, style } = draft;
  const oldTexts = new Set(was?.entries.map(({ text }) => text));
  const isNew = ({ text }: Written) => !oldTexts.has(text);
  // What the move did not touch stays as it was written, and an alias keeps its own statement, as isort would have it.
  const isJoinable = (entry: Written) => isNew(entry) && entry.members.every(({ alias }) => alias === undefined);
  const keepsApart = style.sorters.some(({ isSingleLine }) => isSingleLine) || hasOneNameEach;
  const width = style.sorters[0]?.layout.width ?? style.width;
  const isTooLong = ({ text }: Written) =>
    width !== undefined && (block.indent + text).split(/\r\n?|\n/).some((line) => widthOf(withoutPragma(line)) > width);
  const wasTooLong = new Set(was?.entries.filter(isTooLong).flatMap(namesBoundBy));

  let run = 0;
  const runs = groups(block.entries, (entry, index) => {
    const previous = block.entries[index - 1];
    const joins = previous && !keepsApart && canJoin(previous, entry) && [previous, entry].every(isJoinable);
    return String(joins ? run : ++run);
  });
  return runs.flatMap((entries) => {
    const [first] = entries;
    const grew = isNew(first) && isTooLong(first) && !namesBoundBy(first).some((name) => wasTooLong.has(name));
    const isRespelled = first.text !== facts.source.slice(first.start, first.end);
    const span = { start: first.start, end: (entries.at(-1) as Written).end };
    if (entries.length === 1 && !(grew && first.from !== undefined))
      return isRespelled ? { ...span, text: first.text } : [];
    const lines = layOut(joined(entries), layoutFor(draft, first, width ?? USUAL_WIDTH), spacing);
    return { ...span, text: lines.join(facts.source.newlineAt(first.start) + block.indent) };
  });
}

function canJoin(previous: Written, entry: Written): boolean {
  const commentsOn = ({ beside, members }: Written) => [...beside, ...members.flatMap((each) => each.beside)].join();
  return (
    entry.from !== undefined &&
    headOf(previous) === headOf(entry) &&
    entry.blankLines === 0 &&
    entry.above.length === 0 &&
    commentsOn(previous) === commentsOn(entry) &&
    !isStar(previous) &&
    !isStar(entry)
  );
}

/** The file's habit is one name a statement. */
export function repeatsAModule({ entries }: Block): boolean {
  const isBare = ({ members }: Written) => members.length === 1 && members[0]?.alias === undefined;
  return entries.some((entry, index) => {
    const previous = entries[index - 1];
    return previous && canJoin(previous, entry) && isBare(previous) && isBare(entry);
  });
}

/** The sorter's, else the formatter's, else the way in which the statement was wrapped already. */
function layoutFor({ style }: Draft, { text }: Written, width: number): ImportLayout {
  const own: WrapMode = /\\\r?\n/.test(text) ? "backslash" : /\(\w[^)]*\n/.test(text) ? "grid" : "hanging";
  const mode = style.isFormatted ? "hanging" : own;
  return (
    style.sorters[0]?.layout ?? {
      width,
      mode,
      trailingComma: mode === "hanging",
      usesBrackets: mode !== "backslash",
      isForced: ({ hasTrailingComma }) => hasTrailingComma && mode === "hanging",
    }
  );
}
