import { decodeText, encode } from "../../python/encoding.js";
import type { BackendName } from "../../scan/builds/build.js";
import { optionalText } from "../../scan/text-file.js";
import { type FileTree, isLink, kindOf } from "../../scan/tree.js";
import type { Gaps, Situation } from "./build-gaps.js";
import { applyRepair, type Repair } from "./edits/repair-steps.js";
import { flitRepairs } from "./repairs/flit.js";
import { hatchRepairs } from "./repairs/hatch.js";
import { pbrRepairs } from "./repairs/pbr.js";
import { pdmRepairs } from "./repairs/pdm.js";
import { poetryRepairs } from "./repairs/poetry.js";
import { setuptoolsRepairs } from "./repairs/setuptools.js";
import { uvRepairs } from "./repairs/uv.js";

/** Each proposes what might close some gaps, the most natural first. The model decides whether it does. */
const REPAIRS: Record<BackendName, (situation: Situation) => Iterable<Repair>> = {
  setuptools: setuptoolsRepairs,
  hatch: hatchRepairs,
  poetry: poetryRepairs,
  flit: flitRepairs,
  pdm: pdmRepairs,
  uv: uvRepairs,
  pbr: pbrRepairs,
};

const MAX_ROUNDS = 16;

/** A situation, with the new content of the files that were changed to reach it. */
export interface Trial {
  start: Situation;
  situation: Situation;
  contents: Map<string, Buffer>;
}

/** Gives the situation with other content in some files. */
type Assess = (contents: Map<string, Buffer>) => Situation | undefined;

/** Applies repairs for as long as one helps. */
export function repair(start: Situation, assess: Assess): Trial {
  let best: Trial = { start, situation: start, contents: new Map() };
  for (let round = 0; round < MAX_ROUNDS && best.situation.gaps.cost.some(Boolean); round++) {
    const next = improve(best, assess);
    if (!next) break;
    best = next;
  }
  return best;
}

/** The first repair that helps and harms nothing, alone or with one more, or else the one that helps most. */
function improve({ start, situation, contents }: Trial, assess: Assess, looksAhead = true): Trial | undefined {
  const { cost } = situation.gaps;
  const isHarmless = (trial: Trial) => trial.situation.gaps.cost.every((count, index) => count <= (cost[index] ?? 0));
  let best: Trial | undefined;
  for (const proposal of REPAIRS[situation.build.backend](situation)) {
    const changed = proposal.length > 0 ? contentsAfter(situation.folder.tree, proposal) : undefined;
    const all = new Map([...contents, ...(changed ?? [])]);
    const outcome = changed && assess(all);
    if (!outcome || !isLower(outcome.gaps.cost, cost)) continue;
    const trial = { start, situation: outcome, contents: all };
    const settled = isHarmless(trial) || !looksAhead ? trial : improve(trial, assess, false);
    if (settled && isHarmless(settled)) return settled;
    if (!best || isLower(outcome.gaps.cost, best.situation.gaps.cost)) best = trial;
  }
  return best;
}

function isLower(a: Gaps["cost"], b: Gaps["cost"]): boolean {
  const index = a.findIndex((count, at) => count !== b[at]);
  return (a[index] ?? 0) < (b[index] ?? 0);
}

/** Undefined if a file is a link, or its encoding cannot hold the change. */
export function contentsAfter(tree: FileTree, proposal: Repair): Map<string, Buffer> | undefined {
  const contents = new Map<string, Buffer>();
  const texts = applyRepair(proposal, (path) => optionalText(tree, path) ?? "");
  for (const [path, text] of texts ?? []) {
    const exists = kindOf(tree, path) !== undefined;
    if (isLink(tree, path) || (exists && optionalText(tree, path) === undefined)) return undefined;
    const stored = exists ? tree.read(path) : Buffer.alloc(0);
    const { text: old, encoding } = decodeText(stored);
    const bytes = encode(old, encoding)?.equals(stored) ? encode(text, encoding) : undefined;
    if (!bytes) return undefined;
    contents.set(path, bytes);
  }
  return texts && contents;
}
