import type { Subject } from "./subjects.js";
import { stemOf, wordsOf } from "./words.js";

/** A subject whose score is below this share of the best one's is too far off to name the group alone. */
const NEARLY_AS_GOOD = 0.7;
/** A package is named by a noun. */
const PARTICIPLE = /^(?:\w{2,}[^e]ed|found|known|written|shown|built|sent)$/;

/** Gives each new package a free name from its subjects, and no two the same. */
export class Namer {
  private readonly given = new Set<string>();
  private readonly numbers = new Map<string, number>();

  /** `shared` is the word that most members have in their names, which is what a person would take. */
  name(subjects: readonly Subject[], parent: string, isTaken: (name: string) => boolean, shared?: string): string {
    const isFree = (name: string) => !this.given.has(name) && !isTaken(name);
    // `mail.mails` would say nothing that `mail` does not.
    const said = new Set(wordsOf(parent).map(stemOf));
    const isUsable = (word: string) => /^[a-z]+$/.test(word) && !said.has(stemOf(word));
    const usable = subjects.filter(({ word }) => isUsable(word) && !PARTICIPLE.test(word));
    const isShared = shared !== undefined && isUsable(shared);
    const best = isShared ? shared : (usable[0]?.word ?? "group");
    const forms = usable.find(({ word }) => stemOf(word) === stemOf(best));
    const close = usable.filter(({ score }) => score >= NEARLY_AS_GOOD * (usable[0]?.score ?? 0));
    const candidates = [
      best,
      ...(forms ? [forms.word, ...forms.variants] : []),
      ...close.flatMap(({ word, variants }) => [word, ...variants]),
    ];
    let name = candidates.find(isFree) ?? `${best}_tools`;
    while (!isFree(name)) {
      this.numbers.set(best, (this.numbers.get(best) ?? 1) + 1);
      name = `${best}_${this.numbers.get(best)}`;
    }
    this.given.add(name);
    return name;
  }
}
