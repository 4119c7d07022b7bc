import { isWithinName, leafName, parentName } from "../../../python/names.js";
import { argumentOf, childrenOf } from "../../../python/parser/walk.js";
import type { StringName } from "../../../references/names/string-name.js";
import { demandBinding, isLoadedByParent, walkAttributes } from "../imports/attributes.js";
import type { Unit } from "../unit.js";
import { accessesOn } from "./dunder-import.js";
import { quoteCode } from "./string-edits.js";

/** What a name's new spelling does not settle. */
export function noteConsequences(unit: Unit, name: StringName, wanted: string): void {
  const { role, node, use } = name;
  const isDirect = use?.code.file === unit.file && use.node.start === node.start;
  if (role === "logger") noteLostLoggers(unit, name, wanted);
  else if (
    role === "changed-module-key" &&
    wanted.includes(".") &&
    !name.name.includes(".") &&
    node.kind === "string"
  ) {
    const advice = `set or delete the attribute ${leafName(wanted)} of ${parentName(wanted)} too`;
    unit.note(
      node.start,
      "ambiguous-use",
      `"from ${parentName(wanted)} import ..." may not notice this change to sys.modules`,
      advice,
      "sys.modules",
    );
  } else if (isDirect && !name.isOpen && name.attributes.length === 0) followResult(unit, name);
}

/** A module that logs by its name takes its logger out of the tree that is set up here. */
function noteLostLoggers(unit: Unit, { name, node, attributes }: StringName, wanted: string): void {
  const { map, finder } = unit.context;
  const lost = map.relocation.rules.filter(
    ({ from, to, module }) =>
      from.startsWith(`${name}.`) && !isWithinName(to, wanted) && finder.loggers.logsByName(module),
  );
  const [first] = lost;
  if (!first || attributes.length > 0 || unit.verdictAt(node.start, "certain") === "leave") return;
  const others = lost.length > 1 ? ` and ${lost.length - 1} more` : "";
  const message = `the logger of ${first.from}${others} is no longer under "${wanted}"`;
  unit.note(node.start, "pattern", message, `set up the logger "${first.to}" in the same way`);
}

/** The module that a call returns may be used to reach a submodule that leaves it. */
function followResult(unit: Unit, { use, role, module }: StringName): void {
  const { context } = unit;
  if (!use?.call) return;
  const { code, call } = use;
  const attributes = role === "import" ? accessesOn(code, call).map(({ name }) => name) : [];
  const fromList = role === "dunder-import" ? argumentOf(call, 3, "fromlist") : undefined;
  const listed = fromList ? childrenOf(fromList).flatMap((item) => code.constant(item) ?? []) : [];
  for (const path of [attributes, ...listed.map((name) => [name])]) {
    const walk = path.some((name) => context.words.has(name)) ? walkAttributes(context, module, path) : undefined;
    const child = walk?.broken ? walk.modules[walk.broken] : undefined;
    if (!child || (isLoadedByParent(context, child) && demandBinding(context, child))) continue;
    unit.note(
      call.start,
      "ambiguous-use",
      `${quoteCode(unit, call)} is used to reach ${child.name}`,
      `import ${context.map.newName(child)} instead`,
    );
  }
}
