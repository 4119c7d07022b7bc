import { agreedHomes } from "./consensus.js";
import type { Ties } from "./field.js";
import { louvain, type Network } from "./louvain.js";
import { appendTo } from "./tally.js";

/** One attempt depends on its order of visits and its exact resolution. What most attempts agree on does not. */
const ATTEMPTS = 12;
/** How far their resolutions lie to either side of the one asked for. */
const SPREAD = 0.35;

/**
 * Parts `members` so that ties are dense within the parts. A higher resolution gives smaller parts.
 * Members are visited in an order drawn from their `names`, which a new member does not disturb.
 */
export function findCommunities(
  members: readonly number[],
  ties: Ties,
  resolution: number,
  names: readonly string[] = [],
): number[][] {
  const network = networkOf(members, ties);
  const orderFor = (attempt: number) => {
    const keys = members.map((member) => hashOf(names[member] ?? String(member), attempt));
    return [...members.keys()].sort((a, b) => (keys[a] as number) - (keys[b] as number));
  };
  const attempts = Array.from({ length: ATTEMPTS }, (_, attempt) => {
    const offset = (2 * attempt) / (ATTEMPTS - 1) - 1;
    return louvain(network, resolution * (1 + SPREAD * offset), orderFor(attempt));
  });
  const homes = agreedHomes(network, attempts, orderFor(ATTEMPTS));
  const communities = new Map<number | undefined, number[]>();
  for (const [node, member] of members.entries()) appendTo(communities, homes[node], member);
  return [...communities.values()];
}

function networkOf(members: readonly number[], ties: Ties): Network {
  const nodes = new Map(members.map((member, node) => [member, node]));
  const network: Network = { starts: [0], others: [], weights: [], degrees: [] };
  for (const member of members) {
    let degree = 0;
    for (const [other, weight] of ties[member] ?? []) {
      const node = nodes.get(other);
      if (node === undefined) continue;
      network.others.push(node);
      network.weights.push(weight);
      degree += weight;
    }
    network.starts.push(network.others.length);
    network.degrees.push(degree);
  }
  return network;
}

/** FNV-1a. */
function hashOf(name: string, seed: number): number {
  let hash = Math.imul(0x811c9dc5 + seed, 0x9e3779b1);
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 0;
}
