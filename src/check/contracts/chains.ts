import type { ContractGraph, Edge, Node } from "./contract-graph.js";
import type { Breach } from "./contract-type.js";

/** The shortest ways from everywhere to some modules, found by one search backwards from them. */
export class WaysTo {
  /** The imports that lead out of a closed module to the goals, directly or through modules that are open. */
  readonly fromClosed: Edge[] = [];
  /** For each module that leads there, the import to take next. Null for a goal. */
  private readonly next = new Map<Node, Edge | null>();

  constructor(graph: ContractGraph, goals: Iterable<Node>, isClosed: (node: Node) => boolean) {
    for (const goal of goals) this.next.set(goal, null);
    for (const node of this.next.keys()) {
      for (const edge of graph.importsInto(node)) {
        if (this.next.has(edge.importer)) continue;
        if (isClosed(edge.importer)) this.fromClosed.push(edge);
        else this.next.set(edge.importer, edge);
      }
    }
  }

  leadsThere(node: Node): boolean {
    return this.next.has(node);
  }

  chainFrom(first: Edge): Edge[] {
    const chain = [first];
    for (let edge = this.next.get(first.imported); edge; edge = this.next.get(edge.imported)) chain.push(edge);
    return chain;
  }
}

/** A chain from a module of `source` to one of `target`, which it must not reach. */
export function illegalChain(source: Node, target: Node, chain: Edge[]): Breach {
  const first = (chain[0] as Edge).imported.name;
  return {
    message: `${source.name} may not import ${target.name}${chain.length > 1 ? `, and does through ${first}` : ""}`,
    chain,
    about: chain.length > 1 ? [first, target.name] : [first],
  };
}
