import { parentName } from "../../../python/names.js";
import { hasFields, partValue, stringValue } from "../../../python/parser/literal.js";
import type { Expression, StringLiteral } from "../../../python/parser/syntax.js";
import { dottedNameOf } from "../../../python/parser/walk.js";
import type { Unit } from "../unit.js";

/** What is known of a name: how it starts, and whether that is all of it. */
export interface KnownText {
  text: string;
  isWhole: boolean;
  /** The literal that holds `text`. Absent when it comes from a constant, `__name__` or `__package__`. */
  literal?: StringLiteral;
  /** It starts with `__name__` or `__package__`, which follow the file by themselves. */
  ownName?: { before: string; after: string };
}

const NOTHING_KNOWN: KnownText = { text: "", isWhole: false };

/** Reads `"a.b"`, `"a." + x`, `f"a.{x}"`, `"a.%s" % x`, `"a.{}".format(x)`, `__name__ + ".x"` and constants. */
export function readKnownText(unit: Unit, node: Expression, hops = 0): KnownText {
  const { source } = unit;
  if (node.kind === "string") {
    const whole = node.parts.map((part) => partValue(source, part)).join("");
    if (node.fields.length === 0) return { text: whole, isWhole: true, literal: node };
    const [, field, after] = /^\{(__name__|__package__)\}([^{]*)/.exec(whole) ?? [];
    const own = field && node.parts.every(hasFields) ? ownName(unit, field) : undefined;
    return own
      ? { ...own, text: own.text + after, isWhole: node.fields.length === 1 }
      : { text: whole.split("{")[0] as string, isWhole: false, literal: node };
  }
  if (node.kind === "name") return ownName(unit, node.name) ?? (hops === 0 ? constant(unit, node.name) : NOTHING_KNOWN);
  const isFormat = node.kind === "call" && node.callee.kind === "attribute" && node.callee.attribute.name === "format";
  const first =
    node.kind === "operation"
      ? node.operands[0]
      : isFormat && node.callee.kind === "attribute"
        ? node.callee.value
        : undefined;
  if (!first || first.start !== node.start || (first.kind !== "string" && first.kind !== "name")) return NOTHING_KNOWN;
  const start = readKnownText(unit, first, hops);
  const operator = node.kind === "operation" ? node.operators[0] : "format";
  if (operator === "%" || operator === "format") {
    return { ...start, text: start.text.split(operator === "%" ? "%" : "{")[0] as string, isWhole: false };
  }
  if (operator !== "+" || node.kind !== "operation") return NOTHING_KNOWN;
  const next = start.isWhole && !start.literal ? stringValue(source, node.operands[1]) : undefined;
  return { ...start, text: start.text + (next ?? ""), isWhole: next !== undefined && node.operands.length === 2 };
}

function ownName({ importer, importerAfter, host }: Unit, name: string): KnownText | undefined {
  if (host || (name !== "__name__" && name !== "__package__")) return undefined;
  const [before, after] =
    name === "__name__" ? [importer.name, importerAfter.name] : [importer.packageName, importerAfter.packageName];
  return { text: before, isWhole: true, ownName: { before, after } };
}

/** A module-level constant that is assigned once. */
function constant(unit: Unit, name: string): KnownText {
  const bindings = /^[A-Z_\d]+$/.test(name) ? unit.facts.topLevel.bindings.get(name) : undefined;
  const statement =
    bindings?.length === 1 ? unit.facts.syntax.find(({ start }) => start === bindings[0]?.offset) : undefined;
  const isPlain =
    statement?.kind === "assign" &&
    statement.value &&
    statement.targets.some((target) => dottedNameOf(target) === name);
  if (!isPlain) return NOTHING_KNOWN;
  const { literal: _, ...known } = readKnownText(unit, statement.value as Expression, 1);
  return known;
}

/** The absolute form of `.x` or `..x` counted from a package. */
export function absoluteFrom(relative: string, packageName: string): string | undefined {
  const name = relative.replace(/^\.+/, "");
  let base = packageName;
  for (let level = relative.length - name.length; level > 1; level--) base = parentName(base);
  return base ? `${base}.${name}` : undefined;
}
