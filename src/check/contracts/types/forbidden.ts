import { lineage } from "../../../python/names.js";
import { didYouMean } from "../../../suggest.js";
import { illegalChain, WaysTo } from "../chains.js";
import { type ContractGraph, type Edge, membersOf, type Node } from "../contract-graph.js";
import type { ContractType } from "../contract-type.js";
import { hasWildcard } from "../module-expressions.js";
import { InvalidContract } from "../option-table.js";

/** No source module imports a forbidden one, by any chain unless indirect imports are allowed. */
export const forbidden: ContractType = (options) => {
  const sourceNames = options.list("source_modules");
  const forbiddenNames = options.list("forbidden_modules");
  const allowed = options.list("allowed_imports", []);
  const isDirectOnly = options.flag("allow_indirect_imports", false);
  const asPackages = options.flag("as_packages", true);
  const expand = (node: Node) => (asPackages ? membersOf(node) : new Set([node]));
  return (whole) => {
    const graph = whole.without(allowed.flatMap((expression) => whole.importsMatching(expression)));
    const sources = new Map(graph.selected(sourceNames).map((source) => [source, expand(source)]));
    return forbiddenModules(graph, forbiddenNames).flatMap((target) => {
      const search = new Search(graph, expand(target), isDirectOnly);
      return [...sources].flatMap(([source, members]) =>
        source === target ? [] : search.chainsFrom(members).map((chain) => illegalChain(source, target, chain)),
      );
    });
  };
};

/** An outside package need not be imported anywhere, and is then simply not there. */
function forbiddenModules(graph: ContractGraph, expressions: readonly string[]): Node[] {
  const nodes = expressions.flatMap((expression) => {
    if (!hasWildcard(expression) && graph.isInternal(expression)) return graph.require(expression);
    const found = graph.matching(expression);
    for (const name of hasWildcard(expression) ? found.map((node) => node.name) : [expression]) {
      if (!graph.isInternal(name)) refuseUnseen(graph, name);
    }
    return found;
  });
  return [...new Set(nodes)];
}

function refuseUnseen({ modules }: ContractGraph, name: string): void {
  const [top, inner] = lineage(name);
  if (!modules.includesExternal) {
    const fix = didYouMean(name, modules.byName.keys()) ?? "Set include_external_packages = true beside root_package.";
    throw new InvalidContract(`${name} is outside the root packages`, fix, name);
  }
  if (inner) throw new InvalidContract(`${name} is only part of an outside package`, `Forbid all of ${top}.`, name);
}

/** The chains to one forbidden package. One search serves every source that neither overlaps it nor is entered twice. */
class Search {
  private readonly shared: WaysTo;

  constructor(
    private readonly graph: ContractGraph,
    private readonly goals: ReadonlySet<Node>,
    private readonly isDirectOnly: boolean,
  ) {
    this.shared = new WaysTo(graph, goals, () => isDirectOnly);
  }

  chainsFrom(members: ReadonlySet<Node>): Edge[][] {
    const chains: Edge[][] = [];
    for (const member of members) {
      if (this.goals.has(member)) return this.searchAfresh(members);
      for (const edge of this.graph.importsOf(member)) {
        if (members.has(edge.imported) || !this.shared.leadsThere(edge.imported)) continue;
        const chain = this.shared.chainFrom(edge);
        if (chain.some(({ imported }) => members.has(imported))) return this.searchAfresh(members);
        chains.push(chain);
      }
    }
    return chains;
  }

  /** Where one package holds the other, the outer one means the rest of itself. */
  private searchAfresh(members: ReadonlySet<Node>): Edge[][] {
    const isInner = members.size < this.goals.size;
    const goals = isInner ? [...this.goals].filter((goal) => !members.has(goal)) : this.goals;
    const ways = new WaysTo(this.graph, goals, (node) => this.isDirectOnly || members.has(node));
    return ways.fromClosed.filter(({ importer }) => members.has(importer)).map((edge) => ways.chainFrom(edge));
  }
}
