import type { Member } from "../../../resolve/members.js";
import { type Module, sourceFileOf } from "../../../resolve/module.js";
import type { Context } from "../context.js";

/** Where a run of attributes leads, starting from a module. */
export interface Walk {
  /** The module that the start is, and then each attribute for as long as they are modules. */
  modules: Module[];
  /** What the next attribute is, if one is left. */
  stop: Member | undefined;
  /** The last position in `modules` that was reached as a submodule which now leaves its package, or 0. */
  broken: number;
}

/** Follows attributes through modules, and asks the files on the way to keep the names that it passes through. */
export function walkAttributes(context: Context, start: Module, attributes: readonly string[]): Walk {
  const { map } = context;
  const walk: Walk = { modules: [start], stop: undefined, broken: 0 };
  let module = start;
  for (const attribute of attributes) {
    const member: Member =
      module.origin === "project" ? map.before.members.find(module, attribute) : { kind: "unknown" };
    if (member.kind !== "module") return { ...walk, stop: member };
    if (isBroken(context, member, attribute)) walk.broken = walk.modules.length;
    module = member.module;
    walk.modules.push(module);
  }
  return walk;
}

/** Whether an attribute stops existing. One that a statement binds never does, as long as its file is told to keep it. */
export function isBroken(
  { map, demands, droppedNames, servedLazily }: Context,
  member: Extract<Member, { kind: "module" }>,
  name: string,
): boolean {
  if (member.boundIn === undefined) return map.leavesParent(member.module) && !servedLazily.has(member.module);
  if (droppedNames.has(name)) demands.keepName(member.boundIn, name);
  return false;
}

/** Has the old package bind the name of a submodule that leaves. False if it has no `__init__` to do that in. */
export function demandBinding({ demands }: Context, child: Module): boolean {
  const file = child.parent && sourceFileOf(child.parent);
  if (file) demands.bindSubmodule(file, child);
  return file !== undefined;
}

/** Whether a submodule is an attribute of its package as soon as the package has loaded. */
export function isLoadedByParent({ map }: Context, child: Module): boolean {
  return child.parent !== undefined && map.before.members.firstLoadOf(child.parent, child) !== undefined;
}
