// Scores a plan, and two simpler groupings, against the packages that a project's authors chose.
import { findCommunities } from "../../dist/lib/plan/communities.js";
import { adjustedRandIndex } from "./rand-index.js";

/** A module in no package counts as a group of its own, on either side. */
export function scoreGrouping(truth, packagesOf) {
  const modules = [...truth.keys()];
  const atDepth = (depth) => {
    const label = (packages, module) => packages.slice(0, depth).join(".") || `alone ${module}`;
    return adjustedRandIndex(
      modules,
      (module) => label(truth.get(module), module),
      (module) => label(packagesOf(module), module),
    );
  };
  return { outer: atDepth(1), inner: atDepth(2) };
}

export function byPlan(plan) {
  const homes = new Map(plan.packages.flatMap(({ name, modules }) => modules.map((module) => [module, name])));
  return (module) => homes.get(module)?.split(".") ?? [];
}

/** By the first three letters of the name, and inside that by its whole first word. */
export function byPrefix(module) {
  const [word] = module.toLowerCase().match(/[a-z]+/) ?? [module];
  return [word.slice(0, 3), word];
}

/** Louvain's communities on the plain import graph, and on each of those again, by the code that `plan` uses. */
export function byImports(importedFiles) {
  const files = Object.keys(importedFiles).sort();
  const positions = new Map(files.map((file, position) => [file, position]));
  const ties = files.map(() => new Map());
  for (const [importer, file] of files.entries()) {
    for (const imported of importedFiles[file].map((other) => positions.get(other))) {
      ties[importer].set(imported, 1);
      ties[imported].set(importer, 1);
    }
  }
  const homes = new Map();
  for (const [outer, community] of findCommunities([...files.keys()], ties, 1).entries()) {
    for (const [inner, members] of findCommunities(community, ties, 1).entries()) {
      for (const member of members) homes.set(files[member], [outer, inner]);
    }
  }
  return (module) => homes.get(`${module}.py`);
}
