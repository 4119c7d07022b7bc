import { greatest } from "./tally.js";

/** How strongly one module shows each feature: a word, say, or an import. */
export type Features = ReadonlyMap<string, number>;

/** These two bound the work for one module, whatever the size of the project. */
const FEATURES_KEPT = 400;
const HOLDERS_COMPARED = 200;

/** The modules that have one feature, in order, and its weight in each. */
interface Holders {
  count: number;
  modules: number[];
  weights: number[];
}

/** A positive score for some of many modules. Its work follows those that have one. */
export class Scores {
  private readonly values: Float64Array;
  private readonly scored: number[] = [];

  constructor(size: number) {
    this.values = new Float64Array(size);
  }

  of(module: number): number {
    return this.values[module] as number;
  }

  add(module: number, amount: number): void {
    if (this.values[module] === 0 && amount > 0) this.scored.push(module);
    (this.values[module] as number) += amount;
  }

  greatest(count: number): [number, number][] {
    const least =
      Float64Array.from(this.scored, (module) => this.of(module))
        .sort()
        .at(-count) ?? 0;
    const entries = this.scored.filter((module) => this.of(module) >= least);
    return greatest(
      entries.map((module): [number, number] => [module, this.of(module)]),
      count,
    );
  }

  /** Hands over each score, and forgets it. */
  drain(take?: (module: number, score: number) => void): void {
    for (const module of this.scored) {
      take?.(module, this.of(module));
      this.values[module] = 0;
    }
    this.scored.length = 0;
  }
}

/** The cosine similarity of modules by one sort of feature. Rare features weigh most (tf-idf). */
export class Likeness {
  private readonly vectors: { holders: Holders[]; positions: number[] }[];

  /** Without `damping`, two modules that have one feature each would be as alike as twins. */
  constructor(modules: readonly Features[], damping: number) {
    const index = new Map<string, Holders>();
    for (const features of modules) {
      for (const feature of features.keys()) {
        const holders = index.get(feature);
        if (holders) holders.count++;
        else index.set(feature, { count: 1, modules: [], weights: [] });
      }
    }
    this.vectors = modules.map((features, module) => {
      const shared: [string, number][] = [];
      let unshared = 0;
      for (const [feature, strength] of features) {
        const { count } = index.get(feature) as Holders;
        const weight = strength * Math.log((modules.length + 2) / (count + 1));
        if (count > 1) shared.push([feature, weight]);
        else unshared += weight ** 2;
      }
      const kept = shared.length > FEATURES_KEPT ? greatest(shared, FEATURES_KEPT) : shared;
      const length = Math.sqrt(kept.reduce((sum, [, weight]) => sum + weight ** 2, damping ** 2 + unshared / 2));
      const holders = kept.map(([feature]) => index.get(feature) as Holders);
      const positions = holders.map(({ modules, weights }, at) => {
        weights.push((kept[at]?.[1] as number) / length);
        return modules.push(module) - 1;
      });
      return { holders, positions };
    });
  }

  /** Adds each module's likeness to `module` into `scores`. */
  addInto(scores: Scores, module: number): void {
    const { holders = [], positions = [] } = this.vectors[module] ?? {};
    for (const [at, { modules, weights }] of holders.entries()) {
      const position = positions[at] as number;
      const own = weights[position] as number;
      // Of a common feature's holders, those with the nearest names stand for the rest.
      const first = Math.max(0, Math.min(position - HOLDERS_COMPARED / 2, modules.length - HOLDERS_COMPARED));
      const end = Math.min(modules.length, first + HOLDERS_COMPARED);
      for (let next = first; next < end; next++) scores.add(modules[next] as number, own * (weights[next] as number));
    }
  }
}
