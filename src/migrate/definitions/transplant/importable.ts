import { refusal } from "../../../errors.js";
import { type Block, leavesOf } from "../../../python/outline/blocks.js";
import type { Outline, TimedUse } from "../../../python/outline/outline.js";
import { dottedNameOf } from "../../../python/parser/walk.js";
import { actedOn, firstRunBy, MUTATES } from "../effects.js";
import type { Home } from "../new-homes.js";
import type { Need, Parting } from "./parting.js";

/* Statements of one module run in order. An import gives a name as it is once its whole module has run. */

function userOf({ outline }: Parting, { block }: TimedUse): string {
  return outline.namesBoundBy(block)[0] ?? "this statement";
}

/** Refuses to part a use from a name that has another value by the end of its module. */
export function checkImportable(parting: Parting, { name, uses, home }: Need, owner: Home): void {
  const { outline, from } = parting;
  if (from.file.endsWith(".pyi")) return;
  const [first] = uses as [TimedUse];
  if (owner === from) parting.checkHasName(name, first.head.start);
  const bindings = outline.facts.topLevel.bindings.get(name) ?? [];
  if (bindings.length === 0 && outline.blocksBinding(name).some(({ kind }) => kind === "main")) {
    throw refusal(
      `${parting.placeOf(first.head.start)}: ${userOf(parting, first)} uses ${name}, which exists only while ${from.file} runs as a script`,
      `Pass ${name} as an argument first.`,
    );
  }
  for (const use of uses) {
    const run = firstRunBy(outline, use);
    if (!run || !bindings.some(({ offset }) => offset < run.end)) continue;
    const changing = readsContent(outline, use)
      ? outline.blocks.find((block) => block.start >= run.end && changes(block, name))
      : undefined;
    const later = bindings.find(({ offset }) => offset >= run.end)?.offset ?? changing?.statements[0].start;
    if (later === undefined) continue;
    const user = userOf(parting, use);
    throw refusal(
      `${parting.placeOf(use.head.start)}: ${user} uses ${name} before ${parting.placeOf(later)} changes it, which an import cannot repeat`,
      home === from ? `Move ${user} too.` : `Move ${name} too: --move ${from.module}:${name}=${home.module}`,
    );
  }
}

/** Refuses to move code that reads, say, `os.environ` as it loads away from a statement above it that sets that. */
export function checkPrepared(parting: Parting, { uses, home, name }: Need): void {
  const { outline } = parting;
  for (const use of uses.filter(({ when, chain }) => when === "load" && chain.length > 1)) {
    const target = `${name}.${use.chain[1]?.name}`;
    const earlier = outline.blocks.find(
      (block) => block.end <= use.block.start && parting.homeOf(block) !== home && changes(block, target),
    );
    if (!earlier || changes(use.block, target)) continue;
    throw refusal(
      `${parting.placeOf(use.head.start)}: ${userOf(parting, use)} reads ${target} as it loads, after ${parting.placeOf(earlier.statements[0].start)} has changed it`,
      "Put that statement in a module of its own first, and import that above.",
    );
  }
}

/** Whether a top-level statement stores into a dotted name, or calls a method that adds to it. */
function changes(block: Block, target: string): boolean {
  if (actedOn(block).length === 0) return false;
  return leavesOf(block.statements).some((statement) => {
    if (statement.kind === "assign")
      return statement.targets.some(
        (each) => each.kind !== "name" && dottedNameOf(each.kind === "subscript" ? each.value : each) === target,
      );
    const [call] = statement.kind === "expression" ? statement.values : [];
    const method = call?.kind === "call" && call.callee.kind === "attribute" ? call.callee : undefined;
    return method !== undefined && dottedNameOf(method.value) === target && MUTATES.test(method.attribute.name);
  });
}

/** Whether a use takes what a container holds at that moment, rather than the container. */
function readsContent({ source }: Outline, { head, chain }: TimedUse): boolean {
  const isWalked = /(?:\b(?:len|list|tuple|set|frozenset|dict|sorted|sum|min|max|enumerate|join)\(|\bin |\*|\+ )$/.test(
    source.before(head.start),
  );
  return chain.length > 1
    ? /^(?:keys|values|items|copy)$/.test(chain[1]?.name ?? "")
    : isWalked || /^\s*[+|]/.test(source.after(head.end));
}
