import type { FoundStrings } from "../../../references/names/string-finder.js";
import type { StringName } from "../../../references/names/string-name.js";
import type { Renames } from "../files/renames.js";
import type { Unit } from "../unit.js";
import { keepLoadersWorking } from "./dunder-import.js";
import { respellName } from "./respell-name.js";
import { respellStringCode } from "./respell-string-code.js";
import { quoteCode } from "./string-edits.js";

/** Rewrites or reports the names and the code in a unit's strings. The literals that start at `paths` name no module. */
export function rewriteStrings(unit: Unit, found: FoundStrings, renames: Renames, paths?: ReadonlySet<number>): void {
  for (const name of found.names) {
    if (!paths?.has(name.node.start) && !isAnnotation(unit, name)) respellName(unit, name);
  }
  keepLoadersWorking(unit, found.loaded);
  for (const code of found.code) respellStringCode(unit, code, renames);
  for (const call of unit.context.map.relocation.rules.length > 0 ? found.computed : []) {
    if (unit.context.decisions.isRejected(unit.file, unit.hostLineAt(call.start))) continue;
    const advice = "if it can be given a moved module's name from outside the code, update it there";
    unit.note(call.start, "computed-name", quoteCode(unit, call), advice, "computed");
  }
}

/** The names in a quoted annotation are variables, and are rewritten as uses. */
function isAnnotation({ code }: Unit, { node, use }: StringName): boolean {
  return !use && [...code.scopes.annotations].some(({ start }) => start === node.start);
}
