import { createInterface } from "node:readline";
import type { Candidate } from "../api/review.js";
import { refusal } from "../errors.js";
import { REVIEW_KEYS, renderCandidate } from "../report/review.js";
import { plural } from "../wording.js";
import { outputColours, print } from "./output.js";

export interface Decided {
  accept: string[];
  reject: string[];
}

export type Ask = (question: string) => Promise<string>;

/** Answers end with Enter, so the terminal keeps its own mode and there is nothing to restore. */
export async function inDialogue<Result>(talk: (ask: Ask) => Promise<Result>): Promise<Result> {
  const input = createInterface({ input: process.stdin, terminal: false });
  const lines = input[Symbol.asyncIterator]();
  try {
    return await talk(async (question) => {
      print(outputColours().bold(question));
      const { done, value } = await lines.next();
      if (!done) return value.trim().toLowerCase();
      print("\n");
      throw refusal("the input ended before the last answer, and nothing was changed");
    });
  } finally {
    input.close();
  }
}

/** Asks about each candidate in turn. */
export async function decide(candidates: readonly Candidate[], ask: Ask): Promise<Decided> {
  const answers: { key: string; settled: Candidate[] }[] = [];
  const causeOf = ({ notes }: Candidate) => notes.map(({ cause, advice }) => cause ?? advice).join("\n");
  if (candidates.length > 0)
    print(`${plural(candidates.length, "place")} may refer to what moves. For each, answer:\n${REVIEW_KEYS}`);
  for (;;) {
    const settled = new Set(answers.flatMap((answer) => answer.settled));
    const open = candidates.filter((candidate) => !settled.has(candidate));
    const [next] = open;
    if (!next) break;
    print(renderCandidate(next, `${settled.size + 1} of ${candidates.length}`, outputColours()));
    const key = await askKey(ask);
    if (key === "q") break;
    const alike = "ad".includes(key) ? open.filter((other) => causeOf(other) === causeOf(next)) : [next];
    if (key === "b") answers.pop();
    else answers.push({ key, settled: alike });
  }
  const placesFor = (keys: string) =>
    answers.flatMap(({ key, settled }) => (keys.includes(key) ? settled.map(({ place }) => place) : []));
  return { accept: placesFor("ya"), reject: placesFor("nd") };
}

async function askKey(ask: Ask): Promise<string> {
  for (;;) {
    const answer = await ask("Rewrite it? [y,n,a,d,s,b,q,?] ");
    if (/^(?:[ynadsbq]|yes|no|skip|back|quit)$/.test(answer)) return answer.charAt(0);
    print(REVIEW_KEYS);
  }
}
