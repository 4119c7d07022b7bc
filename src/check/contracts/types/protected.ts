import { membersOf, type Node } from "../contract-graph.js";
import type { ContractType } from "../contract-type.js";

/** Only the allowed importers import a protected module directly. */
export const protectedModules: ContractType = (options) => {
  const protectedNames = options.list("protected_modules");
  const allowedNames = options.list("allowed_importers");
  const asPackages = options.flag("as_packages", true);
  const expand = (node: Node) => (asPackages ? membersOf(node) : new Set([node]));
  return (graph) => {
    const listed = asPackages ? graph.selected(allowedNames) : allowedNames.flatMap((each) => graph.matching(each));
    const allowed = new Set(listed.flatMap((node) => [...expand(node)]));
    return graph.selected(protectedNames).flatMap((guarded) => {
      const members = expand(guarded);
      return [...members]
        .flatMap((member) => graph.importsInto(member))
        .filter(({ importer }) => !allowed.has(importer) && !members.has(importer))
        .map((edge) => ({
          message: `${edge.importer.name} is not among those that may import ${guarded.name}`,
          chain: [edge],
          about: [edge.imported.name],
        }));
    });
  };
};
