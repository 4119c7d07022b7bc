import type { Outline } from "../../python/outline/outline.js";

/** What follows a heading in a comment, up to the next. */
export interface Section {
  title: string;
  start: number;
}

const RULE = /([-=#*~_+])\1{2,}/g;
const LONGEST_TITLE = 6;

/** Returns a function that gives the section around an offset. */
export function sectionsOf({ blocks, source }: Outline): (offset: number) => Section | undefined {
  const sections = blocks.slice(1).flatMap((block, before): Section[] => {
    const { start } = block.statements[0];
    const between = source.slice(blocks[before]?.end ?? 0, start);
    const title = block.kind === "code" ? titleIn(between.replace(/\r\n?/g, "\n")) : undefined;
    return title === undefined ? [] : [{ title, start }];
  });
  return (offset) => sections.findLast(({ start }) => start <= offset);
}

/** A heading has a rule, or is a few words that stand apart from the code below. */
function titleIn(between: string): string | undefined {
  // A comment right under a definition closes it.
  for (const [comment] of between.replace(/^(?:#.*\n)+/, "").matchAll(/(?:^#.*\n)+\n?/gm)) {
    const lines = comment.split("\n").map((line) => line.replace(RULE, " ").replace(/^[#\s]+|[#\s.:]+$/g, ""));
    const [title = "", ...rest] = lines.filter(Boolean);
    const isShort = title.split(/\s+/).length <= LONGEST_TITLE && /^\p{L}[^=()]*$/u.test(title);
    const isNote = /^(?:TODO|FIXME|XXX|NOTE)\b|^(?:fmt|type|pylint|ruff|isort|noqa|pragma):|^end\b/i.test(title);
    const standsApart = comment.endsWith("\n\n") && rest.length === 0;
    if (comment.search(RULE) >= 0) return isShort ? title : "";
    if (isShort && standsApart && !isNote) return title;
  }
  return undefined;
}
