import type { ImportGraph } from "../graph/graph.js";
import { joinNames, leafName } from "../python/names.js";
import type { PackageNode } from "../scan/package-tree.js";
import { findTangles } from "./cycles.js";
import { evidenceFinder } from "./evidence.js";
import { type Field, type Group, groupModules } from "./grouping.js";
import { readLinks } from "./links.js";
import { findMovable } from "./movable.js";
import { Namer } from "./naming.js";
import type { LayoutPlan, StayReason } from "./plan.js";
import { readProfiles } from "./profile.js";
import { Subjects } from "./subjects.js";
import { takenNames } from "./taken-names.js";
import { findTies } from "./ties.js";

/** Proposes new packages, at most `depth` levels of them, for the modules directly inside `scope`. */
export function proposeLayout(graph: ImportGraph, scope: PackageNode, depth = 2): LayoutPlan {
  const { resolver } = graph;
  const links = readLinks(graph, scope);
  const { movable, fixed } = findMovable(resolver, scope, links);
  const { profiles, frequencies } = readProfiles(resolver.project.sources, movable);
  const names = movable.map(({ name }) => name);
  const field: Field = { names, links, ...findTies(profiles, links) };
  const bystanders = scope.children.filter((child) => child.kind !== "module" || fixed.has(child)).map(nameOf);
  const top = groupModules(field, bystanders, depth);

  const plan: LayoutPlan = {
    package: scope.name,
    moduleCount: movable.length + fixed.size,
    packages: [],
    staying: [...fixed].map(([{ name }, reason]) => ({ module: name, reason })),
    cycles: [],
  };
  const widelyUsed = new Set(top.widelyUsed);
  for (const member of directMembers(top)) {
    const reason: StayReason = widelyUsed.has(member) ? "widely-used" : "unrelated";
    plan.staying.push({ module: names[member] as string, reason });
  }

  const subjects = new Subjects(profiles, frequencies);
  const taken = takenNames(resolver, scope, links);
  const namer = new Namer();
  const evidenceOf = evidenceFinder(field);
  // Outer and larger packages come first, and so have the first choice of names.
  const pending = [{ group: top, name: scope.name }];
  for (const { group, name: parent } of pending) {
    const subgroups = group.subgroups.toSorted((a, b) => b.members.length - a.members.length);
    if (subgroups.length === 0) continue;
    const subjectsOf = subjects.within(group.members);
    // Only inside a new package is the name of a module that has gone elsewhere free to use.
    const siblings = new Set(directMembers(group).map((member) => leafName(names[member] as string).toLowerCase()));
    const isTaken = group === top ? taken.besideModules : (name: string) => siblings.has(name) || taken.anywhere(name);
    const packageNames = subgroups.map((subgroup) => {
      const about = subjectsOf(subgroup.members);
      const name = joinNames(parent, namer.name(about, parent, isTaken));
      const modules = directMembers(subgroup).map((member) => names[member] as string);
      plan.packages.push({ name, modules, evidence: evidenceOf(subgroup.members, about) });
      pending.push({ group: subgroup, name });
      return name;
    });
    const parts = subgroups.map(({ members }) => members);
    for (const { packages, ring } of findTangles(field, parts, group.members, group === top ? bystanders : [])) {
      plan.cycles.push({ packages: packages.map((part) => packageNames[part] as string).sort(), ring });
    }
  }
  plan.packages.sort((a, b) => (a.name < b.name ? -1 : 1));
  plan.staying.sort((a, b) => (a.module < b.module ? -1 : 1));
  return plan;
}

function nameOf({ name }: PackageNode): string {
  return name;
}

function directMembers({ members, subgroups }: Group): number[] {
  const deeper = new Set(subgroups.flatMap((subgroup) => subgroup.members));
  return members.filter((member) => !deeper.has(member));
}
