import type { ContractGraph, Edge } from "./contract-graph.js";
import type { OptionTable } from "./option-table.js";

/** One way in which a contract is broken. */
export interface Breach {
  message: string;
  /** From the import that is at fault. Empty where the fault is a module's being there. */
  chain: Edge[];
  /** Where no import is at fault. */
  file?: string | undefined;
  /** The modules that tell it from the file's other breaches. */
  about: string[];
  fix?: string;
}

/** Reads a contract's options, and returns its test. Either may throw `InvalidContract`. */
export type ContractType = (options: OptionTable) => (graph: ContractGraph) => Breach[];
