import { illegalChain, WaysTo } from "./chains.js";
import { type ContractGraph, membersOf, type Node } from "./contract-graph.js";
import type { Breach } from "./contract-type.js";
import { InvalidContract } from "./option-table.js";

export interface Level {
  layers: Node[];
  /** Its layers may not import each other. */
  isIndependent: boolean;
}

/** The imports from lower levels to higher ones. A chain that passes a third layer counts against that layer instead. */
export function findUpwardChains(graph: ContractGraph, levels: readonly Level[]): Breach[] {
  const homes = new Map<Node, { layer: Node; depth: number }>();
  for (const [depth, { layers }] of levels.entries()) {
    for (const layer of layers) {
      for (const member of membersOf(layer)) {
        const other = homes.get(member)?.layer;
        if (other) throw overlap(layer, other);
        homes.set(member, { layer, depth });
      }
    }
  }
  return levels.flatMap(({ layers, isIndependent }, depth) =>
    layers.flatMap((layer) => {
      if (depth === levels.length - 1 && (!isIndependent || layers.length === 1)) return [];
      const ways = new WaysTo(graph, membersOf(layer), (node) => homes.has(node));
      return ways.fromClosed.flatMap((edge) => {
        const home = homes.get(edge.importer);
        const isIllegal = home && (home.depth > depth || (home.depth === depth && isIndependent));
        return isIllegal ? [illegalChain(home.layer, layer, ways.chainFrom(edge))] : [];
      });
    }),
  );
}

function overlap(one: Node, other: Node): InvalidContract {
  const [outer, inner] = [one.name, other.name].sort() as [string, string];
  return new InvalidContract(`${outer} holds ${inner}, and both are listed`, "List only one of them.", inner);
}
