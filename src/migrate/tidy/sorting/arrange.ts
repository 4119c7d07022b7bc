import type { Edit } from "../../../formats/edit.js";
import type { Source } from "../../../python/source.js";
import { type Draft, indentStepOf } from "../draft.js";
import { codeOf, type Entry, type Member, namesBoundBy } from "./entries.js";
import { type Block, blocksOf, type Written } from "./import-blocks.js";
import { layOut, type Spacing } from "./lay-out.js";
import type { Paragraph, Sorter } from "./sorter.js";
import { repeatsAModule, tidyInPlace } from "./unsorted.js";

export interface Arranging {
  /** Whether the block's names may be imported in this order. */
  mayReorder(block: Block, order: readonly Member[]): boolean;
  /** The same import, spelled as the project's linter wants it. */
  amend(entry: Written, was: Block | undefined): Written;
}

const ORDER_MATTERS = ["# The order of these imports matters.", "# isort: off"];

/** Sorts each changed block of imports that was sorted, and only joins and wraps the statements of the others. */
export function arrangeImports(draft: Draft, arranging: Arranging): Edit[] {
  const { facts, style, old } = draft;
  const { source } = facts;
  const headings = style.sorters.flatMap((sorter) => sorter.headings);
  const blocks = blocksOf(source, facts.imports, headings);
  const oldBlocks = old ? blocksOf(old.facts.source, old.facts.imports, headings) : [];
  const hasOneNameEach = oldBlocks.some(repeatsAModule);
  const [texts, oldTexts] = [new Set(blocks.map(textOf)), new Set(oldBlocks.map(textOf))];
  const gone = oldBlocks.filter((block) => !texts.has(textOf(block)));
  const changed = blocks.filter((block) => !oldTexts.has(textOf(block)));
  let step: string | undefined;

  return changed.flatMap((written, index) => {
    const was = gone.length === changed.length ? gone[index] : mostAlike(written, oldBlocks);
    const entries = written.entries.map((entry) => arranging.amend(entry, was)) as Block["entries"];
    const block = { ...written, entries };
    const spacing = {
      indent: block.indent,
      get step() {
        step ??= indentStepOf(source);
        return step;
      },
    };
    const sorter = style.sorters.find((now, at) => !was || isSorted(was, old?.style.sorters[at] ?? now));
    const inPlace = () => tidyInPlace(draft, block, was, hasOneNameEach, spacing);
    if (!sorter || block.isExempt) return inPlace();
    const paragraphs = sorter.arrange(entries);
    const order = paragraphs.flatMap((paragraph) => paragraph.entries.flatMap(({ members }) => members));
    if (!arranging.mayReorder(block, order)) return [...inPlace(), ...fence(source, block)];
    const lines = linesOf(paragraphs, sorter, (entry) => statementText(entry, block, was, sorter, spacing, source));
    const sorted = { start: block.start, end: block.end, text: joinLines(source, block, lines) };
    return was ? [sorted] : [sorted, ...spaceAfter(source, block, sorter)];
  });
}

function textOf({ indent, entries }: Block): string {
  return entries.map(({ text }) => indent + text).join("\n");
}

function mostAlike(block: Block, candidates: readonly Block[]): Block | undefined {
  const names = new Set(block.entries.flatMap(namesBoundBy));
  const shared = candidates.map(({ indent, entries }) =>
    indent === block.indent ? entries.flatMap(namesBoundBy).filter((name) => names.has(name)).length : 0,
  );
  const most = shared.reduce((a, b) => Math.max(a, b), 1);
  return candidates[shared.indexOf(most)];
}

/** By its statements, their order and its sections. How each is wrapped is no part of it. */
function isSorted({ entries }: Block, sorter: Sorter): boolean {
  const wanted = sorter
    .arrange(entries)
    .flatMap(({ entries, blankLines }) =>
      entries.map((entry, index) => ({ entry, isApart: index === 0 && blankLines > 0 })),
    );
  return (
    wanted.length === entries.length &&
    wanted.every(({ entry, isApart }, index) => {
      const written = entries[index] as Written;
      const isSpacedRight = index === 0 || written.above.length > 0 || written.blankLines > 0 === isApart;
      return codeOf(entry) === codeOf(written) && isSpacedRight;
    })
  );
}

function linesOf(paragraphs: readonly Paragraph[], sorter: Sorter, textFor: (entry: Entry) => string): string[] {
  return paragraphs.flatMap(({ blankLines, opensSection, heading, entries }, at) =>
    entries.flatMap((entry, index) => {
      const above = [...(heading && index === 0 ? [heading] : []), ...entry.above];
      const setsApart =
        sorter.blankBeforeComment === "always" ||
        (sorter.blankBeforeComment !== "never" && !(opensSection && index === 0));
      const blanks = Math.max(index === 0 ? blankLines : 0, Number(setsApart && above.length > 0));
      return [...Array<string>(at + index === 0 ? 0 : blanks).fill(""), ...above, textFor(entry)];
    }),
  );
}

function commentsOf({ beside, members }: Entry): string {
  return [...beside, ...members.flatMap((member) => [...member.above, ...member.beside])].join("\n");
}

/** A statement that the migration did not touch keeps its text. */
function statementText(
  entry: Entry,
  block: Block,
  was: Block | undefined,
  { layout }: Sorter,
  spacing: Spacing,
  source: Source,
): string {
  const code = codeOf(entry);
  const same = was?.entries.find((old) => codeOf(old) === code && commentsOf(old) === commentsOf(entry));
  return same?.text ?? joinLines(source, block, layOut(entry, layout, spacing));
}

function joinLines(source: Source, { start, indent }: Block, lines: readonly string[]): string {
  return lines.map((line, index) => (index > 0 && line ? indent + line : line)).join(source.newlineAt(start));
}

/** Without it the project's sorter would complain, and its fix would break the program. */
function fence(source: Source, block: Block): Edit[] {
  const { start, end, indent } = block;
  const closing = indent === "" ? ["", "", "# isort: on"] : ["", "# isort: on"];
  return [
    { start, end: start, text: joinLines(source, block, [...ORDER_MATTERS, ""]) + indent },
    { start: end, end, text: joinLines(source, block, closing) },
  ];
}

const BLANK_LINES = /^(?:[ \t]*(?:\r\n?|\n))+(?=((?:#.*\r?\n)*(?:@|def |class |async def ))|\S)/;

/** A new block at the top level gets the blank lines after it that the sorter wants. */
function spaceAfter(source: Source, { end, indent }: Block, { linesAfter }: Sorter): Edit[] {
  const match = indent === "" ? BLANK_LINES.exec(source.bytes.toString("latin1", end)) : null;
  if (!match) return [];
  const text = source.newlineAt(end).repeat(1 + (linesAfter ?? (match[1] ? 2 : 1)));
  return [{ start: end, end: end + match[0].length, text }];
}
