import { stronglyConnected } from "./traversal.js";

export type PackageKind = "taxonomy" | "ecology" | "both";

/** How far a package's members rely on each other. docs/tree.md states the rule. */
export interface Cohesion {
  /** Null with fewer than two members. */
  kind: PackageKind | null;
  /** Its modules and subpackages, less tests and `__main__`. */
  members: number;
  /** The members that another member imports. */
  used: number;
  /** The members that `__init__` loads. */
  eager: number;
  /** The largest group of eager members that imports join. */
  core: number;
  /** The deferred members that no member imports. */
  independent: number;
  /** It is a taxonomy, and whoever wants one member pays for all. */
  loadsEverything: boolean;
}

/** For each member, the other members that it imports. */
export type Links<Member> = ReadonlyMap<Member, ReadonlySet<Member>>;

/** In a package this large, a single member that imports nearly all the rest only lists them. */
const REGISTRY = { leastMembers: 20, share: 0.9 };

export function judgePackage<Member>(links: Links<Member>, loaded: ReadonlySet<Member>): Cohesion {
  const members = links.size;
  const used = new Set<Member>();
  const registries = [...links.values()].filter(
    ({ size }) => members >= REGISTRY.leastMembers && size >= REGISTRY.share * (members - 1),
  );
  const registry = registries.length === 1 ? registries[0] : undefined;
  for (const imported of links.values()) if (imported !== registry) for (const member of imported) used.add(member);
  const eager = [...links.keys()].filter((member) => loaded.has(member));
  const core = largestGroup(links, eager);
  const independent = [...links.keys()].filter((member) => !loaded.has(member) && !used.has(member)).length;

  // With so few members, one import decides the share, so it is enough that all are joined.
  const isSmallUnit = members <= 3 && largestGroup(links, [...links.keys()]) === members;

  let kind: PackageKind | null = "taxonomy";
  if (members < 2) kind = null;
  else if (core * 2 > eager.length && independent >= 2 && independent * 4 >= members) kind = "both";
  else if (used.size * 2 > members || isSmallUnit) kind = "ecology";
  const loadsEverything = kind === "taxonomy" && members >= 3 && eager.length === members;
  return { kind, members, used: used.size, eager: eager.length, core, independent, loadsEverything };
}

/** The size of the largest group of two or more that links among `members` join, in either direction; else 0. */
function largestGroup<Member>(links: Links<Member>, members: readonly Member[]): number {
  const neighbours = new Map(members.map((member): [Member, Member[]] => [member, []]));
  for (const member of members) {
    for (const other of links.get(member) ?? []) {
      if (!neighbours.has(other)) continue;
      neighbours.get(member)?.push(other);
      neighbours.get(other)?.push(member);
    }
  }
  const groups = stronglyConnected(members, (member) => neighbours.get(member) ?? []);
  return groups.reduce((most, { length }) => (length > 1 ? Math.max(most, length) : most), 0);
}
