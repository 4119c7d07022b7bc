export interface Arc<Node> {
  from: Node;
  to: Node;
  weight: number;
}

interface Vertex<Node> {
  node: Node;
  index: number;
  /** Its arcs, by the vertex at the other end. Those to a vertex that has been placed are gone. */
  out: Map<Vertex<Node>, number>;
  in: Map<Vertex<Node>, number>;
  /** The weight going out, less that coming in. */
  surplus: number;
}

/**
 * An order in which little weight points backwards: sources first, sinks last, and between them always the node with
 * the greatest surplus, the earliest of equals. This is the order by which import-linter names what breaks a cycle.
 */
export function greedyOrder<Node>(nodes: readonly Node[], arcs: readonly Arc<Node>[]): Node[] {
  const left = verticesOf(nodes, arcs);
  const peel = (side: "in" | "out") => {
    const peeled = [...left].filter((vertex) => vertex[side].size === 0);
    for (const vertex of peeled) {
      for (const other of remove(left, vertex)) if (other[side].size === 0) peeled.push(other);
    }
    return peeled;
  };
  const [order, sinks] = [peel("in"), peel("out").reverse()];
  const queue = new Queue<Node>();
  for (const vertex of left) queue.add(vertex);
  while (left.size > 0) {
    const { vertex, surplus } = queue.take();
    if (!left.has(vertex) || surplus !== vertex.surplus) continue;
    order.push(vertex);
    for (const other of remove(left, vertex)) queue.add(other);
  }
  return [...order, ...sinks].map(({ node }) => node);
}

function verticesOf<Node>(nodes: readonly Node[], arcs: readonly Arc<Node>[]): Set<Vertex<Node>> {
  const vertices = new Map<Node, Vertex<Node>>(
    nodes.map((node, index) => [node, { node, index, out: new Map(), in: new Map(), surplus: 0 }]),
  );
  for (const { from, to, weight } of arcs) {
    const [tail, head] = [vertices.get(from), vertices.get(to)] as [Vertex<Node>, Vertex<Node>];
    tail.out.set(head, weight);
    head.in.set(tail, weight);
    tail.surplus += weight;
    head.surplus -= weight;
  }
  return new Set(vertices.values());
}

/** Returns its neighbours. */
function remove<Node>(left: Set<Vertex<Node>>, vertex: Vertex<Node>): Vertex<Node>[] {
  left.delete(vertex);
  for (const [other, weight] of vertex.out) {
    other.in.delete(vertex);
    other.surplus += weight;
  }
  for (const [other, weight] of vertex.in) {
    other.out.delete(vertex);
    other.surplus -= weight;
  }
  return [...vertex.out.keys(), ...vertex.in.keys()];
}

type Ticket<Node> = { vertex: Vertex<Node>; surplus: number };

/** A binary heap. A vertex is added again when its surplus changes, and its older tickets go stale. */
class Queue<Node> {
  private readonly heap: Ticket<Node>[] = [];

  add(vertex: Vertex<Node>): void {
    let at = this.heap.push({ vertex, surplus: vertex.surplus }) - 1;
    while (at > 0 && this.raise(at)) at = (at - 1) >> 1;
  }

  take(): Ticket<Node> {
    const [first, last] = [this.heap[0], this.heap.pop()] as [Ticket<Node>, Ticket<Node>];
    if (first !== last) this.heap[0] = last;
    for (let at = 1; at < this.heap.length; at = 2 * at + 1) {
      if (this.precedes(at + 1, at)) at++;
      if (!this.raise(at)) break;
    }
    return first;
  }

  private precedes(one: number, other: number): boolean {
    const [a, b] = [this.heap[one], this.heap[other] as Ticket<Node>];
    return a !== undefined && (b.surplus - a.surplus || a.vertex.index - b.vertex.index) < 0;
  }

  /** Swaps a ticket with its parent if it should come first. */
  private raise(at: number): boolean {
    const { heap } = this;
    const parent = (at - 1) >> 1;
    if (!this.precedes(at, parent)) return false;
    [heap[at], heap[parent]] = [heap[parent] as Ticket<Node>, heap[at] as Ticket<Node>];
    return true;
  }
}
