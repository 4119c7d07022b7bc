import type { Field } from "./field.js";
import type { Evidence } from "./plan.js";
import type { Subject } from "./subjects.js";
import { countInto, greatest } from "./tally.js";

const SUBJECTS_SHOWN = 4;
/** A word that scores below this share of the best one is noise. */
const WORTH_SHOWING = 0.4;

/** Returns a function that gathers the facts by which a person can judge a group. */
export function evidenceFinder({ names, links }: Field) {
  const countUses = (importers: Iterable<string>) => {
    const counts = new Map<string, number>();
    for (const importer of importers) for (const used of links.uses.of(importer)) countInto(counts, used);
    return counts;
  };
  const allUses = countUses(names);

  return (members: readonly number[], subjects: readonly Subject[]): Evidence => {
    const inside = new Set(members.map((member) => names[member] as string));
    const uses = greatest(countUses(inside));
    const inner = uses.filter(([module]) => inside.has(module));
    const shared = uses.find(
      ([module, count]) => !inside.has(module) && count >= inside.size / 3 && count > (allUses.get(module) ?? 0) / 2,
    );
    const named = subjects.find(({ inNames }) => inNames >= Math.max(2, inside.size / 5));
    const ofSeveral = (use: [string, number] | undefined) =>
      use && use[1] > 1 ? { module: use[0], count: use[1] } : null;
    return {
      moduleCount: inside.size,
      subjects: subjects
        .slice(0, SUBJECTS_SHOWN)
        .filter(({ score }) => score >= WORTH_SHOWING * (subjects[0]?.score ?? 0))
        .map(({ word }) => word),
      sharedName: named ? { word: named.word, count: named.inNames } : null,
      importsWithin: inner.reduce((sum, [, count]) => sum + count, 0),
      centre: ofSeveral(inner[0]),
      sharedImport: ofSeveral(shared),
    };
  };
}
