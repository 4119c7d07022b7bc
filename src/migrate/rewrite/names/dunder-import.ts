import { topName } from "../../../python/names.js";
import { stringValue } from "../../../python/parser/literal.js";
import type { Call, StringLiteral } from "../../../python/parser/syntax.js";
import { argumentOf, childrenOf } from "../../../python/parser/walk.js";
import type { Unit } from "../unit.js";
import { absoluteFrom } from "./computed-names.js";
import { type MappedName, mapDottedName } from "./dotted-strings.js";
import { accessesOn, type FoundStrings, type Slot } from "./find-strings.js";
import { quoteCode, replaceInLiteral } from "./string-edits.js";

/** Given `globals()`, `__import__` may count from the importer's package: by a level, or by Python 2's default. */
export function noteRelativeDunderImport(unit: Unit, { call }: Slot, name: string): boolean {
  const { map } = unit.context;
  if (!call || !argumentOf(call, 1, "globals")) return false;
  const stated = argumentOf(call, 4, "level");
  const level = stated ? Number(quoteCode(unit, stated)) : map.before.strategy.needsInit ? -1 : 0;
  const relative = ".".repeat(Math.min(Math.abs(level), 100)) + name;
  const absolute = level ? absoluteFrom(relative, unit.importer.packageName) : undefined;
  const module = absolute === undefined ? undefined : map.before.findModule(absolute);
  if (!module) return false;
  const wanted = map.newName(module);
  if (level < 0 || absoluteFrom(relative, unit.importerAfter.packageName) !== wanted) {
    const message = `${quoteCode(unit, call)} finds ${module.name} from this module's package`;
    unit.note(call.start, "unchanged-string", message, `write importlib.import_module("${wanted}")`);
  }
  return true;
}

/** `__import__("a.b")` returns `a`, so whatever is read from its result must change with the name. */
export function rewriteDunderImport(
  unit: Unit,
  slot: Slot,
  literal: StringLiteral,
  dotted: string,
  mapped: MappedName,
  found: FoundStrings | undefined,
): void {
  const call = slot.call as Call;
  const fromList = argumentOf(call, 3, "fromlist");
  const returnsLeaf =
    fromList !== undefined && (childrenOf(fromList).length > 0 || Boolean(stringValue(unit.source, fromList)));
  const isTop = !fromList || ["[]", "()", "None"].includes(quoteCode(unit, fromList));
  if (returnsLeaf || slot.isDiscarded) {
    replaceInLiteral(unit, literal, dotted, mapped.renamed);
    return;
  }
  const [, ...inner] = dotted.split(".");
  const accesses = found ? accessesOn(call, found).slice(0, inner.length) : [];
  const spellsAll = inner.length > 0 && accesses.map(({ name }) => name).join(".") === inner.join(".");
  const newTop = mapDottedName(unit.context, unit.importer, topName(dotted))?.renamed ?? topName(dotted);
  const isIntact = mapped.renamed === [newTop, ...inner].join(".");
  if (!isTop || !(spellsAll || isIntact)) {
    const advice = `import "${mapped.renamed}" with importlib.import_module, which returns the module itself`;
    unit.note(
      call.start,
      "unchanged-string",
      `${quoteCode(unit, call)} returns the top package of a moved module`,
      advice,
    );
  } else if (replaceInLiteral(unit, literal, dotted, mapped.renamed)) {
    const reached = spellsAll ? mapped.renamed : newTop;
    unit.replace(
      { start: call.end, end: (spellsAll && accesses.at(-1)?.end) || call.end },
      reached.slice(topName(reached).length),
    );
  }
}
