import graphology from "graphology";
import louvainModule from "graphology-communities-louvain";
import { appendTo } from "./tally.js";
import type { Ties } from "./ties.js";

// Both are CommonJS packages whose typings describe a default export that is in fact the module itself.
const Graph = graphology as unknown as typeof graphology.default;
const louvain = louvainModule as unknown as typeof louvainModule.default;

/** Louvain's result depends on its order of visits, so the best of several is steadier than one. */
const ATTEMPTS = 8;

/**
 * With exactly this many edges graphology's index stores its end offset in a type one too small, loses a node's
 * edges, and may loop for ever. One more edge, of no weight, avoids that.
 */
const OVERFLOWING_SIZES = [2 ** 7, 2 ** 15];

/** Park and Miller's generator: the same numbers on every machine. */
function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Parts `members` so that ties are dense within the parts. A higher resolution gives smaller parts. */
export function findCommunities(members: readonly number[], ties: Ties, resolution: number): number[][] {
  const graph = new Graph({ type: "undirected" });
  for (const member of members) graph.addNode(member);
  for (const member of members) {
    for (const [other, weight] of ties[member] ?? []) {
      if (member < other && graph.hasNode(other)) graph.addEdge(member, other, { weight });
    }
  }
  if (graph.size === 0) return members.map((member) => [member]);
  if (OVERFLOWING_SIZES.includes(graph.size)) graph.mergeEdge("spare", "spare too", { weight: 0 });
  const rng = seededRandom(1995);
  const attempts = Array.from({ length: ATTEMPTS }, () => louvain.detailed(graph, { resolution, rng }));
  const best = attempts.reduce((a, b) => (b.modularity > a.modularity ? b : a));
  const communities = new Map<number | undefined, number[]>();
  for (const member of members) appendTo(communities, best.communities[member], member);
  return [...communities.values()];
}
