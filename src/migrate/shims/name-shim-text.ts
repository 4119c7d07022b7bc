import { NAME_SHIM_MARK } from "../../scan/name-shims.js";

export interface NameShimOptions {
  /** For each module that took definitions, the statement that imports it as `home`. */
  homes: { statement: string; names: string[] }[];
  /** Old name to new. */
  renames: [string, string][];
  /** The module has a `__getattr__` of its own, above. */
  hasFallback: boolean;
  /** The names that `from module import *` must go on bringing. */
  listed: string[];
}

const WIDTH = 79;

/** The modules stand in import statements, so that a later migration keeps them current. It needs Python 3.7. */
export function nameShimText({ homes, renames, hasFallback, listed }: NameShimOptions): string {
  const clauses = homes.map(
    ({ statement, names }, index) =>
      `${listing(
        `${index === 0 ? "if" : "elif"} name in {`,
        names.map((name) => `"${name}"`),
        "}:",
      )}\n        ${statement}\n`,
  );
  const table = renames.map(([name, newName]) => `"${name}": "${newName}"`);
  const otherwise = hasFallback
    ? "return fallback(name)"
    : 'message = f"module {__name__!r} has no attribute {name!r}"\n        raise AttributeError(message)';
  return `${NAME_SHIM_MARK} \`pkgtree migrate --remove-shims\` takes this out.
def __getattr__(name${hasFallback ? ", fallback=__getattr__" : ""}):
    """Answer for the old names of definitions that have moved."""
    import warnings

${clauses.join("")}    else:
        ${otherwise}
${table.length > 0 ? listing("new = {", table, "}.get(name, name)") : "    new = name"}
    message = f"{__name__}.{name} has moved to {home.__name__}.{new}"
    warnings.warn(message, DeprecationWarning, stacklevel=2)
    return getattr(home, new)
${listed.length > 0 ? `\n\n__all__ = [*__all__, ${listed.map((name) => `"${name}"`).join(", ")}]  # noqa: F822\n` : ""}`;
}

function listing(open: string, items: readonly string[], close: string): string {
  const line = `    ${open}${items.join(", ")}${close}`;
  return line.length <= WIDTH ? line : `    ${open}\n${items.map((item) => `        ${item},\n`).join("")}    ${close}`;
}
