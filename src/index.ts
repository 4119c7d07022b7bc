/// <reference types="node" preserve="true" />

export { check } from "./api/check.js";
export { graph, why } from "./api/graph.js";
export { loads } from "./api/loads.js";
export {
  type MigrateOptions,
  type MigrateResult,
  migrate,
  removeShims,
  undo,
  type WriteOptions,
} from "./api/migrate.js";
export type { Options } from "./api/options.js";
export type { PartOptions } from "./api/part.js";
export { type PlanOptions, type PlanResult, plan } from "./api/plan.js";
export { type Referrer, refs } from "./api/refs.js";
export { type LookupOptions, resolve } from "./api/resolve.js";
export { type TreeOptions, tree } from "./api/tree.js";
export type { BaselineOutcome, CheckOptions, CheckResult } from "./check/check.js";
export type { ContractVerdict, Finding } from "./check/finding.js";
export type { RuleName } from "./check/rule-names.js";
export { PkgtreeError } from "./errors.js";
export type { LabelledNode as TreeNode } from "./graph/labelled-tree.js";
export type { GraphEdge, GraphNode, ModuleGraph } from "./graph/module-graph.js";
export type { ChainLink } from "./graph/why.js";
export type { Note, NoteKind } from "./migrate/note.js";
export type { ResolveResult } from "./resolve/answer.js";
export type { Load, Loads } from "./resolve/loads.js";
export type { ResolveOptions } from "./resolve/query.js";
export type { StrategyName, StringMode, Style } from "./scan/settings.js";
export type { Shim } from "./scan/shims.js";
export type { Undone } from "./transaction/undo.js";
