import type { Expression } from "../../python/parser/syntax.js";
import { isExpression } from "../values/code.js";
import type { StringName } from "./string-name.js";

const FEWEST_IN_CROWD = 3;

/** In a list or table of names, one more that is spelled like them is a name too, wherever its own way was lost. */
export function withSiblings(names: readonly StringName[]): StringName[] {
  const certain = new Set(
    names.flatMap((name) => (name.evidence === "certain" && name.role !== "logger" ? (columnOf(name) ?? []) : [])),
  );
  for (const column of crowdedLists(names)) certain.add(column);
  return names.map((name) =>
    name.evidence === "likely" && name.role === "name" && !name.use && certain.has(columnOf(name) ?? "")
      ? { ...name, evidence: "certain" }
      : name,
  );
}

/** Nor do several modules come into one list by chance. */
function crowdedLists(names: readonly StringName[]): string[] {
  const counts = new Map<string, number>();
  for (const name of names) {
    const isModule = name.role === "name" && name.module.parent && name.attributes.length === 0;
    const column = isModule && name.code.parentOf(name.node)?.kind === "list" ? columnOf(name) : undefined;
    if (column) counts.set(column, (counts.get(column) ?? 0) + 1);
  }
  return [...counts].flatMap(([column, count]) => (count >= FEWEST_IN_CROWD ? column : []));
}

/** The items of one list are a column, and so are the keys of one dictionary, and its values. */
function columnOf({ code, node }: StringName): string | undefined {
  const parent = code.parentOf(node);
  if (!isExpression(parent)) return undefined;
  const isKey = ({ key }: { key: Expression | undefined }) => key === node;
  if (parent.kind === "dict")
    return parent.entries.length > 2 ? `${parent.start} ${parent.entries.some(isKey)}` : undefined;
  return parent.kind === "list" || parent.kind === "set" ? String(parent.start) : undefined;
}
