// The thread that `ReadAhead` starts.
import { parentPort } from "node:worker_threads";
import { fastSkimmer } from "../python/lexer/fast-skim.js";
import { findImports } from "../python/lexer/lexer.js";
import { FactPacker, type SkimmedFacts } from "../python/lexer/packed-facts.js";
import { firstSysPathMention, mayEditPackagePath } from "../python/lexer/path-mentions.js";
import { Source } from "../python/source.js";
import { isInitFile } from "./module-files.js";
import { OPEN, type ReadAheadJob, TAKEN } from "./read-ahead.js";
import { readWholeFile } from "./read-file.js";
import { bufferOver, matchBounds, SharedRuns } from "./shared-runs.js";

/** The first thread meets the same fault, and reports it. */
function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function skim(path: string, stored: Buffer): SkimmedFacts | undefined {
  const source = new Source(stored);
  const { statements, damage } = findImports(source.bytes);
  if (damage !== undefined || source.encoding.guessed) return undefined;
  // Of other files this is seldom asked.
  const keepsPackagePath = isInitFile(path) && !mayEditPackagePath(source);
  return { statements, sysPathEditsFrom: firstSysPathMention(source, statements), keepsPackagePath };
}

function lexAll({ dir, states, facts, search }: ReadAheadJob, files: readonly string[]): void {
  const packer = new FactPacker(facts);
  const texts = search && new SharedRuns(search.texts);
  for (const [index, file] of files.entries()) {
    const isOurs = Atomics.compareExchange(states, index, OPEN, TAKEN) === OPEN;
    const stored = (isOurs || texts) && quietly(() => readWholeFile(`${dir}/${file}`, fastSkimmer()?.room(0)));
    if (!stored) continue;
    texts?.put(index, stored);
    const skimmed = isOurs && quietly(() => skim(file, stored));
    if (!skimmed) continue;
    const place = packer.pack(skimmed);
    if (place === undefined) break;
    Atomics.store(states, index, place);
  }
}

function searchAll(search: NonNullable<ReadAheadJob["search"]>, files: number): void {
  const { patterns } = search;
  const [texts, matches] = [new SharedRuns(search.texts), new SharedRuns(search.matches)];
  for (let index = 0; index < files; index++) {
    const stored = texts.get(index);
    const text = stored && quietly(() => new Source(bufferOver(stored)).bytes.toString("latin1"));
    if (text === undefined) continue;
    for (const [which, pattern] of patterns.entries())
      matches.put(index * patterns.length + which, matchBounds(text, pattern));
  }
}

parentPort?.once("message", (job: ReadAheadJob) => {
  Atomics.store(job.states, job.states.length - 1, TAKEN);
  const files = job.files.split("\0");
  lexAll(job, files);
  if (job.search) searchAll(job.search, files.length);
});
