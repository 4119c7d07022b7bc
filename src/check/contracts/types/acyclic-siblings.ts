import { greedyOrder } from "../../../graph/greedy-order.js";
import { shortestChain, stronglyConnected } from "../../../graph/traversal.js";
import { type ContractGraph, type Edge, membersOf, type Node } from "../contract-graph.js";
import type { Breach, ContractType } from "../contract-type.js";
import { InvalidContract } from "../option-table.js";

const DEFAULT_DEPTH = 10;
/** Bounds the search for the rest of each cycle, in a package of thousands of modules. */
const MOST_CYCLES_TRACED = 100;

/** For each child of a package, its imports by the sibling that they reach. */
type Dependencies = Map<Node, Map<Node, Edge[]>>;

/** The children of a package form no cycle, each taken with all that it holds. Nor do theirs, to some depth. */
export const acyclicSiblings: ContractType = (options) => {
  const ancestors = options.list("ancestors");
  const skippedNames = options.list("skip_descendants", []);
  const depth = options.count("depth", DEFAULT_DEPTH);
  const both = skippedNames.find((name) => ancestors.includes(name));
  if (both)
    throw new InvalidContract(`${both} is an ancestor, and skipped too`, "List it only once.", "skip_descendants");
  return (graph) => {
    const skipped = new Set(graph.required(skippedNames));
    const packages = new Set<Node>();
    for (let level = graph.required(ancestors), left = depth; level.length > 0 && left >= 0; left--) {
      const fresh = level.filter((node) => !packages.has(node) && packages.add(node));
      level = fresh.flatMap(({ children }) => children.filter((child) => !skipped.has(child)));
    }
    return [...packages].filter(({ children }) => children.length > 1).flatMap((each) => cycleBreakers(graph, each));
  };
};

/** The imports that run against the order which most of the others follow. Without them there is no cycle. */
function cycleBreakers(graph: ContractGraph, parent: Node): Breach[] {
  const dependencies = dependenciesAmong(graph, parent.children);
  const next = (child: Node) => dependencies.get(child)?.keys() ?? [];
  const tangles = stronglyConnected(parent.children, next).filter(({ length }) => length > 1);
  if (tangles.length === 0) return [];
  const tangleOf = new Map(tangles.flatMap((tangle) => tangle.map((child) => [child, tangle])));
  const arcs = [...dependencies].flatMap(([from, imports]) =>
    [...imports].map(([to, edges]) => ({ from, to, edges, weight: countPairs(edges) })),
  );
  const positions = new Map(greedyOrder(parent.children, arcs).map((child, index) => [child, index]));
  const isBackward = (from: Node, to: Node) => (positions.get(to) as number) < (positions.get(from) as number);
  return arcs
    .filter(({ from, to }) => isBackward(from, to) && tangleOf.has(from) && tangleOf.get(from) === tangleOf.get(to))
    .flatMap(({ from, to, edges }, index) => {
      const back = index < MOST_CYCLES_TRACED ? wayBetween(dependencies, to, from) : [];
      const message = `${from.name} imports ${to.name}, which closes a cycle among the members of ${parent.name}`;
      return edges.map((edge) => ({ message, chain: [edge, ...back], about: [edge.imported.name] }));
    });
}

function dependenciesAmong(graph: ContractGraph, children: readonly Node[]): Dependencies {
  const homes = new Map(children.flatMap((child) => [...membersOf(child)].map((member) => [member, child])));
  const dependencies: Dependencies = new Map(children.map((child) => [child, new Map()]));
  for (const [member, from] of homes) {
    const imports = dependencies.get(from) as Map<Node, Edge[]>;
    for (const edge of graph.importsOf(member)) {
      const to = homes.get(edge.imported);
      if (to && to !== from) imports.get(to)?.push(edge) ?? imports.set(to, [edge]);
    }
  }
  return dependencies;
}

/** Two statements with the same ends weigh as one, as they do for import-linter. */
function countPairs(edges: readonly Edge[]): number {
  return edges.length === 1
    ? 1
    : new Set(edges.map(({ importer, imported }) => `${importer.name} ${imported.name}`)).size;
}

function wayBetween(dependencies: Dependencies, start: Node, goal: Node): Edge[] {
  const steps = shortestChain(
    [start],
    (child) => dependencies.get(child) ?? [],
    ([sibling]) => sibling,
    (child) => child === goal,
  );
  return steps?.map(([, edges]) => edges[0] as Edge) ?? [];
}
