import { stronglyConnected } from "../graph/traversal.js";
import { findCommunities } from "./communities.js";
import type { Field } from "./field.js";
import { loosenCycles } from "./loosen-cycles.js";
import { appendTo, countInto, greatest } from "./tally.js";

/** A package that has no name yet. */
export interface Group {
  /** All its modules, those of its subgroups included. */
  members: number[];
  subgroups: Group[];
  /** The members that stay out of the subgroups because several of those use them. */
  widelyUsed: number[];
}

/** Inside a package the resolution is low, so that only a plain seam parts it. */
const RESOLUTION = { outer: 1.4, inner: 0.6 };
/** A package of this many modules can be taken in at a glance. */
const LARGEST_UNDIVIDED = 16;
/** What it takes to make a package of two, or one from the modules that no community kept. */
const FIRM_BOND = 0.6;
/** How much more of a stray's ties a package must draw than its size explains. */
const LEAST_SURPLUS = 0.04;
/** Where families hold this share of the modules, the author has been using names for folders. */
const NAMED_BY_CONVENTION = 0.6;
/** People look for these at the top, whoever uses them today. */
const COMMON = /(?:^|\.)_?(?:utils?|helpers|common|compat|config|settings|constants|errors|exceptions|version)$/;

/** Groups all modules, at most `depth` levels deep. `bystanders` are their siblings that cannot move. */
export function groupModules(field: Field, bystanders: readonly string[], depth: number): Group {
  return divide(field, [...field.names.keys()], bystanders, depth, true);
}

function divide(field: Field, members: number[], bystanders: readonly string[], depth: number, isTop = false): Group {
  const undivided = { members, subgroups: [], widelyUsed: [] };
  if (depth === 0 || (!isTop && members.length <= LARGEST_UNDIVIDED)) return undivided;
  const resolution = isTop ? outerResolution(members.length) : RESOLUTION.inner;
  const communitiesOf = (some: number[]) => findCommunities(some, field.ties, resolution, field.names);
  const communities = communitiesOf(members);
  const commons = members.filter((member) => isTop && COMMON.test(field.names[member] as string));
  const widelyUsed = new Set([...findWidelyUsed(field, communities), ...commons]);
  const rest = new Set(members.filter((member) => !widelyUsed.has(member)));
  const unplaced = (pieces: number[][]) => without(rest, pieces);

  const families = isTop ? (field.families ?? []) : [];
  const pieces = followsConvention(families, members) ? familiesAmong(families, rest) : [];
  const free = new Set(unplaced(pieces));
  for (const community of communities) {
    const own = community.filter((member) => free.has(member));
    pieces.push(...bondedPieces(field, own, 0).filter((piece) => piece.length > 2));
  }
  // Small groups get lost beside large ones, and show once those are gone.
  pieces.push(...familiesAmong(families, new Set(unplaced(pieces))));
  pieces.push(...communitiesOf(unplaced(pieces)).flatMap((community) => bondedPieces(field, community, FIRM_BOND)));
  adopt(field, unplaced(pieces), pieces, rest.size);

  const parts = loosenCycles(field, withoutGuests(field, pieces, families), members, bystanders);
  // A single package that holds most modules would only make every name longer.
  const isPointless = parts.length === 1 && (!isTop || (parts[0] as number[]).length > rest.size / 2);
  if (isPointless) return undivided;
  return { members, subgroups: parts.map((part) => divide(field, part, [], depth - 1)), widelyUsed: [...widelyUsed] };
}

function without(all: Iterable<number>, pieces: readonly number[][]): number[] {
  const placed = new Set(pieces.flat());
  return [...all].filter((member) => !placed.has(member));
}

/** Among few modules each is tied to all, and a high resolution would part even those that belong together. */
function outerResolution(count: number): number {
  return Math.min(RESOLUTION.outer, 0.8 + count / 120);
}

function followsConvention(families: readonly number[][], members: readonly number[]): boolean {
  const large = families.filter(({ length }) => length > 2);
  return large.length > 1 && large.flat().length >= NAMED_BY_CONVENTION * members.length;
}

function familiesAmong(families: readonly number[][], among: ReadonlySet<number>): number[][] {
  return families.flatMap((family) => {
    const present = family.filter((member) => among.has(member));
    return present.length > family.length / 2 ? [present] : [];
  });
}

/** A package that is one family but for a few is named after it, and is no place for what other packages use. */
function withoutGuests({ names, links }: Field, pieces: number[][], families: readonly number[][]): number[][] {
  if (families.length === 0) return pieces;
  const familyOf = new Map(families.flatMap((family, at) => family.map((member) => [member, at])));
  const importers = new Map<string, number[]>();
  for (const [member, name] of names.entries()) {
    for (const imported of links.imports.of(name)) appendTo(importers, imported, member);
  }
  return pieces.map((piece) => {
    const counts = new Map<number, number>();
    for (const member of piece) if (familyOf.has(member)) countInto(counts, familyOf.get(member) as number);
    const [family, count = 0] = greatest(counts, 1)[0] ?? [];
    if (count <= piece.length / 2) return piece;
    const inside = new Set(piece);
    const isGuest = (member: number) => importers.get(names[member] as string)?.some((other) => !inside.has(other));
    return piece.filter((member) => familyOf.get(member) === family || !isGuest(member));
  });
}

/** The modules that many others import, mostly from outside the community that would hold them. */
function findWidelyUsed({ names, links }: Field, communities: readonly number[][]): Set<number> {
  const homes = new Map(communities.flatMap((members, home) => members.map((member) => [names[member], home])));
  const importerHomes = new Map<string, number[]>();
  for (const [importer, home] of homes) {
    for (const imported of links.imports.of(importer as string)) appendTo(importerHomes, imported, home);
  }
  const isWidelyUsed = (member: number, home: number) => {
    const all = importerHomes.get(names[member] as string) ?? [];
    const outside = all.filter((other) => other !== home);
    if (outside.length < 3 || new Set(all).size < 2) return false;
    const outsiders = homes.size - (communities[home] as number[]).length;
    const reachesMost = new Set(all).size >= Math.max(3, 0.75 * communities.length) && outside.length > all.length / 2;
    if (reachesMost || outside.length >= outsiders / 2) return true;
    return outside.length >= Math.floor(Math.sqrt(homes.size)) && outside.length >= 0.75 * all.length;
  };
  return new Set(communities.flatMap((members, home) => members.filter((member) => isWidelyUsed(member, home))));
}

/** The pieces of a community, of two modules or more, that hang together by bonds of at least `least`. */
function bondedPieces({ bonds }: Field, community: number[], least: number): number[][] {
  const members = new Set(community);
  const bondedTo = (member: number) =>
    [...(bonds[member] ?? [])].flatMap(([other, weight]) => (members.has(other) && weight >= least ? [other] : []));
  return stronglyConnected(community, bondedTo).filter((piece) => piece.length > 1);
}

/** A module with no bond of its own joins the package that draws a clear share of its ties. */
function adopt({ ties }: Field, strays: readonly number[], pieces: number[][], count: number): void {
  const homes = new Map(pieces.flatMap((piece, home) => piece.map((member) => [member, home])));
  const shares = pieces.map(({ length }) => length / count);
  for (const stray of strays) {
    const own = [...(ties[stray] ?? [])];
    const total = own.reduce((sum, [, weight]) => sum + weight, 0);
    const surplus = new Map<number, number>();
    for (const [other, weight] of own) {
      const home = homes.get(other);
      if (home !== undefined) countInto(surplus, home, weight / total - (surplus.has(home) ? 0 : (shares[home] ?? 0)));
    }
    const [home = 0, lead = 0] = greatest(surplus, 1)[0] ?? [];
    if (lead >= LEAST_SURPLUS) pieces[home]?.push(stray);
  }
}
