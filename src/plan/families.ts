import type { Ties } from "./field.js";
import type { Profile } from "./profile.js";
import { appendTo, countInto, greatest } from "./tally.js";
import { isVague, pluralOf, stemOf, wordsOf } from "./words.js";

/** The word at the start or the end of a module's name, or the role that a framework gives it. */
interface Mark {
  key: string;
  word: string;
  /** False for a name of one word: `util` and `util2` are namesakes, and no family. */
  isAffix: boolean;
}

function marksOf({ label, habits: { role } }: Profile): Mark[] {
  const words = wordsOf(label);
  const markOf = (end: string, word: string | undefined, isAffix: boolean) =>
    word ? [{ key: end + stemOf(word), word, isAffix }] : [];
  const closing = markOf("$", words.at(-1), words.length > 1);
  const played = markOf("$", role, true);
  return [
    ...markOf("^", words[0], words.length > 1),
    ...played,
    ...closing.filter(({ key }) => key !== played[0]?.key),
  ];
}

function byMark(profiles: readonly Profile[]): Map<string, (Mark & { module: number })[]> {
  const marked = new Map<string, (Mark & { module: number })[]>();
  for (const [module, profile] of profiles.entries()) {
    for (const mark of marksOf(profile)) appendTo(marked, mark.key, { ...mark, module });
  }
  return marked;
}

function isFamily(marks: readonly Mark[]): boolean {
  const least = isVague(marks[0]?.key.slice(1) ?? "") ? 3 : 2;
  return marks.filter(({ isAffix }) => isAffix).length >= least;
}

/** Modules that their author has named alike. Each is in one family at most: the one that its other ties bear out. */
export function findFamilies(profiles: readonly Profile[], ties: Ties): number[][] {
  const cohesionOf = (marks: readonly { module: number }[]) => {
    const inside = new Set(marks.map(({ module }) => module));
    const own = [...inside].flatMap((member) => [...(ties[member] ?? [])].filter(([other]) => inside.has(other)));
    return own.reduce((sum, [, weight]) => sum + weight, 0) / inside.size;
  };
  const marked = new Map([...byMark(profiles)].filter(([, marks]) => isFamily(marks)));
  const placed = new Set<number>();
  return greatest([...marked].map(([key, marks]): [string, number] => [key, cohesionOf(marks)])).flatMap(([key]) => {
    const free = marked.get(key)?.filter(({ module }) => !placed.has(module)) ?? [];
    if (!isFamily(free)) return [];
    for (const { module } of free) placed.add(module);
    return [free.map(({ module }) => module)];
  });
}

/**
 * What a person would call some modules: the prefix, suffix or role that most of them share, as most spell it.
 * Failing that, the kind of class that most define, in the plural.
 */
export function sharedWord(profiles: readonly Profile[]): string | undefined {
  const words = new Map<string, number>();
  const [marks = []] = [...byMark(profiles).values()].filter(isFamily).sort((a, b) => b.length - a.length);
  if (marks.length > profiles.length / 2) {
    for (const { word, isAffix } of marks) if (isAffix) countInto(words, word);
    return greatest(words, 1)[0]?.[0];
  }
  for (const { habits } of profiles) for (const kind of habits.kinds) countInto(words, kind);
  const [kind, count = 0] =
    greatest(words).find(([word]) => !isVague(stemOf(word)) && !/^error|^exception|^mixin/.test(word)) ?? [];
  return kind && count > Math.max(2, 0.6 * profiles.length) ? pluralOf(kind) : undefined;
}
