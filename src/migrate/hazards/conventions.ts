import { leafName, topName } from "../../python/names.js";
import { sourceFileOf } from "../../resolve/module.js";
import { isTestFile } from "../../scan/module-files.js";
import type { ModuleMap } from "../moves/module-map.js";
import type { Rule } from "../moves/move-rule.js";
import { homeOf } from "../moves/relocation.js";
import type { Note } from "../note.js";

interface Convention {
  finder: string;
  /** It holds only in a project that imports this. */
  framework?: string;
  leaves: string[];
  remedy: string;
}

/** Modules that nothing names: a tool finds them by what they are called and where they lie. */
const CONVENTIONS: Convention[] = [
  { finder: "celery -A", framework: "celery", leaves: ["celery"], remedy: "name the new module after -A" },
  { finder: "pytest", leaves: ["conftest"], remedy: "keep it in a folder above the tests that use it" },
  { finder: "python -m", leaves: ["__main__"], remedy: "leave it in its package" },
];

export function conventionNotes(map: ModuleMap, files: readonly string[]): Note[] {
  const usesFramework = (framework: string) =>
    files.some((file) =>
      map.before.project.sources
        .get(file)
        .imports.some(({ from, names }) => topName(from?.module ?? names[0]?.name ?? "") === framework),
    );
  return map.relocation.rules.flatMap((rule): Note[] => {
    const { module, from, to } = rule;
    const place = { kind: "convention", file: sourceFileOf(module) ?? `${homeOf(module)}/`, line: 1 } as const;
    const isTest = (name: string) => module.kind === "module" && isTestFile(`${leafName(name)}.py`);
    const convention = CONVENTIONS.find(({ leaves }) => leaves.includes(leafName(from)));
    if (!convention && isTest(from) && !isTest(to)) {
      return [{ ...place, message: `test runners will not collect ${to}`, advice: "start its name with test_" }];
    }
    if (!convention || !leavesItsPlace(map, rule, convention)) return [];
    if (convention.framework && !usesFramework(convention.framework)) return [];
    const message = `${convention.finder} finds ${from} by its name and place, and may not find ${to}`;
    return [{ ...place, message, advice: convention.remedy }];
  });
}

function leavesItsPlace(map: ModuleMap, { module }: Rule, { framework }: Convention): boolean {
  if (!module.parent) return framework === undefined;
  return map.leavesParent(module);
}
