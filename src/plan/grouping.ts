import { stronglyConnected } from "../graph/traversal.js";
import { findCommunities } from "./communities.js";
import type { Links } from "./links.js";
import { loosenCycles } from "./loosen-cycles.js";
import { appendTo } from "./tally.js";
import type { Ties } from "./ties.js";

/** The modules to group. Everything else knows them by their positions in `names`. */
export interface Field {
  names: readonly string[];
  ties: Ties;
  bonds: Ties;
  links: Links;
}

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
/** The share of a member's ties that must lead into its own group. */
const LEAST_LOYALTY = 0.3;
/** What it takes to make a package of two, or one from the modules that no community kept. */
const FIRM_BOND = 0.6;

/** Groups all modules, at most `depth` levels deep. `bystanders` are their siblings that cannot move. */
export function groupModules(field: Field, bystanders: readonly string[], depth: number): Group {
  return divide(field, [...field.names.keys()], bystanders, depth, true);
}

function divide(field: Field, members: number[], bystanders: readonly string[], depth: number, isTop = false): Group {
  const undivided = { members, subgroups: [], widelyUsed: [] };
  if (depth === 0 || (!isTop && members.length <= LARGEST_UNDIVIDED)) return undivided;
  const resolution = isTop ? outerResolution(members.length) : RESOLUTION.inner;
  const draft = findCommunities(members, field.ties, resolution);
  const widelyUsed = findWidelyUsed(field, draft);
  const rest = new Set(members.filter((member) => !widelyUsed.has(member)));
  const communities = widelyUsed.size === 0 ? draft : findCommunities([...rest], field.ties, resolution);
  const pieces = communities
    .flatMap((community) => bondedPieces(field, loyalCore(field, community, rest), 0))
    .filter((piece) => piece.length > 2);
  // Small groups get lost beside large ones, and show once those are gone.
  const placed = new Set(pieces.flat());
  const leftOver = findCommunities(
    [...rest].filter((member) => !placed.has(member)),
    field.ties,
    resolution,
  );
  pieces.push(...leftOver.flatMap((community) => bondedPieces(field, community, FIRM_BOND)));
  const parts = loosenCycles(field, pieces, members, bystanders);
  // A single package that holds most modules would only make every name longer.
  const isPointless = parts.length === 1 && (!isTop || (parts[0] as number[]).length > rest.size / 2);
  if (isPointless) return undivided;
  return { members, subgroups: parts.map((part) => divide(field, part, [], depth - 1)), widelyUsed: [...widelyUsed] };
}

/** Among few modules each is tied to all, and a high resolution would part even those that belong together. */
function outerResolution(count: number): number {
  return Math.min(RESOLUTION.outer, 0.9 + count / 200);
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
    if (outside.length >= outsiders / 2) return true;
    return outside.length >= Math.floor(Math.sqrt(homes.size)) && outside.length >= 0.75 * all.length;
  };
  return new Set(communities.flatMap((members, home) => members.filter((member) => isWidelyUsed(member, home))));
}

/** Leaves out the members whose ties lead mostly elsewhere: a community takes in anything that touches it. */
function loyalCore({ ties }: Field, community: number[], among: ReadonlySet<number>): number[] {
  const members = new Set(community);
  return community.filter((member) => {
    let [inside, all] = [0, 0];
    for (const [other, weight] of ties[member] ?? []) {
      if (members.has(other)) inside += weight;
      if (among.has(other)) all += weight;
    }
    return inside >= LEAST_LOYALTY * all;
  });
}

/** The pieces of a community, of two modules or more, that hang together by bonds of at least `least`. */
function bondedPieces({ bonds }: Field, community: number[], least: number): number[][] {
  const members = new Set(community);
  const bondedTo = (member: number) =>
    [...(bonds[member] ?? [])].flatMap(([other, weight]) => (members.has(other) && weight >= least ? [other] : []));
  return stronglyConnected(community, bondedTo)
    .filter((piece) => piece.length > 1)
    .map((piece) => piece.sort((a, b) => a - b));
}
