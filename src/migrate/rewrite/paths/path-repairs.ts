import type { Edit } from "../../../formats/edit.js";
import type { Span } from "../../../python/source.js";
import type { PathSite } from "../../../references/paths/path-sites.js";
import type { Piece } from "../../../references/paths/path-value.js";
import { groups } from "../../note.js";
import type { Unit } from "../unit.js";
import { destinationOf } from "./path-destinations.js";
import { PathSpeller } from "./respell-path.js";

export interface Repair {
  site: PathSite;
  wanted: string;
  /** Where the path leads without the edits. */
  reached: string;
  /** Undefined if none can be made. */
  edits: Edit[] | undefined;
}

/** Paths may share what is written, and must then agree on its edits. */
export function repairsOf(unit: Unit, sites: readonly PathSite[]): Repair[] {
  const first = sites.map((site) => repairOf(unit, site, true));
  const disputed = disputingLiterals(first);
  const second = first.map((repair) => (disputed.has(repair) ? repairOf(unit, repair.site, false) : repair));
  const failed = disputingLiterals(second);
  for (const options of groups(second, ({ site: { node } }) => `${node.start} ${node.end}`)) {
    const isLoop = options[0].site.value.tail.some(({ isItem }) => isItem);
    if (isLoop && new Set(options.map(editsAroundItem)).size > 1) for (const option of options) failed.add(option);
  }
  return second.map((repair) =>
    failed.has(repair) && repair.edits?.length ? { ...repair, edits: undefined } : repair,
  );
}

function repairOf(unit: Unit, site: PathSite, editsVariables: boolean): Repair {
  const wanted = destinationOf(unit.context.map, site.target);
  const speller = new PathSpeller(unit, site, wanted, editsVariables);
  return { site, wanted, reached: speller.reached, edits: speller.edits() };
}

/** The repairs that would edit one literal in different ways. */
function disputingLiterals(repairs: readonly Repair[]): Set<Repair> {
  const uses = repairs.flatMap((repair) =>
    spansOf(repair.site.value.tail).map((span) => {
      const edits = JSON.stringify(repair.edits?.filter((edit) => touches(edit, span)) ?? []);
      return { repair, start: span.start, edits };
    }),
  );
  const disputes = groups(uses, ({ start }) => String(start)).filter((all) =>
    all.some(({ edits }) => edits !== all[0].edits),
  );
  return new Set(disputes.flat().map(({ repair }) => repair));
}

function editsAroundItem({ site, edits }: Repair): string {
  const items = spansOf(site.value.tail.filter(({ isItem }) => isItem));
  return JSON.stringify(edits?.filter((edit) => !items.some((item) => touches(edit, item))) ?? []);
}

function spansOf(pieces: readonly Piece[]): Span[] {
  return pieces.flatMap(({ start, text = "" }) =>
    start === undefined ? [] : { start, end: start + Buffer.byteLength(text) },
  );
}

function touches(one: Span, other: Span): boolean {
  return one.start <= other.end && one.end >= other.start;
}
