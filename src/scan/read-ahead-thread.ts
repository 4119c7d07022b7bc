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

function skim(path: string): SkimmedFacts | undefined {
  try {
    const source = new Source(readWholeFile(path, fastSkimmer()?.room(0)));
    const { statements, damage } = findImports(source.bytes);
    if (damage !== undefined || source.encoding.guessed) return undefined;
    // Of other files this is seldom asked.
    const keepsPackagePath = isInitFile(path) && !mayEditPackagePath(source);
    return { statements, sysPathEditsFrom: firstSysPathMention(source, statements), keepsPackagePath };
  } catch {
    // The first thread meets the same fault, and reports it.
    return undefined;
  }
}

parentPort?.once("message", ({ dir, files, states, facts }: ReadAheadJob) => {
  Atomics.store(states, states.length - 1, TAKEN);
  const packer = new FactPacker(facts);
  for (const [index, file] of files.split("\0").entries()) {
    const skimmed = Atomics.compareExchange(states, index, OPEN, TAKEN) === OPEN && skim(`${dir}/${file}`);
    if (!skimmed) continue;
    const place = packer.pack(skimmed);
    if (place === undefined) break;
    Atomics.store(states, index, place);
  }
});
