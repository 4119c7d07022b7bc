import type { ImportStatement } from "../python/lexer/import-statement.js";
import type { CheckContext } from "./rule.js";

/** How surely a failing import would be felt. */
export type Exposure =
  /** The failure is caught, or the statement never runs. */
  | "none"
  /** Only a type checker or Cython reads it. */
  | "types"
  /** It stands in a branch for some versions or platforms. */
  | "system"
  /** It is lazy, or stands in a function or in some other branch. */
  | "sometimes"
  | "always";

/** False for stubs and Cython sources, which the interpreter never runs. */
export function isExecuted(file: string): boolean {
  return !/\.(?:pyi|pyx|pxd|pxi)$/.test(file);
}

export function exposureOf({ branches }: CheckContext, file: string, statement: ImportStatement): Exposure {
  const { guarded, typeChecking, scope, lazy } = statement.context;
  if (guarded || statement.keyword === "cimport") return "none";
  const { runs, isSystemSpecific } = branches.of(file, statement);
  if (runs === false) return "none";
  if (typeChecking || !isExecuted(file)) return "types";
  if (runs === undefined && isSystemSpecific) return "system";
  return runs && scope !== "function" && !lazy ? "always" : "sometimes";
}

/** A fallback runs only if something else has failed, which may never happen. */
export function isCertain(exposure: Exposure, { context }: ImportStatement): boolean {
  return exposure === "always" || (exposure === "sometimes" && !context.fallback);
}
