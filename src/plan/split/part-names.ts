import { countInto, greatest } from "../tally.js";
import { isVague, pluralOf, stemOf, wordsOf } from "../words.js";
import type { Piece } from "./module-pieces.js";

/** The title of the section that holds most of some pieces, if they are most of it too. */
export function sectionOf(own: readonly Piece[], all: readonly Piece[]): string | undefined {
  const linesByTitle = (pieces: readonly Piece[]) => {
    const lines = new Map<string, number>();
    for (const { section, lines: count } of pieces) countInto(lines, section?.title ?? "", count);
    return lines;
  };
  const [title = "", lines = 0] = greatest(linesByTitle(own), 1)[0] ?? [];
  const total = own.reduce((sum, piece) => sum + piece.lines, 0);
  return title && lines > 0.6 * total && lines > 0.5 * (linesByTitle(all).get(title) ?? 0) ? title : undefined;
}

/** Names for a new module, best first: after a definition that fills it, its section, or the word that its names share. */
export function namesFor(own: readonly Piece[], all: readonly Piece[], moduleLabel: string): string[] {
  const said = new Set(wordsOf(moduleLabel).map(stemOf));
  const wordsIn = (text: string) => wordsOf(text).filter((word) => !said.has(stemOf(word)));
  const definitions = own.flatMap(({ names, sizes }) => names.map((name, at) => ({ name, lines: sizes[at] ?? 0 })));
  const total = definitions.reduce((sum, { lines }) => sum + lines, 0);
  const [largest] = definitions.toSorted((a, b) => b.lines - a.lines);
  const afterLargest = wordsIn(largest?.name ?? "").slice(-3);
  const shared = sharedWords(definitions, all, wordsIn);
  const names = [
    (largest?.lines ?? 0) > 0.8 * total ? afterLargest : [],
    wordsIn(sectionOf(own, all) ?? "").slice(0, 3),
    (largest?.lines ?? 0) > 0.6 * total ? afterLargest : [],
    ...shared.slice(0, 1).flatMap((word) => [[word], [word, "tools"]]),
    afterLargest,
  ];
  return names.map((words) => words.join("_")).filter((name) => /^[a-z_]+$/.test(name));
}

/** The words in several of the names, the most telling first. The last word of classes comes in the plural. */
function sharedWords(
  definitions: readonly { name: string; lines: number }[],
  all: readonly Piece[],
  wordsIn: (text: string) => string[],
): string[] {
  const everywhere = new Map<string, number>();
  for (const name of all.flatMap(({ names }) => names)) {
    for (const stem of new Set(wordsIn(name).map(stemOf))) countInto(everywhere, stem);
  }
  const found = new Map<string, { count: number; weight: number; spellings: Map<string, number> }>();
  for (const { name, lines } of definitions) {
    const words = wordsIn(name);
    for (const word of new Set(words)) {
      const entry = found.get(stemOf(word)) ?? { count: 0, weight: 0, spellings: new Map() };
      const isKind = /^_*[A-Z].*[a-z]/.test(name) && word === words.at(-1);
      countInto(entry.spellings, isKind ? pluralOf(word) : word);
      found.set(stemOf(word), { ...entry, count: entry.count + 1, weight: entry.weight + Math.sqrt(lines) });
    }
  }
  const scores = [...found]
    .filter(([stem, { count }]) => count > 1 && stem.length > 2)
    .map(([stem, { count, weight, spellings }]): [string, number] => [
      greatest(spellings, 1)[0]?.[0] ?? stem,
      (weight * count * (isVague(stem) ? 0.3 : 1)) / (everywhere.get(stem) as number),
    ]);
  return greatest(scores).map(([word]) => word);
}
