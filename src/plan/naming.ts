import type { Subject } from "./subjects.js";
import { stemOf, wordsOf } from "./words.js";

/** A subject whose score is below this share of the best one's is too far off to name the group alone. */
const NEARLY_AS_GOOD = 0.7;

/** Gives each new package a free name from its subjects, and no two the same. */
export class Namer {
  private readonly given = new Set<string>();
  private readonly numbers = new Map<string, number>();

  name(subjects: readonly Subject[], parent: string, isTaken: (name: string) => boolean): string {
    const isFree = (name: string) => !this.given.has(name) && !isTaken(name);
    // `mail.mails` would say nothing that `mail` does not.
    const said = new Set(wordsOf(parent).map(stemOf));
    const usable = subjects.filter(({ word }) => /^[a-z]+$/.test(word) && !said.has(stemOf(word)));
    const best = usable[0]?.word ?? "group";
    const close = usable.filter(({ score }) => score >= NEARLY_AS_GOOD * (usable[0]?.score ?? 0));
    const candidates = [best, ...close.flatMap(({ word, variants }) => [word, ...variants])];
    let name = candidates.find(isFree) ?? `${best}_tools`;
    while (!isFree(name)) {
      this.numbers.set(best, (this.numbers.get(best) ?? 1) + 1);
      name = `${best}_${this.numbers.get(best)}`;
    }
    this.given.add(name);
    return name;
  }
}
