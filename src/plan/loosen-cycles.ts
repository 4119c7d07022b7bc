import type { Field } from "./field.js";
import { homesOf, type Place, PlaceGraph, packagesIn } from "./place-graph.js";
import { countInto } from "./tally.js";

/** Each trial reads every import once, so a very large project gets fewer. */
const MOST_TRIALS = 150;
const MOST_MODULES_READ = 150_000;
/** Freeing one package is not worth more misplaced modules than this. */
const MOST_MOVES = 3;
/** A module joins another package only if its ties there are at least this share of those at home. */
const LEAST_PULL = 0.25;

/**
 * Moves modules to another part, or out of all, wherever that frees a package from a cycle. It may take several
 * moves to free one, and those that free none in the end are taken back.
 */
export function loosenCycles(
  field: Field,
  parts: readonly number[][],
  members: readonly number[],
  bystanders: readonly string[],
): number[][] {
  const { names, links } = field;
  const level = [...members.map((member) => names[member] as string), ...bystanders];
  const homes = homesOf(names, parts);
  const pull = pullOn(field, members, homes);
  const fringe = fringeOf(field, parts, pull);
  const survey = () => {
    const graph = new PlaceGraph(level, homes, links.loads);
    const knots = graph.knots();
    const tangled = knots.reduce((sum, places) => sum + packagesIn(places).length - 1, 0);
    return { graph, knots, tangled, mutual: graph.mutualImports() };
  };
  const settle = (name: string, home: number | undefined) =>
    home === undefined ? homes.delete(name) : homes.set(name, home);

  let trials = 0;
  let current = survey();
  let kept = new Map(homes);
  let fruitless = 0;
  for (let improved = true; improved && current.tangled > 0 && fruitless < MOST_MOVES; ) {
    improved = false;
    for (const { name, to } of candidateMoves(current, homes, fringe, pull)) {
      if (trials++ >= Math.min(MOST_TRIALS, MOST_MODULES_READ / level.length)) break;
      const from = homes.get(name);
      settle(name, to);
      const next = survey();
      const frees = next.tangled < current.tangled;
      improved = frees || (next.tangled === current.tangled && next.mutual < current.mutual);
      if (improved) {
        fruitless = frees ? 0 : fruitless + 1;
        if (frees) kept = new Map(homes);
        current = next;
        break;
      }
      settle(name, from);
    }
  }
  const loosened = parts.map((): number[] => []);
  for (const member of members) loosened[kept.get(names[member] as string) ?? -1]?.push(member);
  return loosened;
}

/** The total weight of a module's ties into one part. */
type Pull = (name: string, home: number) => number;

function pullOn({ names, ties }: Field, members: readonly number[], homes: ReadonlyMap<string, number>): Pull {
  const positions = new Map(members.map((member) => [names[member], member]));
  return (name, home) => {
    let sum = 0;
    ties[positions.get(name) as number]?.forEach((weight, other) => {
      if (homes.get(names[other] as string) === home) sum += weight;
    });
    return sum;
  };
}

/** The modules that their part holds less than its average: no package gives up its heart for the sake of a cycle. */
function fringeOf({ names }: Field, parts: readonly number[][], pull: Pull): Set<string> {
  return new Set(
    parts.flatMap((members, home) => {
      const labels = members.map((member) => names[member] as string);
      const total = labels.reduce((sum, name) => sum + pull(name, home), 0);
      return labels.filter((name) => pull(name, home) * labels.length < total);
    }),
  );
}

/** The moves of modules that, with few others, make an arc of a cycle, those that break the weakest ties first. */
function candidateMoves(
  { graph, knots }: { graph: PlaceGraph; knots: Place[][] },
  homes: ReadonlyMap<string, number>,
  fringe: ReadonlySet<string>,
  pull: Pull,
) {
  const sizes = new Map<number, number>();
  for (const home of homes.values()) countInto(sizes, home);
  const moves = new Map<string, { name: string; to: number | undefined; cost: number }>();
  const pullsAtHome = new Map([...fringe].map((name) => [name, pull(name, homes.get(name) ?? -1)]));
  const consider = (name: string, other: Place) => {
    const home = homes.get(name);
    if (home === undefined || !fringe.has(name) || (sizes.get(home) as number) <= 2) return;
    const held = pullsAtHome.get(name) as number;
    moves.set(name, { name, to: undefined, cost: held });
    if (typeof other !== "number") return;
    const drawn = pull(name, other);
    if (drawn >= LEAST_PULL * held) moves.set(`${name} ${other}`, { name, to: other, cost: held - drawn });
  };
  for (const places of knots) {
    const knot = new Set(places);
    for (const from of places) {
      for (const [to, imports] of graph.arcsFrom(from)) {
        if (!knot.has(to)) continue;
        const importers = new Set(imports.map(({ importer }) => importer));
        const imported = new Set(imports.map(({ imported }) => imported));
        if (importers.size <= MOST_MOVES) for (const name of importers) consider(name, to);
        if (imported.size <= MOST_MOVES) for (const name of imported) consider(name, from);
      }
    }
  }
  return [...moves.values()].sort((a, b) => a.cost - b.cost);
}
