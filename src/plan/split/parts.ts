import type { Ties } from "../field.js";
import { countInto } from "../tally.js";
import type { Piece } from "./module-pieces.js";

/** A module to be. */
export interface Part {
  pieces: number[];
  lines: number;
  ties: Map<Part, number>;
  /** The weight of all its ties, those inside it too. */
  weight: number;
  needs: Set<Part>;
  /** It holds small things that most of the others use. */
  isCommon: boolean;
}

/**
 * Joins pieces into modules, the most closely tied first, and never so that modules would need each other.
 * Rooted pieces are in none.
 */
export function findParts(pieces: readonly Piece[], ties: Ties): Part[] {
  const parts = new Set(singleParts(pieces, ties));
  const lines = [...parts].reduce((sum, part) => sum + part.lines, 0);
  const weight = [...parts].reduce((sum, part) => sum + part.weight, 0);
  // 2,000 lines make modules of up to about 700, and 10,000 of up to 1,500.
  const most = Math.min(15 * Math.sqrt(lines), 0.7 * lines);
  const least = most / 8;
  gatherCommon(parts, least);

  const affinity = (a: Part, b: Part) => ((a.ties.get(b) ?? 0) * weight) / (a.weight * b.weight);
  const isSmall = (part: Part) => part.lines < least;
  joinWhile(parts, (a, b) => {
    const fits = a.lines + b.lines <= most && !a.isCommon && !b.isCommon;
    return fits && affinity(a, b) > 0.8 ? (a.ties.get(b) as number) / Math.sqrt(a.weight * b.weight) : 0;
  });
  // What is too small for a file goes where it is most at home.
  joinWhile(parts, (a, b) => (isSmall(a) && !a.isCommon && !b.isCommon ? (a.ties.get(b) as number) / a.weight : 0));
  gatherLeftovers(parts, isSmall);
  return [...parts].sort((a, b) => firstOf(a) - firstOf(b));
}

const firstOf = ({ pieces }: Part) => pieces.reduce((a, b) => Math.min(a, b));

function singleParts(pieces: readonly Piece[], ties: Ties): Part[] {
  const parts = pieces.map(({ lines, isRooted }, at): Part | undefined =>
    isRooted ? undefined : { pieces: [at], lines, ties: new Map(), weight: 0, needs: new Set(), isCommon: false },
  );
  for (const [at, part] of parts.entries()) {
    if (!part) continue;
    for (const needed of pieces[at]?.needs ?? []) part.needs.add(parts[needed] as Part);
    for (const [other, weight] of ties[at] ?? []) {
      if (!parts[other]) continue;
      part.ties.set(parts[other], weight);
      part.weight += weight;
    }
  }
  return parts.filter((part) => part !== undefined);
}

/** Small pieces that many use would pull everything into one module, or make the others import it. */
function gatherCommon(parts: Set<Part>, least: number): void {
  const users = new Map<Part, number>();
  for (const { needs } of parts) for (const needed of needs) countInto(users, needed);
  const popular = [...parts].filter((part) => (users.get(part) ?? 0) >= Math.max(6, parts.size / 8));
  const common = new Set<Part>();
  for (const part of popular) {
    const all = new Set([part]);
    for (const each of all) for (const needed of each.needs) all.add(needed);
    if ([...all].reduce((sum, { lines }) => sum + lines, 0) <= least) for (const each of all) common.add(each);
  }
  const [first, ...rest] = common;
  if (!first) return;
  first.isCommon = true;
  for (const part of rest) join(parts, first, part);
}

function gatherLeftovers(parts: Set<Part>, isSmall: (part: Part) => boolean): void {
  const small = [...parts].filter(isSmall);
  const home = [...parts].find(({ isCommon }) => isCommon) ?? small[0];
  for (const part of small) {
    if (!home || part === home || wouldRing(home, part)) continue;
    join(parts, home, part);
    home.isCommon = true;
  }
}

/** In each round, joins the best pairs that have no part in common. A score of 0 rules a pair out. */
function joinWhile(parts: Set<Part>, scoreOf: (a: Part, b: Part) => number): void {
  for (let size = 0; size !== parts.size; ) {
    size = parts.size;
    const pairs = [...parts].flatMap((a) => [...a.ties.keys()].map((b) => ({ a, b, score: scoreOf(a, b) })));
    const changed = new Set<Part>();
    let bar = 0;
    for (const { a, b, score } of pairs.sort((one, other) => other.score - one.score)) {
      if (score <= bar) break;
      if (changed.has(a) || changed.has(b) || wouldRing(a, b)) continue;
      // A weaker pair waits, since a join above may give it a better match. Among thousands that takes too many rounds.
      bar ||= (size > 300 ? 0.4 : 0.8) * score;
      changed.add(a).add(b);
      join(parts, a, b);
    }
  }
}

/** Whether one of two parts needs the other by way of a third. */
function wouldRing(a: Part, b: Part): boolean {
  const reachesThroughAnother = (from: Part, to: Part) => {
    const seen = new Set([...from.needs].filter((part) => part !== to));
    for (const part of seen) for (const needed of part.needs) seen.add(needed);
    return seen.has(to);
  };
  return reachesThroughAnother(a, b) || reachesThroughAnother(b, a);
}

/** Each part that needs another is also tied to it. */
function join(parts: Set<Part>, kept: Part, gone: Part): void {
  parts.delete(gone);
  kept.pieces = kept.pieces.concat(gone.pieces);
  kept.lines += gone.lines;
  kept.weight += gone.weight;
  for (const needed of gone.needs) kept.needs.add(needed);
  for (const [other, weight] of gone.ties) {
    other.ties.delete(gone);
    if (other.needs.delete(gone)) other.needs.add(kept);
    if (other === kept) continue;
    countInto(other.ties, kept, weight);
    countInto(kept.ties, other, weight);
  }
  kept.needs.delete(kept);
}
