import { lineage, parentName } from "../../python/names.js";
import type { Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { memberOf } from "../../scan/workspace.js";
import { homeOf, type Rule } from "./move-rule.js";

/** Whether a rule moves all of a package or module that a member of a workspace provides. */
export function movesWhole({ module, root }: Rule): boolean {
  return root === undefined && (module.parent?.kind ?? "namespace") === "namespace";
}

/**
 * The destinations that several members of a workspace fill. Each member keeps its own portion, with no `__init__.py`:
 * one folder for them all would empty the other members.
 */
export function sharedNamespaces(resolver: Resolver, rules: readonly Rule[]): Set<string> {
  const { members } = resolver.project;
  const fillers = new Map<string, Set<unknown>>();
  for (const rule of members.length > 0 ? rules.filter(movesWhole) : []) {
    const member = memberOf(members, homeOf(rule.module) ?? "");
    for (const name of lineage(parentName(rule.to))) fillers.set(name, (fillers.get(name) ?? new Set()).add(member));
  }
  const shared = new Set<string>();
  for (const [name, from] of fillers) {
    const existing = resolver.findModule(name);
    if (existing && existing.kind !== "namespace") continue;
    for (const folder of existing?.portions ?? []) from.add(memberOf(members, folder));
    if (from.size > 1 && !rules.some(({ to }) => to === name)) shared.add(name);
  }
  return shared;
}

/** The `__init__.py` of a new package around a module. Setuptools takes a declared namespace only inside another. */
export function initAbove({ project }: Resolver, { kind, file }: Module): Buffer {
  const isDeclared =
    kind === "package" && file && project.sources.get(file).source.bytes.includes("declare_namespace(");
  return Buffer.from(isDeclared ? '__import__("pkg_resources").declare_namespace(__name__)\n' : "");
}
