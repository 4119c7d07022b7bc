import { stronglyConnected } from "../../graph/traversal.js";
import { isBuiltIn } from "../../python/built-ins.js";
import type { Block } from "../../python/outline/blocks.js";
import { isGlobal, type Outline, type TimedUse } from "../../python/outline/outline.js";
import { type Definition, definitionsIn } from "../../python/outline/top-definitions.js";
import { countInto } from "../tally.js";
import { type Section, sectionsOf } from "./sections.js";

/** Definitions that go everywhere together: they need each other in a ring, or share state. */
export interface Piece {
  /** In source order. */
  names: string[];
  /** Each name's lines. Names that one statement binds share them. */
  sizes: number[];
  lines: number;
  section: Section | undefined;
  /** The pieces, by position, that it needs at run time. */
  needs: Set<number>;
  /** How often it names each other piece, types and examples included. */
  mentions: Map<number, number>;
  /** It reads the module's own namespace, or needs something that does. */
  isRooted: boolean;
}

/** These would see another module's names after a move. */
const READS_NAMESPACE = new Set(["globals", "__all__", "__doc__"]);
const HOOKS = new Set(["__all__", "__getattr__", "__dir__", "__path__"]);
const OWN_MODULE = /\bsys\.modules\[__name__\]/;

/** The pieces of a module, in source order. */
export function piecesOf(outline: Outline): Piece[] {
  const definitions = definitionsIn(outline).filter(({ blocks }) => blocks.some(({ kind }) => kind === "code"));
  const owners = new Map(definitions.flatMap(({ names }, at) => names.map((name) => [name, at])));
  const { needs, mentions } = usesAmong(outline, definitions, owners);
  const needed = new Set(needs.flatMap((set) => [...set]));
  // Tools look for `__version__` where it is, but it may go along with code that needs it.
  const isMetadata = (at: number) => !needed.has(at) && definitions[at]?.names.some((name) => /^__\w+__$/.test(name));
  const rooted = new Set<number>();
  // Each comes after all that it needs.
  const rings = stronglyConnected(definitions.keys(), (at) => needs[at] ?? []).map((ring) =>
    ring.sort((a, b) => a - b),
  );
  for (const ring of rings) {
    const staysPut = (at: number) =>
      isMetadata(at) ||
      isRooted(outline, definitions[at] as Definition) ||
      [...(needs[at] ?? [])].some((other) => rooted.has(other));
    if (ring.some(staysPut)) for (const at of ring) rooted.add(at);
  }

  rings.sort((a, b) => (a[0] as number) - (b[0] as number));
  const pieceOf = new Map(rings.flatMap((ring, piece) => ring.map((at) => [at, piece])));
  const sectionAt = sectionsOf(outline);
  return rings.map((ring, position): Piece => {
    const own = ring.map((at) => definitions[at] as Definition);
    const sizes = own.flatMap(({ names, blocks }) => names.map(() => linesOf(outline, blocks) / names.length));
    const piece = {
      names: own.flatMap(({ names }) => names),
      sizes,
      lines: Math.round(sizes.reduce((sum, size) => sum + size, 0)),
      section: sectionAt(own[0]?.blocks[0]?.statements[0].start ?? 0),
      needs: new Set(ring.flatMap((at) => [...(needs[at] ?? [])].map((other) => pieceOf.get(other) as number))),
      mentions: new Map<number, number>(),
      isRooted: rooted.has(ring[0] as number),
    };
    for (const at of ring)
      for (const other of mentions[at] ?? []) countInto(piece.mentions, pieceOf.get(other) as number);
    piece.needs.delete(position);
    piece.mentions.delete(position);
    return piece;
  });
}

function usesAmong(outline: Outline, definitions: readonly Definition[], owners: ReadonlyMap<string, number>) {
  const needs = definitions.map(() => new Set<number>());
  const mentions = definitions.map(() => new Set<number>());
  const byBlock = new Map(definitions.flatMap(({ blocks }, at) => blocks.map((block) => [block, at])));
  const bind = (a: number | undefined, b: number | undefined) => {
    if (a === undefined || b === undefined) return;
    needs[a]?.add(b);
    needs[b]?.add(a);
  };
  for (const use of outline.uses.filter(isGlobal)) {
    const [user, used] = [byBlock.get(use.block), owners.get(use.head.name)];
    if (user === undefined || used === undefined) continue;
    mentions[user]?.add(used);
    if (use.when === "load" || use.when === "call") needs[user]?.add(used);
  }
  for (const [at, { follows }] of definitions.entries()) bind(at, owners.get(follows ?? ""));
  for (const [at, definition] of definitions.entries()) {
    const isTable = [at - 1, at].every((each) => mentions[each]?.size === 0);
    if (isTable && isNextLine(definitions[at - 1] as Definition, definition)) bind(at - 1, at);
  }
  // An import would copy a variable that `global` later rebinds.
  for (const name of outline.scopes.module.variables.keys()) {
    const writers = outline.sitesOf(name).filter(({ owner }) => owner);
    if (writers.length === 0) continue;
    const sharers = [...outline.sitesOf(name), ...outline.globalUsesOf(name)].map(({ block }) => byBlock.get(block));
    for (const sharer of sharers) bind(sharer, owners.get(name) ?? byBlock.get(writers[0]?.block as Block));
  }
  return { needs, mentions };
}

/** Constants on consecutive lines are one table. */
function isNextLine({ blocks: [above] }: Definition, { blocks: [below] }: Definition): boolean {
  return above?.end === below?.start && [above, below].every((block) => block?.statements[0].kind === "assign");
}

function isRooted(outline: Outline, { names, blocks }: Definition): boolean {
  const makesNames = outline.globalUsesOf("globals").length > 0;
  const isMadeAtRunTime = ({ variable, head }: TimedUse) => makesNames && !variable && !isBuiltIn(head.name);
  const readsNamespace = (block: Block) =>
    OWN_MODULE.test(outline.source.slice(block.start, block.end)) ||
    outline
      .usesIn(block)
      .some(
        (use) =>
          (isGlobal(use) && READS_NAMESPACE.has(use.head.name)) || (use.when !== "doctest" && isMadeAtRunTime(use)),
      );
  return names.some((name) => HOOKS.has(name)) || blocks.some(readsNamespace);
}

function linesOf({ source }: Outline, blocks: readonly Block[]): number {
  return blocks.reduce((sum, { start, end }) => sum + source.lineOf(end - 1) - source.lineOf(start) + 1, 0);
}
