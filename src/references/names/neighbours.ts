import type { Expression } from "../../python/parser/syntax.js";
import type { Module } from "../../resolve/module.js";
import type { Code, Place } from "../values/code.js";
import { isClassName } from "./name-strength.js";

/** What stands beside a module's name, and shows that it is one. */
export type Neighbour =
  /** A name that it defines: `("shop.mail", "Sender")`, `{"Sender": "shop.mail"}` */
  | "member"
  /** A table of its options: `{"shop.mail": {...}}` */
  | "options";

export function neighbourOf({ code, node }: Place, module: Module): Neighbour | undefined {
  const parent = code.parentOf(node);
  const entry =
    parent?.kind === "dict" ? parent.entries.find((each) => [each.key, each.value].includes(node)) : undefined;
  const row =
    parent?.kind === "call" ? parent.args.map(({ value }) => value) : parent?.kind === "tuple" ? parent.items : [];
  const other = entry?.value === node ? entry.key : row[row.indexOf(node) + 1];
  if (namesDefinition(code, other, module)) return "member";
  return entry?.key === node && entry.value.kind === "dict" && module.kind === "module" ? "options" : undefined;
}

/** Beside a lone word, a plain word may be anything. */
function namesDefinition(code: Code, node: Expression | undefined, module: Module): boolean {
  const name = node?.kind === "string" ? code.constant(node) : undefined;
  if (!name || !/^[A-Za-z]\w*$/.test(name) || !(module.parent || isClassName(name))) return false;
  return code.resolver.members.find(module, name).kind === "definition";
}
