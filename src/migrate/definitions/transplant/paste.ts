import type { Edit } from "../../../formats/edit.js";
import type { Block } from "../../../python/outline/blocks.js";
import { holds, type Outline } from "../../../python/outline/outline.js";
import type { Span } from "../../../python/source.js";
import { nameShimIn } from "../../../scan/name-shims.js";
import { firstRunBy } from "../effects.js";
import { blankLines, gapAround, insertion, missingLineEnd } from "../line-edits.js";
import type { Splice } from "../revision.js";

/** Blocks of one module on their way to another. */
export interface Consignment {
  outline: Outline;
  blocks: Block[];
  /** Those of the whole module. */
  edits: readonly Edit[];
}

/** Before the first block that needs an arrival as the module loads, or else at the end of its definitions. */
export function placeFor(outline: Outline, arriving: ReadonlySet<string>, stays: (block: Block) => boolean): number {
  const uses = outline.uses.filter(
    ({ chain, variable }) =>
      chain.some(({ name }) => arriving.has(name)) ||
      variable?.bindings.some(({ imported }) => arriving.has(imported?.name.name ?? "")),
  );
  const needing = new Set(
    uses.filter(({ variable }) => variable?.bindings[0]?.imported).map((use) => firstRunBy(outline, use)),
  );
  const shim = nameShimIn(outline.facts);
  const next = outline.blocks.find(
    (block) =>
      stays(block) && (needing.has(block) || block.kind === "main" || (shim && holds(shim, block.statements[0].start))),
  );
  return next?.start ?? outline.source.bytes.length;
}

function isDefinition({ statements }: Block): boolean {
  return statements.some(({ kind }) => kind === "def" || kind === "class");
}

/** Splices that put blocks at an offset, with the blank lines that belong around them. They come after any cut there. */
export function paste(target: Outline, offset: number, lead: string, consignments: readonly Consignment[]): Splice[] {
  const { source, facts } = target;
  const wide = facts.path.endsWith(".pyi") ? 1 : 2;
  const gap = gapAround(source, offset);
  const splices: Splice[] = [];
  let pending = gap.start > 0 ? missingLineEnd(source, gap.start) + "\n".repeat(lead ? 1 : wide) : "";
  if (lead) pending += lead + "\n".repeat(wide);
  let previous: { outline: Outline; block: Block } | undefined;
  for (const { outline, blocks, edits } of consignments) {
    for (const block of blocks) {
      const wasNext =
        previous?.outline === outline && gapAround(outline.source, previous.block.end).end === block.start;
      const apart = previous && (isDefinition(previous.block) || isDefinition(block)) ? wide : 1;
      if (previous)
        pending += "\n".repeat(wasNext ? blankLines(outline.source, gapAround(outline.source, block.start)) : apart);
      const inside = edits.filter(({ start }) => holds(block, start));
      const carries = { file: outline.facts.path, start: block.start, end: block.end, edits: inside };
      splices.push({ ...insertion(gap.start, pending), carries });
      pending = missingLineEnd(outline.source, block.end);
      previous = { outline, block };
    }
  }
  const isLast = gap.end >= source.bytes.length;
  return [...splices, { ...(gap as Span), text: pending + (isLast ? "" : "\n".repeat(wide)) }];
}
