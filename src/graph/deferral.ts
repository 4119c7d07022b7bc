import { type ImportContext, runsAtLoad } from "../python/lexer/import-context.js";

export const DEFERRALS = ["type-checking", "main", "function", "lazy"] as const;

/** Why an import does not run as its module loads. */
export type Deferral = (typeof DEFERRALS)[number];

const APPLIES: Record<Deferral, (context: ImportContext) => boolean> = {
  "type-checking": ({ typeChecking }) => typeChecking,
  main: ({ mainOnly }) => mainOnly,
  function: ({ scope }) => scope === "function",
  lazy: ({ lazy }) => lazy,
};

export function deferralOf(context: ImportContext): Deferral | null {
  if (runsAtLoad(context)) return null;
  return DEFERRALS.find((deferral) => APPLIES[deferral](context)) ?? null;
}

export function isLeftOut(context: ImportContext, without: readonly Deferral[]): boolean {
  return without.length > 0 && without.some((deferral) => APPLIES[deferral](context));
}
