import { isInitFile } from "../../scan/module-files.js";
import { baseName } from "../../scan/paths.js";
import { groups } from "../note.js";

/** Files are the same one, edited, if this much of their lines is shared. Under one name less will do, and where a
 * path has come to hold something else, more is needed. */
const LEAST_LIKENESS = { renamed: 0.5, sameName: 0.25, replaced: 0.8 };
/** A rival this close to the best leaves the pairing in doubt. */
const MARGIN = 0.1;
/** Alone, a line in more files than this tells them apart no better than a blank one. */
const COMMON_LINE = 20;

export interface Pairing {
  /** Old path to new. */
  pairs: Map<string, string>;
  /** For each old file that was not paired for that reason, the new files that it could equally be. */
  doubts: Map<string, string[]>;
}

interface Candidate {
  from: string;
  to: string;
  score: number;
}

/** Pairs the files that are gone with those that are new, by their lines and then by their names. */
export function pairFiles(gone: ReadonlyMap<string, Buffer>, added: ReadonlyMap<string, Buffer>): Pairing {
  const pairing: Pairing = { pairs: new Map(), doubts: new Map() };
  const candidates = candidatesOf(gone, added).sort((a, b) => b.score - a.score);
  const byOld = new Map(groups(candidates, ({ from }) => from).map((group) => [group[0].from, group]));
  const byNew = new Map(groups(candidates, ({ to }) => to).map((group) => [group[0].to, group]));
  const taken = new Set<string>();
  const isOpen = ({ from, to }: Candidate) => !pairing.pairs.has(from) && !taken.has(to);
  for (const best of candidates) {
    if (!isOpen(best) || pairing.doubts.has(best.from)) continue;
    const rivals = [...(byOld.get(best.from) ?? []), ...(byNew.get(best.to) ?? [])].filter(
      (other) => other !== best && isOpen(other) && other.score > best.score - MARGIN && !isFarther(other, best),
    );
    if (rivals.length === 0) {
      pairing.pairs.set(best.from, best.to);
      taken.add(best.to);
    } else pairing.doubts.set(best.from, [...new Set([best, ...rivals].map(({ to }) => to))].sort());
  }
  return pairing;
}

/** Of two that are as alike, the one whose path ends as the old did is meant. */
function isFarther(other: Candidate, best: Candidate): boolean {
  return sharedEnding(other) < sharedEnding(best);
}

function sharedEnding({ from, to }: Omit<Candidate, "score">): number {
  const [old, fresh] = [from, to].map((path) => path.split("/").reverse()) as [string[], string[]];
  const differs = old.findIndex((name, index) => name !== fresh[index]);
  return (differs < 0 ? old.length : differs) - Number(isInitFile(from) && isInitFile(to));
}

function candidatesOf(gone: ReadonlyMap<string, Buffer>, added: ReadonlyMap<string, Buffer>): Candidate[] {
  const fresh = new Map([...added].map(([file, bytes]) => [file, linesOf(bytes)]));
  const holders = new Map<string, string[]>();
  for (const [file, lines] of fresh) {
    for (const key of [...lines, `\0${baseName(file)}`, `\0${[...lines].join("\n")}`])
      if (!holders.get(key)?.push(file)) holders.set(key, [file]);
  }
  return [...gone].flatMap(([from, bytes]) => {
    const lines = linesOf(bytes);
    if (lines.size === 0 && isInitFile(from)) return [];
    const rare = [...lines].map((line) => holders.get(line) ?? []).filter((files) => files.length <= COMMON_LINE);
    const namesakes = isInitFile(from) ? [] : (holders.get(`\0${baseName(from)}`) ?? []);
    const twins = holders.get(`\0${[...lines].join("\n")}`) ?? [];
    return [...new Set([...rare.flat(), ...namesakes, ...twins])].flatMap((to) => {
      const likeness = likenessOf(lines, fresh.get(to) as Set<string>);
      const ending = sharedEnding({ from, to });
      const isReused = added.has(from) || gone.has(to);
      const least = LEAST_LIKENESS[isReused ? "replaced" : ending > 0 ? "sameName" : "renamed"];
      const isEnough = likeness >= least && !(isReused && lines.size === 0);
      const isSameKind = suffixOf(from) === suffixOf(to) && (lines.size > 0 || !isInitFile(to));
      return isEnough && isSameKind
        ? { from, to, score: likeness + Math.min(ending, 9) / 1000 + Number(likeness === 1) * MARGIN }
        : [];
    });
  });
}

function suffixOf(path: string): string {
  return path.slice(path.lastIndexOf("."));
}

/** Line ends and indentation do not count, since git or an editor may have changed them. */
function linesOf(bytes: Buffer): Set<string> {
  return new Set(
    bytes
      .toString("latin1")
      .split(/[\r\n]+/)
      .map((line) => line.trim())
      .filter(Boolean),
  );
}

function likenessOf(one: ReadonlySet<string>, other: ReadonlySet<string>): number {
  const shared = [...one].filter((line) => other.has(line)).length;
  return one.size + other.size === 0 ? 1 : (2 * shared) / (one.size + other.size);
}

/** Whether a path holds another file than it did, rather than the same one edited. */
export function isReplaced(old: Buffer, fresh: Buffer): boolean {
  return likenessOf(linesOf(old), linesOf(fresh)) < LEAST_LIKENESS.sameName;
}
