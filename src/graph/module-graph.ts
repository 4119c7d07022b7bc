import { runsAtLoad } from "../python/lexer/import-context.js";
import { locationOf } from "../resolve/module.js";
import type { Resolver, Target } from "../resolve/resolver.js";
import { isSourcePath } from "../scan/module-files.js";
import { descendantsOf, type PackageNode } from "../scan/package-tree.js";
import type { TreeIndex } from "../scan/tree-index.js";
import { type Deferral, isLeftOut } from "./deferral.js";
import { stronglyConnected } from "./traversal.js";

export interface GraphNode {
  /** Unique in the graph. */
  name: string;
  kind: PackageNode["kind"];
  file: string;
  /** How many modules it stands for: more than one when it is folded. */
  moduleCount: number;
}

export interface GraphEdge {
  importer: string;
  imported: string;
  /** The import statements behind it. */
  count: number;
  /** Whether any of them runs as its module loads. */
  atLoad: boolean;
  /** `load` if it lies on a cycle of edges that all run at load, `deferred` if only on others. */
  cycle: "load" | "deferred" | null;
  /** The first of the statements, or the first that runs at load. */
  file: string;
  line: number;
}

export interface ModuleGraph {
  nodes: GraphNode[];
  edges: GraphEdge[];
  /** The largest groups in which each node leads to every other. */
  cycles: string[][];
  /** The same, by the edges that run at load alone. */
  loadCycles: string[][];
}

/** The project's own module or package that an import reaches. */
export function nodeOfTarget(index: TreeIndex, target: Target): PackageNode | undefined {
  if (target.status !== "found" || target.module.origin !== "project") return undefined;
  return index.withFile(locationOf(target.module));
}

export function hasSource(node: PackageNode): boolean {
  return isSourcePath(node.file);
}

/** The imports among the modules in `within`. Those more than `depth` levels down are folded into their package. */
export function buildModuleGraph(
  resolver: Resolver,
  index: TreeIndex,
  within: PackageNode = index.top,
  depth = Number.POSITIVE_INFINITY,
  without: readonly Deferral[] = [],
): ModuleGraph {
  const deepest = index.lineageOf(within).length - 1 + depth;
  const members = [within, ...descendantsOf(within)];
  const folds = new Map(members.map((node) => [node, index.lineageOf(node)[deepest] ?? node]));
  const sizes = new Map<PackageNode, number>();
  const edges = new Map<string, GraphEdge>();

  for (const [node, importer] of folds) {
    if (node.kind === "module" || node.kind === "package") sizes.set(importer, (sizes.get(importer) ?? 0) + 1);
    const counted = new Set<string>();
    for (const { statement, target } of hasSource(node) ? resolver.importsOf(node.file) : []) {
      const reached = nodeOfTarget(index, target);
      const imported = reached && folds.get(reached);
      if (!imported || imported === importer || isLeftOut(statement.context, without)) continue;
      const ends = { importer: index.idOf(importer), imported: index.idOf(imported) };
      const key = `${ends.importer}\0${ends.imported}`;
      const place = { file: node.file, line: statement.line };
      const edge = edges.get(key) ?? { ...ends, count: 0, atLoad: false, cycle: null, ...place };
      if (!edge.atLoad && runsAtLoad(statement.context)) Object.assign(edge, { atLoad: true, ...place });
      if (!counted.has(`${statement.start}\0${key}`)) edge.count++;
      counted.add(`${statement.start}\0${key}`);
      edges.set(key, edge);
      sizes.set(imported, sizes.get(imported) ?? 0);
    }
    if (hasSource(node)) resolver.project.sources.get(node.file).release();
  }

  const nodes = [...sizes]
    .map(([node, moduleCount]) => ({ name: index.idOf(node), kind: node.kind, file: node.file, moduleCount }))
    .sort((a, b) => compare(a.name, b.name));
  const sorted = [...edges.values()].sort((a, b) => compare(a.importer, b.importer) || compare(a.imported, b.imported));
  const cycles = markCycles(sorted, "deferred");
  const atLoad = sorted.filter((edge) => edge.atLoad);
  return { nodes, edges: sorted, cycles, loadCycles: markCycles(atLoad, "load") };
}

/** The graph in the shape of `importedFiles`. A folded package goes by its own file. */
export function asImportedFiles({ nodes, edges }: ModuleGraph): Map<string, string[]> {
  const files = new Map(nodes.map(({ name, file }) => [name, file]));
  const graph = new Map([...files.values()].sort().map((file): [string, string[]] => [file, []]));
  for (const edge of edges) graph.get(files.get(edge.importer) as string)?.push(files.get(edge.imported) as string);
  for (const imported of graph.values()) imported.sort();
  return graph;
}

function markCycles(edges: readonly GraphEdge[], mark: GraphEdge["cycle"]): string[][] {
  const successors = new Map<string, string[]>(edges.map(({ importer }) => [importer, []]));
  for (const { importer, imported } of edges) successors.get(importer)?.push(imported);
  const cycles = stronglyConnected(successors.keys(), (name) => successors.get(name) ?? [])
    .filter((group) => group.length > 1)
    .map((group) => group.sort())
    .sort((a, b) => compare(a[0] as string, b[0] as string));
  const cycleOf = new Map(cycles.flatMap((cycle) => cycle.map((name) => [name, cycle])));
  for (const edge of edges) {
    if (cycleOf.has(edge.importer) && cycleOf.get(edge.importer) === cycleOf.get(edge.imported)) edge.cycle = mark;
  }
  return cycles;
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
