import { leafName, topName } from "../../../python/names.js";
import type { Expression } from "../../../python/parser/syntax.js";
import { childrenOf } from "../../../python/parser/walk.js";
import { defines, reachName } from "../../../references/names/dotted-name.js";
import type { NameRole, StringName } from "../../../references/names/string-name.js";
import { HOLE } from "../../../references/values/composed-text.js";
import { type Module, sourceFileOf } from "../../../resolve/module.js";
import type { Context } from "../context.js";
import type { Unit } from "../unit.js";
import { renamed } from "./map-name.js";
import { quoteCode, quoted } from "./string-edits.js";

const LOADS = new Set<NameRole>([
  "import",
  "dunder-import",
  "patch",
  "name",
  "module-key",
  "changed-module-key",
  "resource",
]);
const AROUND_HOLE = new RegExp(`^\\.?(\\w*)${HOLE}(\\w*)([^]*)$`);
/** More exceptions than this make a table that nobody wants to read in the middle of a call. */
const MOST_ENTRIES = 40;

/** One value of the unknown part for which the prefix no longer leads to the module. */
interface Leaver {
  key: string;
  old: string;
  /** The whole string that it needs. Undefined if other parts of that are unknown too. */
  text: string | undefined;
}

/**
 * `f"shop.backends.{name}"` follows its package, and misses a member that leaves it. Where the project shows that it is
 * asked for such a member, the exceptions are looked up first: `{"disk": "store.disk"}.get(name, f"shop.backends.{name}")`.
 */
export function followLeavers(unit: Unit, name: StringName, wanted: string): void {
  const around = unit.context.followed && name.code.parentOf(name.node);
  const isTabled = ({ text }: Leaver) =>
    around?.kind === "call" && text !== undefined && name.code.text(around.callee).includes(text);
  const leavers = LOADS.has(name.role)
    ? leaversOf(unit.context, name, wanted).filter((leaver) => !isTabled(leaver))
    : [];
  if (leavers.length === 0 || unit.verdictAt(name.node.start, "certain") === "leave") return;
  const tabled = unit.verdictAt(name.node.start, "certain") === "rewrite" ? tableOf(unit.context, name, leavers) : [];
  const { node } = name;
  if (tabled.length > 0) {
    const entries = tabled.map(({ key, text }) => `${quoted(unit, node, key)}: ${quoted(unit, node, text ?? "")}`);
    const lookup = `{${entries.join(", ")}}.get(${name.code.text(holeOf(name) as Expression)}, `;
    unit.edits.unshift({ start: node.start, end: node.start, text: lookup });
    unit.edits.push({ start: node.end, end: node.end, text: ")" });
    unit.counts.strings++;
  }
  const left = leavers.filter((leaver) => !tabled.includes(leaver)).map(({ old }) => old);
  if (left.length === 0) return;
  const names = left.length > 3 ? `${left.slice(0, 3).join(", ")} or ${left.length - 3} more` : left.join(" or ");
  const advice = `if it can be given ${names}, update where the name comes from`;
  unit.note(
    node.start,
    "computed-name",
    quoteCode(unit, name.use?.node === node ? (name.use.call ?? node) : node),
    advice,
    "computed",
  );
}

/** Whether a package's `__getattr__` goes on supplying a submodule that leaves it, so that nothing need import it early. */
export function isServedLazily(context: Context, child: Module): boolean {
  const file = child.parent && sourceFileOf(child.parent);
  const leaf = leafName(child.name);
  const names =
    file && context.strings !== "none" && context.codeBase.bytesOf(file).includes("__getattr__")
      ? context.finder.inFile(file)?.names
      : [];
  return (names ?? []).some((name) => {
    const hook = name.isOpen && name.module === child.parent && LOADS.has(name.role) ? hookAround(name) : undefined;
    if (!hook || name.code.text(holeOf(name) ?? hook) !== hook.parameters.names[0]?.name) return false;
    const isOffered = context.codeBase.quotes(file as string, leaf) || !/\bif\b.*\bin\b/.test(name.code.text(hook));
    const leavers = leaversOf(context, name, renamed(context, name.code.importer, name.name));
    return isOffered && tableOf(context, name, leavers).some(({ key }) => key === leaf);
  });
}

function leaversOf(context: Context, { code, text, span, name }: StringName, wanted: string): Leaver[] {
  const { before, relocation } = context.map;
  const [, start, end = "", tail = ""] = AROUND_HOLE.exec(text.text.slice(span.end)) ?? [];
  const attributes = /^(?:[.:]\w+)*/.exec(tail)?.[0] ?? "";
  const leavers = new Map<string, Leaver>();
  for (const { from } of start === undefined ? [] : relocation.rules) {
    const member = from.startsWith(`${name}.`) ? topName(from.slice(name.length + 1)) : "";
    if (member.length <= `${start}${end}`.length || !member.startsWith(start as string) || !member.endsWith(end))
      continue;
    const [module = "", attribute] = attributes.split(":");
    const old = `${name}.${member}${module}`;
    const reached = reachName(before, code.importer, attribute ? `${old}.${attribute}` : old);
    const [first] = reached?.attributes ?? [];
    if (!reached || (first !== undefined && !defines(before, reached.module, first))) continue;
    const fresh = renamed(context, code.importer, old);
    const key = member.slice(start?.length, member.length - end.length);
    if (fresh !== `${wanted}.${member}${module}`) {
      leavers.set(old, { key, old, text: /^[\w.:]*$/.test(tail) ? fresh + tail.slice(module.length) : undefined });
    } else if (tail === "")
      leavers.set(from, { key: from.slice(name.length + 1), old: from, text: renamed(context, code.importer, from) });
  }
  return [...leavers.values()];
}

function tableOf(context: Context, name: StringName, leavers: readonly Leaver[]): Leaver[] {
  const hole = holeOf(name);
  const parent = name.code.parentOf(name.node);
  if (!hole || !isHarmless(hole) || name.span.start > 0 || parent?.kind === "string" || name.counted?.prefix) return [];
  const isAskedFor = ({ key }: Leaver) =>
    hookAround(name) !== undefined ||
    context.codeBase.filesWith(leafName(key)).some((file) => context.codeBase.quotes(file, key));
  const table = leavers.filter((leaver) => leaver.text !== undefined && isAskedFor(leaver));
  return table.length > MOST_ENTRIES ? [] : table;
}

function holeOf({ text }: StringName): Expression | undefined {
  const piece = text.pieces.find(({ kind }) => kind === "hole");
  return piece?.kind === "hole" ? piece.node : undefined;
}

/** It is written twice, so it must give the same twice and do nothing else. */
function isHarmless(node: Expression): boolean {
  if (node.kind !== "call")
    return (
      ["name", "attribute", "subscript", "string", "number"].includes(node.kind) && childrenOf(node).every(isHarmless)
    );
  const isPure =
    node.callee.kind === "attribute" && /^(?:lower|upper|strip|replace|get)$/.test(node.callee.attribute.name);
  return isPure && childrenOf(node).every(isHarmless);
}

function hookAround({ code, node }: StringName) {
  const [outer] = code.statementsAround(node.start).filter(({ kind }) => kind !== "compound");
  return outer?.kind === "def" && outer.name.name === "__getattr__" ? outer : undefined;
}
