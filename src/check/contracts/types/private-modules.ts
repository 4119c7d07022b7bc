import { isWithinName, leafName, lineage, parentName } from "../../../python/names.js";
import { type ContractGraph, membersOf, type Node } from "../contract-graph.js";
import type { Breach, ContractType } from "../contract-type.js";
import { InvalidContract } from "../option-table.js";

const isPrivate = (name: string) => /^_(?!_.*__$)/.test(leafName(name));

/** A module whose name starts with an underscore is imported only from inside its parent package. */
export const privateModules: ContractType = (options) => {
  const packageNames = options.list("packages_with_private_modules", []);
  return (graph) => {
    const packages = graph.required(packageNames);
    const hidden = packages.find(({ name }) => lineage(name).some(isPrivate))?.name;
    if (hidden) throw new InvalidContract(`${hidden} is itself private`, "List a package around it instead.", hidden);
    const checked =
      packages.length > 0 ? packages.flatMap((each) => [...membersOf(each)]) : graph.modules.byName.values();
    return [...new Set(checked)].flatMap((node) => intrusionsInto(graph, node));
  };
};

function intrusionsInto(graph: ContractGraph, node: Node): Breach[] {
  const innermost = lineage(node.name).slice(1).findLast(isPrivate);
  if (innermost === undefined) return [];
  const owner = parentName(innermost);
  return graph
    .importsInto(node)
    .filter(({ importer }) => !isWithinName(importer.name, owner))
    .map((edge) => ({ message: `${innermost} is private to ${owner}`, chain: [edge], about: [node.name] }));
}
