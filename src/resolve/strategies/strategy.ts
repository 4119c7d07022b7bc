import type { StrategyName } from "../../scan/settings.js";

/** Where the search for a name starts. */
export type Start =
  | { kind: "roots" }
  /** The importer's package, or the one `up` levels around it. */
  | { kind: "enclosing"; up: number }
  | { kind: "package"; name: string };

export const ROOTS: Start = { kind: "roots" };

/** What a strategy may ask about the place of an import. */
export interface ImportSite {
  /** The components of the importer's package. */
  readonly packageParts: readonly string[];
  usesAbsoluteImport(): boolean;
  /** The packages that `addpack` has put before the roots, latest first. */
  addedPackages(): string[];
}

/** A strategy's reading of a dotted name that has no leading dots. */
export interface Reading {
  /** The name without any `__.` prefix. */
  name: string;
  /** In order. None means that the name climbs above the root. */
  starts: readonly Start[];
  /** What `import NAME` binds. */
  binds: string;
}

/** The rule that source code was written for. It says only where to look; the finder does the looking. */
export interface Strategy {
  readonly name: StrategyName;
  /** Whether a folder needs an `__init__` to be a package. */
  readonly needsInit: boolean;
  /** What a start must hold for the search to end there. */
  readonly settledBy: "first-component" | "whole-name";
  read(written: string, site: ImportSite): Reading;
}

export const ONLY_ROOTS: readonly Start[] = [ROOTS];

/** Splits `__.__.a.b` into 2 and `a.b`. */
export function splitPrefix(written: string): { count: number; name: string } {
  if (!written.startsWith("__")) return { count: 0, name: written };
  const parts = written.split(".");
  const count = parts.findIndex((part) => part !== "__");
  return count < 0 ? { count: parts.length, name: "" } : { count, name: parts.slice(count).join(".") };
}
