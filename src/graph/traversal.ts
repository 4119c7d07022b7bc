/*
 * Graph algorithms over a successor function, so that a caller resolves only the files that it reaches.
 * None recurses: a chain of imports may be tens of thousands long.
 */

export function reachableFrom<Node>(starts: Iterable<Node>, next: (node: Node) => Iterable<Node>): Set<Node> {
  const reached = new Set(starts);
  for (const node of reached) for (const successor of next(node)) reached.add(successor);
  return reached;
}

/** The fewest edges, at least one, that lead from any start to a goal. */
export function shortestChain<Node, Edge>(
  starts: Iterable<Node>,
  edgesOf: (node: Node) => Iterable<Edge>,
  headOf: (edge: Edge) => Node,
  isGoal: (node: Node) => boolean,
): Edge[] | undefined {
  const arrivals = new Map<Node, { edge: Edge; from: Node } | undefined>([...starts].map((node) => [node, undefined]));
  for (const node of arrivals.keys()) {
    for (const edge of edgesOf(node)) {
      const head = headOf(edge);
      if (isGoal(head)) {
        const chain = [edge];
        for (let step = arrivals.get(node); step; step = arrivals.get(step.from)) chain.push(step.edge);
        return chain.reverse();
      }
      if (!arrivals.has(head)) arrivals.set(head, { edge, from: node });
    }
  }
  return undefined;
}

/** Tarjan's strongly connected components, single nodes included. Those that others lead to come first. */
export function stronglyConnected<Node>(nodes: Iterable<Node>, next: (node: Node) => Iterable<Node>): Node[][] {
  const components: Node[][] = [];
  const order = new Map<Node, number>();
  const open: Node[] = [];
  const frames: { node: Node; successors: Iterator<Node>; low: number; depth: number }[] = [];
  const enter = (node: Node) => {
    frames.push({ node, successors: next(node)[Symbol.iterator](), low: order.size, depth: open.length });
    order.set(node, order.size);
    open.push(node);
  };
  for (const start of nodes) {
    if (!order.has(start)) enter(start);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const step = frame.successors.next();
      if (!step.done) {
        const seen = order.get(step.value);
        if (seen === undefined) enter(step.value);
        else frame.low = Math.min(frame.low, seen);
        continue;
      }
      frames.pop();
      const parent = frames.at(-1);
      if (frame.low < (order.get(frame.node) as number) && parent) parent.low = Math.min(parent.low, frame.low);
      else {
        const component = open.splice(frame.depth);
        for (const member of component) order.set(member, Number.POSITIVE_INFINITY);
        components.push(component);
      }
    }
  }
  return components;
}
