import { InvalidContract } from "./option-table.js";

export function hasWildcard(expression: string): boolean {
  return expression.includes("*");
}

/** `*` stands for one part of a dotted name, and `**` for one or more. */
export function compileExpression(expression: string): RegExp {
  const parts = expression.split(".");
  const invalid = (cause: string) => new InvalidContract(`"${expression}" ${cause}`, "Correct it.", expression);
  if (parts.some((part) => hasWildcard(part) && part !== "*" && part !== "**")) {
    throw invalid("has a wildcard that stands for less than a whole name");
  }
  if (/\*\*\.\*|\*\.\*\*/.test(expression)) throw invalid("has ** next to another wildcard");
  if (!parts.every((part) => /^(?:[\p{L}\p{M}\p{N}_]+|\*+)$/u.test(part))) throw invalid("is not a module's name");
  const patterns = parts.map((part) => (part === "*" ? "[^.]+" : part === "**" ? ".+" : part));
  return new RegExp(`^${patterns.join("\\.")}$`);
}

/** The two ends of `importer -> imported`. */
export function splitImportExpression(expression: string): [string, string] {
  const [importer, imported, third] = expression.split("->").map((end) => end.trim());
  if (importer && imported && third === undefined) return [importer, imported];
  throw new InvalidContract(`"${expression}" is not an import`, "Write it as: importer -> imported", expression);
}
