import type { ContractType } from "../contract-type.js";
import { findUpwardChains } from "../layering.js";

/** None of the modules imports another of them, by any chain. */
export const independence: ContractType = (options) => {
  const modules = options.list("modules");
  return (graph) => findUpwardChains(graph, [{ layers: graph.selected(modules), isIndependent: true }]);
};
