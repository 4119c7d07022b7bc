import type { Profile } from "./profile.js";
import { countInto, greatest } from "./tally.js";
import { isVague, pluralOf, stemOf } from "./words.js";

/** A word that sets a group apart. */
export interface Subject {
  word: string;
  /** Its other forms that would do as a name, such as `parsers` and `parsing` for `parser`. */
  variants: string[];
  score: number;
  /** How many members have it in their names. */
  inNames: number;
}

const ADVERB = /(?:al|ent|ive|ous|ect)li$/;
const MOST_SUBJECTS = 8;

/** How plainly a module is about each stem: its name says so best, a mention in its code least. */
function emphasis({ nameWords, summaryWords, docStems, vocabulary }: Profile): Map<string, number> {
  const weights = new Map<string, number>();
  for (const [stem, count] of vocabulary) weights.set(stem, Math.min(0.1, 0.03 * Math.log(1 + count)));
  for (const stem of docStems) countInto(weights, stem, 0.2);
  for (const stem of new Set(summaryWords.map(stemOf))) countInto(weights, stem, 0.5);
  for (const stem of new Set(nameWords.map(stemOf))) countInto(weights, stem, 0.35);
  return weights;
}

/** Finds the words that are common in a group and rare among the other modules. */
export class Subjects {
  private readonly emphases: Map<string, number>[];
  private readonly totals: Map<string, number>;
  private readonly prose = new Set<string>();

  constructor(
    private readonly profiles: readonly Profile[],
    private readonly frequencies: ReadonlyMap<string, number>,
  ) {
    this.emphases = profiles.map(emphasis);
    this.totals = this.sumOver([...profiles.keys()]);
    for (const { prose } of profiles) for (const stem of prose) this.prose.add(stem);
  }

  /** Returns a function that gives the subjects, best first, of a group within `parent`. */
  within(parent: readonly number[]): (members: readonly number[]) => Subject[] {
    const parentSums = this.sumOver(parent);
    return (members) => {
      const profiles = members.map((member) => this.profiles[member] as Profile);
      const inNames = countStems(profiles, ({ nameWords }) => nameWords);
      const inHeadlines = countStems(profiles, ({ nameWords, summaryWords }) => [...nameWords, ...summaryWords]);
      const mentions = new Map<string, number>();
      for (const { vocabulary } of profiles) {
        for (const [stem, count] of vocabulary) countInto(mentions, stem, Math.min(1, count / 3));
      }
      const spellings = spellingsIn(profiles);
      const scores: [string, number][] = [];
      for (const [stem, sum] of this.sumOver(members)) {
        if (stem.length < 3 || isVague(stem) || ADVERB.test(stem) || !spellings.has(stem)) continue;
        const ownShare = sum / Math.sqrt((this.totals.get(stem) as number) * (parentSums.get(stem) as number));
        // One member's word, however strong, says little of the group.
        const breadth = Math.max(0.02, Math.max(mentions.get(stem) ?? 0, inHeadlines.get(stem) ?? 0) - 1);
        // A word that is in no headline, or in no sentence, is mostly an abbreviation or the name of a variable.
        const standing = (inHeadlines.has(stem) ? 1 : 0.5) * (this.prose.has(stem) ? 1 : 0.6);
        scores.push([stem, sum ** 0.65 * breadth ** 0.35 * ownShare ** 0.55 * standing]);
      }
      return greatest(scores, MOST_SUBJECTS).map(([stem, score]) => ({
        ...this.formsOf(spellings.get(stem) as Map<string, number>),
        score,
        inNames: inNames.get(stem) ?? 0,
      }));
    };
  }

  private sumOver(members: readonly number[]): Map<string, number> {
    const sums = new Map<string, number>();
    for (const member of members) {
      for (const [stem, weight] of this.emphases[member] ?? []) countInto(sums, stem, weight);
    }
    return sums;
  }

  /** A package is named by a noun, so `encoding` goes before `encode`, and `encoded` last. */
  private formsOf(spellings: ReadonlyMap<string, number>): { word: string; variants: string[] } {
    const fitness = (word: string) => (/(?:ing|ion|er|or)s?$/.test(word) ? 2 : word.endsWith("ed") ? 0.1 : 1);
    const ranked = greatest([...spellings].map(([word, count]): [string, number] => [word, count * fitness(word)]));
    const [word = "", ...others] = ranked.map(([spelling]) => spelling);
    const plurals = [word, ...others].flatMap((singular) => this.pluralsOf(singular));
    return { word, variants: [...plurals, ...others.filter((other) => /(?:ing|ion)$/.test(other))] };
  }

  /** A plural that is seldom written, such as `randoms`, is no word, and that of `http` is another. */
  private pluralsOf(word: string): string[] {
    const plural = pluralOf(word);
    const isUsual = (this.frequencies.get(plural) ?? 0) > (this.frequencies.get(word) ?? 0) / 8;
    return isUsual && /[aeiouy]/.test(word) ? [plural] : [];
  }
}

/** For each stem, the number of modules that have it among `wordsOf`. */
function countStems(profiles: readonly Profile[], wordsOf: (profile: Profile) => string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const profile of profiles) for (const stem of new Set(wordsOf(profile).map(stemOf))) countInto(counts, stem);
  return counts;
}

function spellingsIn(profiles: readonly Profile[]): Map<string, Map<string, number>> {
  const spellings = new Map<string, Map<string, number>>();
  for (const { nameWords, summaryWords, frequentWords } of profiles) {
    for (const word of [...nameWords, ...summaryWords, ...frequentWords]) {
      const stem = stemOf(word);
      const counts = spellings.get(stem) ?? new Map<string, number>();
      spellings.set(stem, counts);
      countInto(counts, word);
    }
  }
  return spellings;
}
