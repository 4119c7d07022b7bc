import type { Network } from "./louvain.js";
import { countInto } from "./tally.js";

/** The share of attempts that must put two nodes together. */
const AGREEMENT = 0.6;
const MOST_SWEEPS = 10;

/** For each community, how many of its nodes each attempt gave each of its own homes. */
class Votes {
  private readonly counts: Map<number, number>[];
  private readonly sizes: Int32Array;
  private readonly vacant: number[];

  constructor(
    private readonly attempts: readonly Int32Array[],
    readonly homes: Int32Array,
  ) {
    this.counts = Array.from(homes, () => new Map());
    this.sizes = new Int32Array(homes.length);
    for (const node of homes.keys()) this.count(node, 1);
    this.vacant = [...homes.keys()].filter((home) => this.sizes[home] === 0);
  }

  /** Moves a node to the best of the `near` communities, or to one of its own. Says whether it moved. */
  settle(node: number, near: Iterable<number>): boolean {
    const from = this.homes[node] as number;
    this.count(node, -1);
    let [best, most] = [from, this.gainOf(node, from)];
    for (const home of near) {
      const gain = this.gainOf(node, home);
      if (gain > most) [best, most] = [home, gain];
    }
    if (most < 0) best = this.vacant.pop() as number;
    else if (best !== from && this.sizes[from] === 0) this.vacant.push(from);
    this.homes[node] = best;
    this.count(node, 1);
    return best !== from;
  }

  private keyOf(node: number, attempt: number): number {
    return attempt * this.homes.length + (this.attempts[attempt]?.[node] as number);
  }

  private count(node: number, change: number): void {
    const home = this.homes[node] as number;
    (this.sizes[home] as number) += change;
    for (const attempt of this.attempts.keys()) {
      countInto(this.counts[home] as Map<number, number>, this.keyOf(node, attempt), change);
    }
  }

  private gainOf(node: number, home: number): number {
    let votes = 0;
    for (const attempt of this.attempts.keys()) votes += this.counts[home]?.get(this.keyOf(node, attempt)) ?? 0;
    return votes - AGREEMENT * this.attempts.length * (this.sizes[home] as number);
  }
}

/** Communities in which most attempts put most pairs together. It starts from the attempt most like the others. */
export function agreedHomes({ starts, others }: Network, attempts: readonly Int32Array[], order: readonly number[]) {
  const votes = new Votes(attempts, mostTypical(attempts).slice());
  const near = (node: number) =>
    new Set(others.slice(starts[node], starts[node + 1]).map((other) => votes.homes[other] as number));
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    if (order.filter((node) => votes.settle(node, near(node))).length === 0) break;
  }
  return votes.homes;
}

function mostTypical(attempts: readonly Int32Array[]): Int32Array {
  const scores = attempts.map(
    (a) => attempts.reduce((sum, b) => sum + pairsShared(a, b), 0) - AGREEMENT * attempts.length * pairsShared(a, a),
  );
  return attempts[scores.indexOf(Math.max(...scores))] as Int32Array;
}

function pairsShared(a: Int32Array, b: Int32Array): number {
  const counts = new Map<number, number>();
  for (let node = 0; node < a.length; node++) countInto(counts, (a[node] as number) * a.length + (b[node] as number));
  return [...counts.values()].reduce((sum, count) => sum + count * (count - 1), 0);
}
