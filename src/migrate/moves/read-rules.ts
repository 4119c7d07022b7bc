import { Resolver } from "../../resolve/resolver.js";
import type { MigrationOptions } from "../migration.js";
import { gatherInto } from "./gather.js";
import { readLayout } from "./layout-file.js";
import { homeOf, makeRule, mergeRules, parseMove, type Rule } from "./move-rule.js";

export function readRules(before: Resolver, { moves = [], into, layout }: MigrationOptions): Rule[] {
  const resolver = before.strategy.needsInit
    ? new Resolver(before.project, { strategy: "explicit-relative", python: before.standard })
    : before;
  const own = (rule: Rule) => {
    const module = before.findModuleNear(rule.from, homeOf(rule.module));
    return module && homeOf(module) === homeOf(rule.module) ? { ...rule, module } : rule;
  };
  const fromLayout = layout === undefined ? undefined : readLayout(resolver, layout);
  const stated = moves.map((move) =>
    typeof move === "string" ? parseMove(resolver, move) : makeRule(resolver, move, `${move.from}=${move.to}`),
  );
  const defaults = [...(fromLayout?.matched ?? []), ...(into === undefined ? [] : gatherInto(before, into))];
  return mergeRules([...stated, ...(fromLayout?.stated ?? [])].map(own), defaults.map(own));
}
