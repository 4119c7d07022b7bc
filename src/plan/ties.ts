import type { Ties } from "./field.js";
import { type Features, Likeness, Scores } from "./likeness.js";
import type { Profile } from "./profile.js";
import type { Links } from "./relations.js";
import { countInto } from "./tally.js";
import { stemOf, wordsOf } from "./words.js";

interface Clue {
  share: number;
  damping: number;
  featuresOf(profile: Profile, links: Links): Features;
}

/** The ways in which two modules can be alike. The numbers were fitted to the benchmark's tuning projects. */
const CLUES: Clue[] = [
  { share: 1.2, damping: 5, featuresOf: textFeatures },
  { share: 0.6, damping: 8, featuresOf: ({ identifiers }) => present(identifiers) },
  { share: 0.5, damping: 4, featuresOf: (profile) => present(headlineStems(profile)) },
  { share: 1, damping: 4, featuresOf: ({ summaryWords }) => present(phrasesOf(summaryWords)) },
  { share: 0.5, damping: 3, featuresOf: ({ label }) => present(affixesOf(label)) },
  { share: 0.7, damping: 4, featuresOf: ({ name }, { uses }) => present([name, ...uses.of(name)]) },
  { share: 1.9, damping: 4, featuresOf: ({ name, file }, { users }) => present([file, ...users.of(name)]) },
  { share: 0.4, damping: 3, featuresOf: ({ habits }) => present(habits.lineage) },
  { share: 0.6, damping: 3, featuresOf: ({ habits }) => present(habits.kinds) },
  { share: 0.7, damping: 6, featuresOf: ({ habits }) => present(habits.functions) },
  { share: 0.3, damping: 6, featuresOf: ({ habits }) => present(habits.parameters) },
  { share: 1.7, damping: 8, featuresOf: ({ habits }) => present(habits.lines) },
  { share: 0.7, damping: 4, featuresOf: ({ habits }) => present(habits.credits) },
];
const IMPORT_SHARE = 0.6;

const TIES_KEPT = 80;
const WEAKEST_BOND = 0.3;
/** Keeps the few weak ties of an empty module weak. */
const DAMPING = 1;

/** Weighs all the evidence that two modules belong together. */
export function findTies(profiles: readonly Profile[], links: Links): { ties: Ties; bonds: Ties } {
  const likenesses = CLUES.map(({ share, damping, featuresOf }) => {
    const features = profiles.map((profile) => featuresOf(profile, links));
    return { share, likeness: new Likeness(features, damping) };
  });
  const imports = directImports(profiles, links);
  const ties: Ties = profiles.map(() => new Map());
  const bonds: Ties = profiles.map(() => new Map());
  const [single, all, plain] = [1, 2, 3].map(() => new Scores(profiles.length)) as [Scores, Scores, Scores];
  for (const module of profiles.keys()) {
    const take = (share: number) =>
      single.drain((other, score) => {
        if (other === module) return;
        // Several weak clues that agree are worth more than one strong one.
        all.add(other, share * Math.sqrt(score));
        plain.add(other, share * score);
      });
    for (const { share, likeness } of likenesses) {
      likeness.addInto(single, module);
      take(share);
    }
    for (const [other, weight] of imports[module] ?? []) single.add(other, weight);
    take(IMPORT_SHARE);
    const kept = all.greatest(TIES_KEPT);
    // Each module has one vote, however much text it has.
    const total = kept.reduce((sum, [, weight]) => sum + weight, DAMPING);
    for (const [other, weight] of kept) {
      countInto(ties[module] as Map<number, number>, other, weight / total);
      countInto(ties[other] as Map<number, number>, module, weight / total);
      if (plain.of(other) < WEAKEST_BOND) continue;
      bonds[module]?.set(other, plain.of(other));
      bonds[other]?.set(module, plain.of(other));
    }
    all.drain();
    plain.drain();
  }
  return { ties, bonds };
}

function present(features: Iterable<string>): Features {
  const strengths = new Map<string, number>();
  for (const feature of features) strengths.set(feature, 1);
  return strengths;
}

function headlineStems({ summaryWords, nameWords }: Profile): Set<string> {
  return new Set([...summaryWords, ...nameWords].map(stemOf));
}

function phrasesOf(words: readonly string[]): string[] {
  const stems = words.map(stemOf);
  return stems.length > 0 ? [...stems, ""].map((stem, at) => `${stems[at - 1] ?? ""} ${stem}`) : [];
}

function affixesOf(label: string): string[] {
  const stems = wordsOf(label).map(stemOf);
  return stems.length > 1 ? [`${stems[0]}_`, `_${stems.at(-1)}`] : [];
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
