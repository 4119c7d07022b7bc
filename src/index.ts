/// <reference types="node" preserve="true" />

export type { CheckOptions, CheckResult, Finding, RuleName } from "./analyze/check/check.js";
export type { LabelledNode as TreeNode } from "./analyze/labelled-tree.js";
export type { GraphEdge, GraphNode, ModuleGraph } from "./analyze/module-graph.js";
export type { ChainLink } from "./analyze/why.js";
export {
  type MigrateOptions,
  type MigrateResult,
  migrate,
  removeShims,
  undo,
  type WriteOptions,
} from "./api/changes.js";
export type { Options } from "./api/options.js";
export { check, graph, loads, type PartOptions, type PlanResult, plan, resolve, tree, why } from "./api/queries.js";
export { PkgtreeError } from "./errors.js";
export type { Note, NoteKind } from "./migrate/note.js";
export type { Undone } from "./migrate/transaction/undo.js";
export type { ResolveResult } from "./resolve/answer.js";
export type { Load, Loads } from "./resolve/loads.js";
export type { ResolveOptions } from "./resolve/query.js";
export type { StrategyName, StringMode, Style } from "./scan/settings.js";
export type { Shim } from "./scan/shims.js";
