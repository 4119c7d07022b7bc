/*
 * Louvain's method on typed arrays. A library's took ten times as long, and visits nodes by their positions, so that
 * one more module changed the order of all the others.
 */

/** Undirected: each edge is listed at both its ends. Those of node `n` run from `starts[n]` to `starts[n + 1]`. */
export interface Network {
  starts: number[];
  others: number[];
  weights: number[];
  /** Each node's total weight, with that of the edges inside a merged node. */
  degrees: number[];
}

const MOST_SWEEPS = 20;

/** Each node's community, named by one of its nodes. Nodes are visited in `order`. */
export function louvain(network: Network, resolution: number, order: readonly number[]): Int32Array {
  const homes = Int32Array.from(network.degrees.keys());
  if (!moveNodes(network, resolution, order, homes)) return homes;
  const numbers = new Map<number, number>();
  const parts: number[][] = [];
  for (const node of order) {
    const home = homes[node] as number;
    if (!numbers.has(home)) numbers.set(home, parts.push([]) - 1);
    parts[numbers.get(home) as number]?.push(node);
  }
  const partOf = homes.map((home) => numbers.get(home) as number);
  const above = louvain(merge(network, parts, partOf), resolution, [...parts.keys()]);
  const merged = partOf.map((part) => parts[above[part] as number]?.[0] as number);
  // A node that joined early may now fit better elsewhere.
  moveNodes(network, resolution, order, merged);
  return merged;
}

/** Moves each node to the community that raises modularity most, until none gains. Says whether any moved. */
function moveNodes(network: Network, resolution: number, order: readonly number[], homes: Int32Array): boolean {
  const { starts, others, weights, degrees } = network;
  const scale = resolution / (degrees.reduce((sum, degree) => sum + degree, 0) || 1);
  const totals = new Float64Array(degrees.length);
  for (const [node, degree] of degrees.entries()) (totals[homes[node] as number] as number) += degree;
  const pulls = new Float64Array(degrees.length);
  let sweeps = 0;
  for (let hasMoved = true; hasMoved && sweeps < MOST_SWEEPS; sweeps++) {
    hasMoved = false;
    for (const node of order) {
      const [first, end] = [starts[node] as number, starts[node + 1] as number];
      const [from, degree] = [homes[node] as number, degrees[node] as number];
      for (let at = first; at < end; at++) {
        (pulls[homes[others[at] as number] as number] as number) += weights[at] as number;
      }
      (totals[from] as number) -= degree;
      let best = from;
      let most = (pulls[from] as number) - scale * degree * (totals[from] as number) + 1e-12;
      for (let at = first; at < end; at++) {
        const home = homes[others[at] as number] as number;
        const gain = (pulls[home] as number) - scale * degree * (totals[home] as number);
        if (gain > most && pulls[home] !== 0) [best, most] = [home, gain];
        pulls[home] = 0;
      }
      (totals[best] as number) += degree;
      homes[node] = best;
      hasMoved ||= best !== from;
    }
  }
  return sweeps > 1;
}

/** The network with each part as one node. */
function merge({ starts, others, weights, degrees }: Network, parts: number[][], partOf: Int32Array): Network {
  const merged: Network = { starts: [0], others: [], weights: [], degrees: [] };
  const slots = new Int32Array(parts.length).fill(-1);
  for (const [part, nodes] of parts.entries()) {
    const first = merged.others.length;
    for (const node of nodes) {
      for (let at = starts[node] as number; at < (starts[node + 1] as number); at++) {
        const other = partOf[others[at] as number] as number;
        if (other === part) continue;
        if ((slots[other] as number) < first) {
          slots[other] = merged.others.push(other) - 1;
          merged.weights.push(0);
        }
        (merged.weights[slots[other] as number] as number) += weights[at] as number;
      }
    }
    merged.starts.push(merged.others.length);
    merged.degrees.push(nodes.reduce((sum, node) => sum + (degrees[node] as number), 0));
  }
  return merged;
}
