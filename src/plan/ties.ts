import { type Features, Likeness } from "./likeness.js";
import type { Links } from "./links.js";
import type { Profile } from "./profile.js";
import { countInto, greatest } from "./tally.js";
import { stemOf } from "./words.js";

/** For each module, by position, the weights of its ties to others. */
export type Ties = Map<number, number>[];

interface Clue {
  share: number;
  damping: number;
  featuresOf(profile: Profile, links: Links): Features;
}

/** The ways in which two modules can be alike. docs/plan.md names the projects that the numbers were fitted to. */
const CLUES: Clue[] = [
  { share: 2, damping: 5, featuresOf: textFeatures },
  { share: 0.5, damping: 8, featuresOf: ({ identifiers }) => present(identifiers) },
  { share: 0.3, damping: 4, featuresOf: (profile) => present(headlineStems(profile)) },
  { share: 0.3, damping: 4, featuresOf: ({ nameWords }) => present(nameWords.map(stemOf)) },
  { share: 0.3, damping: 4, featuresOf: ({ name }, { uses }) => present([name, ...uses.of(name)]) },
  { share: 0.3, damping: 3, featuresOf: ({ name }, { imports }) => present([name, ...imports.of(name)]) },
  { share: 0.2, damping: 4, featuresOf: ({ name, file }, { users }) => present([file, ...users.of(name)]) },
];
const IMPORT_SHARE = 0.6;

const TIES_KEPT = 30;
const WEAKEST_TIE = 0.08;
const WEAKEST_BOND = 0.45;

/** Weighs all the evidence that two modules belong together. `bonds` are the ties strong enough to hold alone. */
export function findTies(profiles: readonly Profile[], links: Links): { ties: Ties; bonds: Ties } {
  const likenesses = CLUES.map(({ share, damping, featuresOf }) => {
    const features = profiles.map((profile) => featuresOf(profile, links));
    return { share, likeness: new Likeness(features, damping) };
  });
  const imports = directImports(profiles, links);
  const ties: Ties = profiles.map(() => new Map());
  const bonds: Ties = profiles.map(() => new Map());
  const scores = new Float64Array(profiles.length);
  for (const module of profiles.keys()) {
    scores.fill(0);
    for (const { share, likeness } of likenesses) likeness.addInto(scores, module, share);
    for (const [other, weight] of imports[module] ?? []) (scores[other] as number) += IMPORT_SHARE * weight;
    for (const [other, weight] of strongest(scores, module)) {
      // A tie that both ends keep counts twice.
      countInto(ties[module] as Map<number, number>, other, weight);
      countInto(ties[other] as Map<number, number>, module, weight);
      if (weight < WEAKEST_BOND) continue;
      bonds[module]?.set(other, weight);
      bonds[other]?.set(module, weight);
    }
  }
  return { ties, bonds };
}

function strongest(scores: Float64Array, module: number): [number, number][] {
  const found: [number, number][] = [];
  for (let other = 0; other < scores.length; other++) {
    if ((scores[other] as number) > WEAKEST_TIE && other !== module) found.push([other, scores[other] as number]);
  }
  return greatest(found, TIES_KEPT);
}

function present(features: Iterable<string>): Features {
  return new Map([...features].map((feature) => [feature, 1]));
}

function headlineStems({ summaryWords, nameWords }: Profile): Set<string> {
  return new Set([...summaryWords, ...nameWords].map(stemOf));
}

function textFeatures(profile: Profile): Features {
  const features = new Map<string, number>();
  for (const [stem, count] of profile.vocabulary) features.set(stem, 0.3 + Math.log(count));
  for (const stem of profile.docStems) countInto(features, stem, 0.5);
  for (const stem of headlineStems(profile)) countInto(features, stem, 2);
  return features;
}

/** An import says less the more its importer imports, and the more importers its target has. */
function directImports(profiles: readonly Profile[], links: Links): Ties {
  const positions = new Map(profiles.map(({ name }, position) => [name, position]));
  const importerCounts = new Map<string, number>();
  for (const { name } of profiles) for (const imported of links.imports.of(name)) countInto(importerCounts, imported);
  const ties: Ties = profiles.map(() => new Map());
  for (const [importer, { name }] of profiles.entries()) {
    const imports = links.imports.of(name);
    for (const importedName of imports) {
      const imported = positions.get(importedName);
      if (imported === undefined) continue;
      const weight = 1 / Math.sqrt((imports.size + 2) * ((importerCounts.get(importedName) as number) + 2));
      countInto(ties[importer] as Map<number, number>, imported, weight);
      countInto(ties[imported] as Map<number, number>, importer, weight);
    }
  }
  return ties;
}
