import { reachableFrom } from "../../graph/traversal.js";
import { isWithinName } from "../../python/names.js";
import { ancestryOf, type Module } from "../../resolve/module.js";
import type { ResolvedImport, Target } from "../../resolve/resolver.js";
import { hasInit } from "../../scan/module-files.js";
import { joinPath } from "../../scan/paths.js";
import { isExecuted } from "../exposure.js";
import type { Problem } from "../finding.js";
import type { CheckContext, Rule } from "../rule.js";

interface Use {
  module: Module;
  /** The first place that uses this name. */
  file: string;
  line: number;
  importers: Set<string>;
}

/** For each file, its uses by the name under which it is imported. */
type Uses = Map<string, Map<string, Use>>;

/** One file imported under two names. Python runs it once for each, and its classes and globals exist twice. */
export const duplicateModule: Rule = (context) => {
  const usesByFile = collectUses(context);
  const isDouble = (module: Module | undefined) => (usesByFile.get(module?.file ?? "")?.size ?? 0) > 1;
  const importersOf = (file: string) =>
    [...(usesByFile.get(file)?.values() ?? [])].flatMap((use) => [...use.importers]);
  return [...usesByFile].flatMap(([file, uses]) => {
    const [usual, ...rarer] = [...uses.values()].sort(
      (a, b) => b.importers.size - a.importers.size || b.module.name.length - a.module.name.length,
    ) as [Use, ...Use[]];
    // A package with two names gives two to all that is in it, which is one finding.
    return rarer
      .filter(({ module }) => !(isDouble(module.parent) && module.parent?.file === usual.module.parent?.file))
      .map((use): Problem => {
        const leadToUsual = reachableFrom(usual.importers, importersOf);
        const both = [...reachableFrom(use.importers, importersOf)].find((each) => leadToUsual.has(each));
        const effect = both
          ? `; ${both} leads to both, so it runs twice`
          : ", so it runs twice if one program uses both";
        return {
          severity: both ? "error" : "warning",
          file: use.file,
          line: use.line,
          message: `${file} is imported as ${use.module.name} here and as ${usual.module.name} at ${usual.file}:${usual.line}${effect}`,
          fix: `Use one name everywhere, such as ${usual.module.name}.`,
          about: [file, use.module.name, usual.module.name],
          isProjectWide: true,
        };
      });
  });
};

function collectUses(context: CheckContext): Uses {
  const usesByFile: Uses = new Map();
  const record = (file: string, line: number, imported: Module) => {
    for (const module of ancestryOf(imported)) {
      if (module.file === undefined) continue;
      const uses = usesByFile.get(module.file) ?? new Map<string, Use>();
      const use = uses.get(module.name) ?? { module, file, line, importers: new Set() };
      use.importers.add(file);
      usesByFile.set(module.file, uses.set(module.name, use));
    }
  };
  const relative: Parameters<typeof record>[] = [];
  let previous: Target | undefined;
  for (const file of context.files.filter(isExecuted)) {
    for (const each of context.resolver.importsOf(file)) {
      const { statement, target } = each;
      if (target === previous || target.status !== "found" || target.module.origin !== "project") continue;
      previous = target;
      // A fallback is an alternative to the import before it.
      if (statement.context.typeChecking || statement.context.fallback) continue;
      if (isSpelledInFull(each, target.module)) record(file, statement.line, target.module);
      else if (startsAtRoot(context, target.module)) relative.push([file, statement.line, target.module]);
    }
  }
  // A relative import takes its name from however its importer was reached, such as a vendored package by its own name.
  const isKnownOtherwise = ({ file, name }: Module) => usesByFile.get(file ?? "")?.has(name) === false;
  const named = relative.filter(([file]) => !ancestryOf(context.resolver.moduleAt(file)).some(isKnownOtherwise));
  for (const use of named) record(...use);
  return usesByFile;
}

function isSpelledInFull({ statement: { from }, name }: ResolvedImport, module: Module): boolean {
  const [top] = ancestryOf(module) as [Module];
  return !from?.level && isWithinName(from ? from.module : name.name, top.name);
}

function startsAtRoot({ resolver: { project } }: CheckContext, module: Module): boolean {
  const [{ base, name }] = ancestryOf(module) as [Module];
  return base !== undefined && project.roots.includes(base) && hasInit(project.tree, joinPath(base, name));
}
