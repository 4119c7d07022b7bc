import { shortestChain, stronglyConnected } from "../graph/traversal.js";
import type { Field } from "./field.js";
import type { Relation } from "./relations.js";
import { appendTo } from "./tally.js";

/** A new package, by its position among its siblings, or the name of a module outside all of them. */
export type Place = number | string;

export interface ModuleImport {
  importer: string;
  imported: string;
}

/** New packages that each import all the others while loading, directly or through modules outside them. */
export interface Tangle {
  packages: number[];
  /** The imports of one shortest ring through two of them. */
  ring: ModuleImport[];
}

/** The imports between places, once each module of `homes` is in its package. */
export class PlaceGraph {
  readonly arcs = new Map<Place, Map<Place, ModuleImport[]>>();

  constructor(names: readonly string[], homes: ReadonlyMap<string, number>, loads: Relation) {
    for (const name of names) this.arcs.set(homes.get(name) ?? name, new Map());
    for (const importer of names) {
      const from = homes.get(importer) ?? importer;
      const arcs = this.arcs.get(from) as Map<Place, ModuleImport[]>;
      for (const imported of loads.of(importer)) {
        const to = homes.get(imported) ?? imported;
        if (to !== from && this.arcs.has(to)) appendTo(arcs, to, { importer, imported });
      }
    }
  }

  arcsFrom(place: Place): [Place, ModuleImport[]][] {
    return [...(this.arcs.get(place) ?? [])];
  }

  /** How many imports would have to go so that no two places import each other directly. */
  mutualImports(): number {
    let count = 0;
    for (const [from, arcs] of this.arcs) {
      for (const [to, imports] of arcs) count += Math.min(imports.length, this.arcs.get(to)?.get(from)?.length ?? 0);
    }
    return count / 2;
  }

  /** The strongly connected sets of places that hold more than one new package. */
  knots(): Place[][] {
    const components = stronglyConnected(this.arcs.keys(), (place) => this.arcs.get(place)?.keys() ?? []);
    return components.filter((places) => packagesIn(places).length > 1);
  }
}

export function packagesIn(places: readonly Place[]): number[] {
  return places.filter((place) => typeof place === "number").sort((a, b) => a - b);
}

export function homesOf(names: readonly string[], parts: readonly number[][]): Map<string, number> {
  return new Map(parts.flatMap((members, home) => members.map((member) => [names[member] as string, home])));
}

/** The cycles among `parts`, which divide some of `members`. */
export function findTangles(
  { names, links }: Field,
  parts: readonly number[][],
  members: readonly number[],
  bystanders: readonly string[],
): Tangle[] {
  const level = [...members.map((member) => names[member] as string), ...bystanders];
  const graph = new PlaceGraph(level, homesOf(names, parts), links.loads);
  const chain = (from: Place, isGoal: (place: Place) => boolean) =>
    shortestChain(
      [from],
      (place) => graph.arcsFrom(place),
      ([to]) => to,
      isGoal,
    ) ?? [];
  return graph.knots().map((places) => {
    const packages = packagesIn(places);
    const [start, ...rest] = packages as [number, ...number[]];
    const others = new Set<Place>(rest);
    const out = chain(start, (place) => others.has(place));
    const back = chain(out.at(-1)?.[0] ?? start, (place) => place === start);
    return { packages, ring: [...out, ...back].map(([, imports]) => imports[0] as ModuleImport) };
  });
}
