import type { ResolvedImport } from "../../resolve/resolver.js";
import type { Reference } from "../reference.js";
import type { Code } from "../values/code.js";

export type Target = { module: string; attributes: string[] };

/** What an imported name reaches. One that finds nothing is taken at its word, since it may be a dependency's. */
export function targetOfImport({ statement, name, target }: ResolvedImport): Target {
  const attributes = name.name === "*" ? [] : [name.name];
  if (target.status === "found") return { module: target.module.name, attributes: target.isModule ? [] : attributes };
  if (!statement.from) return { module: name.name, attributes: [] };
  const { level, module } = statement.from;
  return { module: level > 0 && "name" in target.miss ? target.miss.name : module, attributes };
}

export function findImports(code: Code, isWanted: (target: Target) => boolean): Reference[] {
  return code.imports.flatMap((resolved): Reference[] => {
    const target = targetOfImport(resolved);
    if (!isWanted(target)) return [];
    const { start, nameEnd: end } = resolved.name;
    return [
      { file: code.file, line: code.source.lineOf(start), start, end, kind: "import", evidence: "certain", ...target },
    ];
  });
}
