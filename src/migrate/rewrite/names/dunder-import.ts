import { topName } from "../../../python/names.js";
import type { Call, Expression, Name } from "../../../python/parser/syntax.js";
import { argumentOf, childrenOf } from "../../../python/parser/walk.js";
import { absoluteFrom } from "../../../references/names/dotted-name.js";
import type { StringName } from "../../../references/names/string-name.js";
import type { Code } from "../../../references/values/code.js";
import type { Unit } from "../unit.js";
import { renamed } from "./map-name.js";
import { quoteCode } from "./string-edits.js";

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
  const { code, call, node } = name.use as NonNullable<StringName["use"]> & { call: Call };
  const fromList = argumentOf(call, 3, "fromlist");
  const isTop = !fromList || ["[]", "()", "None"].includes(code.text(fromList));
  const returnsLeaf = fromList !== undefined && (childrenOf(fromList).length > 0 || Boolean(code.constant(fromList)));
  const statement = code.parentOf(call);
  if (returnsLeaf || (statement?.kind === "expression" && statement.keyword === "")) return true;
  const advice = `import "${wanted}" with importlib.import_module, which returns the module itself`;
  const message = `${quoteCode(code, call)} returns the top package of a moved module`;
  if (code.file !== unit.file || node.start !== name.node.start) {
    // A loader that takes dotted names walks down from the top already.
    const body = code.text(code.definitionAround(call.start, "def") ?? call);
    const breaks = isTop && !name.module.name.includes(".") && !/\.split\(|sys\.modules/.test(body);
    if (breaks)
      unit.notes.push({
        kind: "ambiguous-use",
        file: code.file,
        line: code.source.lineOf(call.start),
        message,
        advice,
        cause: "__import__",
      });
    return true;
  }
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

/** The attributes read from an expression, as in `import_module("p").q.go`. */
export function accessesOn(code: Code, node: Expression): Name[] {
  const parent = code.parentOf(node);
  return parent?.kind === "attribute" ? [parent.attribute, ...accessesOn(code, parent)] : [];
}
