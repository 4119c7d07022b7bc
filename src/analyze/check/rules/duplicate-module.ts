import { isWithinName } from "../../../python/names.js";
import { ancestryOf, type Module } from "../../../resolve/module.js";
import type { ResolvedImport } from "../../../resolve/resolver.js";
import { hasInit } from "../../../scan/module-files.js";
import { joinPath } from "../../../scan/paths.js";
import type { CheckContext, Problem, Rule } from "../rule.js";

interface Use {
  module: Module;
  file: string;
  line: number;
  count: number;
}

/** One file imported under two names. Python runs it once for each, and its classes and globals exist twice. */
export const duplicateModule: Rule = (context) => {
  const usesByFile = new Map<string, Map<string, Use>>();
  for (const file of context.files) {
    for (const each of context.resolver.importsOf(file)) {
      if (
        each.target.status !== "found" ||
        each.target.module.origin !== "project" ||
        !fixesName(context, each, each.target.module)
      )
        continue;
      for (const module of ancestryOf(each.target.module)) {
        if (module.file === undefined) continue;
        const uses = usesByFile.get(module.file) ?? new Map<string, Use>();
        const use = uses.get(module.name) ?? { module, file, line: each.statement.line, count: 0 };
        use.count++;
        usesByFile.set(module.file, uses.set(module.name, use));
      }
    }
  }
  const isDouble = (module: Module | undefined) => (usesByFile.get(module?.file ?? "")?.size ?? 0) > 1;
  return [...usesByFile].flatMap(([file, uses]) => {
    const [usual, ...rarer] = [...uses.values()].sort((a, b) => b.count - a.count) as [Use, ...Use[]];
    // A package with two names gives two to all that is in it, which is one finding.
    return rarer
      .filter(({ module }) => !(isDouble(module.parent) && module.parent?.file === usual.module.parent?.file))
      .map(
        (use): Problem => ({
          severity: "warning",
          file: use.file,
          line: use.line,
          message: `${file} is imported as ${use.module.name} here and as ${usual.module.name} at ${usual.file}:${usual.line}, so it runs twice`,
          fix: `Use one name everywhere, such as ${usual.module.name}.`,
        }),
      );
  });
};

/** A relative import takes its name from however its importer was reached, and a fallback is an alternative. */
function fixesName(
  { resolver: { project } }: CheckContext,
  { statement, name }: ResolvedImport,
  module: Module,
): boolean {
  if (statement.context.typeChecking || statement.context.fallback) return false;
  const [top] = ancestryOf(module) as [Module];
  const written = statement.from ? statement.from.module : name.name;
  if (!statement.from?.level && isWithinName(written, top.name)) return true;
  return (
    top.base !== undefined && project.roots.includes(top.base) && hasInit(project.tree, joinPath(top.base, top.name))
  );
}
