import { leafName } from "../../python/names.js";
import { plural } from "../../wording.js";
import type { ModuleSplit, PlannedModule } from "../plan.js";
import { comment, entry, joinBlocks } from "../toml-text.js";

/** A layout file for `migrate --layout`. */
export function renderSplit({ module, lines, modules, staying }: ModuleSplit): string {
  const moved = plural(modules.flatMap(({ definitions }) => definitions).length, "definition");
  const title = `${moved} of ${module} (${plural(lines, "line")}) go into ${modules.length} new modules.`;
  return joinBlocks([
    [
      ...comment(`A layout proposed by pkgtree plan: ${title}`),
      ...comment("Rename and regroup as you like, then preview the change with: pkgtree migrate --layout FILE"),
    ],
    ["[modules]"],
    ...modules.map((each) => [
      ...comment(describe(each)),
      ...entry(
        each.name,
        each.definitions.map((name) => `${module}:${name}`),
      ),
    ]),
    staying.length > 0
      ? comment(`Left in ${module}, since they belong to its namespace or read it: ${staying.join(", ")}`)
      : [],
    comment("The new modules form no cycle."),
  ]);
}

function describe({ lines, section, imports }: PlannedModule): string {
  const origin = section ? `, from the section "${section}"` : "";
  return `${plural(lines, "line")}${origin}. Imports ${imports.map(leafName).join(", ") || "none of the others"}.`;
}
