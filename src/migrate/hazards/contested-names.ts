import { leafName, lineage } from "../../python/names.js";
import type { TopLevelBinding } from "../../python/scopes/top-level.js";
import { type Module, sourceFileOf } from "../../resolve/module.js";
import { isInitFile } from "../../scan/module-files.js";
import type { Note } from "../note.js";
import type { Context } from "../rewrite/context.js";

/**
 * When a package binds a submodule's name to something else, and does not load that submodule first, the attribute
 * is whichever was set last. Code that reads it cannot be followed, and a migration may change the order.
 */
export function contestedNameNotes(context: Context, rewrittenFiles: readonly string[]): Note[] {
  const { map, droppedNames } = context;
  const { before, relocation } = map;
  const named = relocation.rules.flatMap(({ module, to }) => [
    module,
    ...lineage(to).map((name) => map.moduleNamed(name)),
  ]);
  const rebound = rewrittenFiles.filter(isInitFile).flatMap((file) => {
    const owner = before.findModule(before.importerOf(file).name);
    return owner ? [...droppedNames].map((name) => before.finder.findChild(owner, name)) : [];
  });
  return [...new Set([...named, ...rebound])].flatMap((child): Note[] => {
    const file = child?.parent && sourceFileOf(child.parent);
    const rival = file && rivalBinding(context, file, child);
    if (!file || !rival) return [];
    return [
      {
        kind: "shadowed-name",
        file,
        line: before.project.sources.get(file).source.lineOf(rival.offset),
        message: `${child.name} means both a submodule and what this line binds, whichever is imported last`,
        advice: `check the code that reads ${leafName(child.name)} from ${child.parent?.name}, or rename one of the two first`,
      },
    ];
  });
}

function rivalBinding({ map, loading }: Context, init: string, child: Module): TopLevelBinding | undefined {
  const facts = map.before.project.sources.get(init);
  const leaf = leafName(child.name);
  return (facts.mayBind(leaf) ? facts.topLevel.bindings.get(leaf) : undefined)?.find((binding) => {
    if (binding.typesOnly || binding.kind === "deletion") return false;
    const own = binding.kind === "import" ? binding.name : undefined;
    const target = map.before.importsOf(init).find(({ name }) => name === own)?.target;
    const bindsHead = binding.kind === "import" && !binding.statement.from && binding.name.alias === undefined;
    if (target?.status === "found" && target.isModule) {
      return target.module !== child || (bindsHead && binding.name.name.includes("."));
    }
    return child.file !== undefined && !loading.loads(init, child.file);
  });
}
