import { topName } from "../../../python/names.js";
import type { Call, Expression, Name } from "../../../python/parser/syntax.js";
import { argumentOf, childrenOf } from "../../../python/parser/walk.js";
import { absoluteFrom } from "../../../references/names/dotted-name.js";
import type { StringName } from "../../../references/names/string-name.js";
import type { Code, Place } from "../../../references/values/code.js";
import type { Unit } from "../unit.js";
import { renamed } from "./map-name.js";
import { quoteCode, quoted } from "./string-edits.js";

type Use = Place & { call: Call };

/** Given `globals()`, `__import__` may count from the importer's package: by a level, or by Python 2's default. */
export function noteRelativeDunderImport(unit: Unit, { module, use, text }: StringName, level: number): void {
  const wanted = unit.context.map.newName(module);
  const call = use?.call as Call;
  if (level > 0 && absoluteFrom(".".repeat(level) + text.text, unit.importerAfter.packageName) === wanted) return;
  const message = `${quoteCode(unit, call)} finds ${module.name} from this module's package`;
  unit.note(call.start, "unchanged-string", message, `write importlib.import_module("${wanted}")`);
}

/** `__import__("a.b")` returns `a`, so whatever is read from its result must change with the name. False if it cannot. */
export function fitsDunderImport(unit: Unit, name: StringName, wanted: string): boolean {
  const { code, call, node } = name.use as Use;
  const returns = resultOf(code, call);
  if (returns === "leaf" || returns === "unused" || node !== name.node) return true;
  const isTop = returns === "top";
  const message = `${quoteCode(code, call)} returns the top package of a moved module`;
  const advice = `import "${wanted}" with importlib.import_module, which returns the module itself`;
  const [, ...inner] = name.name.split(".");
  const accesses = name.isOpen ? [] : accessesOn(code, call).slice(0, inner.length);
  const spellsAll = inner.length > 0 && accesses.map((access) => access.name).join(".") === inner.join(".");
  const newTop = renamed(unit.context, unit.importer, topName(name.name));
  if (!isTop || !(spellsAll || wanted === [newTop, ...inner].join("."))) {
    unit.note(call.start, "unchanged-string", message, advice);
    return false;
  }
  const reached = spellsAll ? wanted : newTop;
  unit.replace(
    { start: call.end, end: (spellsAll && accesses.at(-1)?.end) || call.end },
    reached.slice(topName(reached).length),
  );
  return true;
}

/** A loader of top-level modules takes the result of `__import__` for the module. It now has to ask for that. */
export function keepLoadersWorking(unit: Unit, loaded: readonly StringName[]): void {
  const nested = loaded.filter(
    ({ module, evidence, code }) =>
      evidence === "certain" && !module.parent && renamed(unit.context, code.importer, module.name).includes("."),
  );
  for (const { code, call } of new Map(nested.map(({ use }) => [use?.call?.start, use as Use])).values()) {
    // A loader that takes dotted names walks down from the top already.
    const walks = /\.split\(["']\.["']\)|sys\.modules/.test(
      code.text(code.definitionAround(call.start, "def") ?? call),
    );
    const verdict = resultOf(code, call) === "top" && !walks ? unit.verdictAt(call.start, "certain") : "leave";
    const given = argumentOf(call, 3, "fromlist");
    const last = call.args.at(-1)?.value;
    const list = `[${quoted(unit, call, "__name__")}]`;
    if (verdict === "rewrite" && last)
      unit.replace(given ?? { start: last.end, end: last.end }, given ? list : `, fromlist=${list}`);
    else if (verdict === "report") {
      const message = `${quoteCode(code, call)} returns the top package of a moved module`;
      unit.note(call.start, "ambiguous-use", message, "use importlib.import_module, which returns the module itself");
    }
  }
}

function resultOf(code: Code, call: Call): "top" | "leaf" | "unused" | "unknown" {
  const statement = code.parentOf(call);
  if (statement?.kind === "expression" && statement.keyword === "") return "unused";
  const fromList = argumentOf(call, 3, "fromlist");
  if (!fromList || ["[]", "()", "None"].includes(code.text(fromList))) return "top";
  return childrenOf(fromList).length > 0 || code.constant(fromList) ? "leaf" : "unknown";
}

/** The attributes read from an expression, as in `import_module("p").q.go`. */
export function accessesOn(code: Code, node: Expression): Name[] {
  const parent = code.parentOf(node);
  return parent?.kind === "attribute" ? [parent.attribute, ...accessesOn(code, parent)] : [];
}
