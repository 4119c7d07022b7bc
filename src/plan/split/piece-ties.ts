import type { Ties } from "../field.js";
import { Likeness, Scores } from "../likeness.js";
import { countInto } from "../tally.js";
import { stemOf, wordsOf } from "../words.js";
import type { Piece } from "./module-pieces.js";

const SHARES = { use: 1, names: 1, sameNeeds: 1, order: 0.5 };
/** How many pieces further down still count as near. */
const NEAR = 4;
const ALIKE_KEPT = 10;
/** A heading is the author's own word on what belongs together. */
const SECTION = { same: 2, other: 0.4 };

/** Weighs the evidence that two pieces belong in one module. */
export function tiesAmong(pieces: readonly Piece[]): Ties {
  const ties: Ties = pieces.map(() => new Map());
  const tie = (a: number, b: number, weight: number) => {
    const [one, other] = [pieces[a]?.section, pieces[b]?.section];
    const factor = one !== other ? SECTION.other : one ? SECTION.same : 1;
    countInto(ties[a] as Map<number, number>, b, weight * factor);
    countInto(ties[b] as Map<number, number>, a, weight * factor);
  };
  const users = new Map<number, number>();
  for (const { mentions } of pieces) for (const used of mentions.keys()) countInto(users, used);
  const likenessBy = (featuresOf: (piece: Piece) => string[]) =>
    new Likeness(
      pieces.map((piece) => new Map(featuresOf(piece).map((feature) => [feature, 1]))),
      2,
    );
  const clues = [
    [SHARES.names, likenessBy(({ names }) => names.flatMap(wordsOf).map(stemOf))],
    [SHARES.sameNeeds, likenessBy(({ mentions }) => [...mentions.keys()].map(String))],
  ] as const;
  const scores = new Scores(pieces.length);
  for (const [at, { mentions }] of pieces.entries()) {
    // A helper with one user belongs to it, and one with many to none of them.
    for (const used of mentions.keys()) tie(at, used, (3 * SHARES.use) / (users.get(used) as number));
    for (let step = 1; step <= NEAR && at + step < pieces.length; step++) tie(at, at + step, SHARES.order / step);
    for (const [share, likeness] of clues) {
      likeness.addInto(scores, at);
      const alike = scores.greatest(ALIKE_KEPT + 1).filter(([other]) => other !== at);
      for (const [other, score] of alike) tie(at, other, (share * score) / Math.sqrt(alike.length));
      scores.drain();
    }
  }
  return ties;
}
