import { badInput } from "../errors.js";
import type { ImportGraph } from "../graph/graph.js";
import { joinNames, leafName } from "../python/names.js";
import type { PackageNode } from "../scan/package-tree.js";
import { findFamilies, sharedWord } from "./families.js";
import type { Field } from "./field.js";
import { evidenceFinder } from "./group-evidence.js";
import { type Group, groupModules } from "./grouping.js";
import { findMovable } from "./movable.js";
import { Namer } from "./namer.js";
import { checkParent, fileOfParent, libraryPackages, suggestParent } from "./parent.js";
import { findTangles } from "./place-graph.js";
import type { LayoutPlan, StayReason } from "./plan.js";
import { type Profile, readProfiles } from "./profile.js";
import { readLinks } from "./relations.js";
import { Subjects } from "./subjects.js";
import { type TakenNames, takenNames } from "./taken-names.js";
import { findTies } from "./ties.js";

export interface Wishes {
  /** The most levels of new packages, the parent aside. */
  depth?: number | undefined;
  /** The parent of everything that can move. */
  into?: string | undefined;
  /** Whether the members of the scope are found by listing it. */
  isListed: boolean;
}

/** Proposes new packages for the modules directly inside `scope`. */
export function proposeLayout(graph: ImportGraph, scope: PackageNode, wishes: Wishes): LayoutPlan {
  const { resolver } = graph;
  const { depth = 2, into } = wishes;
  if (into !== undefined) checkParent(resolver, into);
  if (into === scope.name) throw badInput(`the modules are in ${into} already`, "Leave out --into.");
  const parentFile = into === undefined ? null : fileOfParent(resolver, into);
  const links = readLinks(graph, scope);
  const { movable, fixed } = findMovable(resolver, scope, links, wishes);
  const { profiles, frequencies } = readProfiles(resolver.project.sources, movable);
  const names = movable.map(nameOf);
  const tied = findTies(profiles, links);
  const field: Field = { names, links, ...tied, families: findFamilies(profiles, tied.ties) };
  const bystanders = scope.children.filter((child) => child.kind !== "module" || fixed.has(child)).map(nameOf);
  const top = groupModules(field, bystanders, depth);

  const loose = directMembers(top);
  const packagesMoved = into === undefined ? [] : libraryPackages(resolver, scope, links, into);
  const inParent = [...loose.map((member) => names[member] as string), ...packagesMoved].sort();
  const taken = takenNames(resolver, scope, links, into === undefined ? undefined : { name: into, members: inParent });
  const naming = { field, profiles, subjects: new Subjects(profiles, frequencies), taken, bystanders };
  const { packages, cycles } = namePackages(top, into ?? scope.name, naming);
  const staying = [...fixed]
    .filter(([{ file }]) => file !== parentFile)
    .map(([{ name }, reason]) => ({ module: name, reason }));
  if (into === undefined) {
    const reasonOf = (member: number): StayReason => (top.widelyUsed.includes(member) ? "widely-used" : "unrelated");
    staying.push(...loose.map((member) => ({ module: names[member] as string, reason: reasonOf(member) })));
  } else if (inParent.length > 0) {
    packages.push({ name: into, modules: inParent, evidence: evidenceFinder(field)(top.members, []) });
  }
  return {
    package: scope.name,
    moduleCount: movable.length + fixed.size,
    into: into ?? null,
    parentFile,
    suggestedParent: into === undefined && !scope.name && movable.length > 1 ? suggestParent(resolver, links) : null,
    packages: packages.sort((a, b) => (a.name < b.name ? -1 : 1)),
    staying: staying.sort((a, b) => (a.module < b.module ? -1 : 1)),
    cycles,
  };
}

interface Naming {
  field: Field;
  profiles: readonly Profile[];
  subjects: Subjects;
  taken: TakenNames;
  bystanders: readonly string[];
}

function namePackages(top: Group, topName: string, { field, profiles, subjects, taken, bystanders }: Naming) {
  const plan: Pick<LayoutPlan, "packages" | "cycles"> = { packages: [], cycles: [] };
  const namer = new Namer();
  const evidenceOf = evidenceFinder(field);
  const modulesIn = (group: Group) => directMembers(group).map((member) => field.names[member] as string);
  // Outer and larger packages come first, and so have the first choice of names.
  const pending = [{ group: top, name: topName }];
  for (const { group, name: parent } of pending) {
    const subgroups = group.subgroups.toSorted((a, b) => b.members.length - a.members.length);
    if (subgroups.length === 0) continue;
    const subjectsOf = subjects.within(group.members);
    // Only inside a new package is the name of a module that has gone elsewhere free to use.
    const siblings = new Set(modulesIn(group).map((module) => leafName(module).toLowerCase()));
    const isTaken = group === top ? taken.outermost : (name: string) => siblings.has(name) || taken.anywhere(name);
    const packageNames = subgroups.map((subgroup) => {
      const about = subjectsOf(subgroup.members);
      const shared = sharedWord(subgroup.members.map((member) => profiles[member] as Profile));
      const name = joinNames(parent, namer.name(about, parent, isTaken, shared));
      plan.packages.push({ name, modules: modulesIn(subgroup), evidence: evidenceOf(subgroup.members, about) });
      pending.push({ group: subgroup, name });
      return name;
    });
    const parts = subgroups.map(({ members }) => members);
    for (const { packages, ring } of findTangles(field, parts, group.members, group === top ? bystanders : [])) {
      plan.cycles.push({ packages: packages.map((part) => packageNames[part] as string).sort(), ring });
    }
  }
  return plan;
}

function nameOf({ name }: PackageNode): string {
  return name;
}

function directMembers({ members, subgroups }: Group): number[] {
  const deeper = new Set(subgroups.flatMap((subgroup) => subgroup.members));
  return members.filter((member) => !deeper.has(member));
}
