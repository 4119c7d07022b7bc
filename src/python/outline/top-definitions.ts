import type { Expression, Statement } from "../parser/syntax.js";
import { chainOf, dottedNameOf } from "../parser/walk.js";
import { type Block, isDecorator, leavesOf } from "./blocks.js";
import type { Outline } from "./outline.js";

/** The variable at the root of `a.b[c].d`. */
export function rootOf(expression: Expression): string | undefined {
  let node = expression;
  while (node.kind === "attribute" || node.kind === "subscript") node = node.value;
  return node.kind === "name" ? node.name : undefined;
}

/** The variable whose value a statement changes: `show.kind = 1`, `TABLE[key] = 1`, `TABLE.update(more)`, `del TABLE`. */
function changedBy(statement: Statement): string | undefined {
  if (statement.kind === "assign")
    return statement.targets.every(({ kind }) => kind !== "name")
      ? rootOf(statement.targets[0] as Expression)
      : undefined;
  const [value] = statement.kind === "expression" ? statement.values : [];
  if (statement.kind !== "expression" || !value) return undefined;
  if (statement.keyword === "del") return rootOf(value);
  if (statement.keyword !== "" || value.kind !== "call") return undefined;
  if (dottedNameOf(value.callee) === "setattr") return value.args[0] && rootOf(value.args[0].value);
  return value.callee.kind === "attribute" ? rootOf(value.callee) : undefined;
}

/** The function to which `@show.register(int)` adds a case. */
function registeredWith(outline: Outline, { statements }: Block): string | undefined {
  for (const statement of statements.filter(isDecorator)) {
    const [value] = statement.kind === "expression" ? statement.values : [];
    const [head, method, ...rest] = (value && chainOf(value.kind === "call" ? value.callee : value)) ?? [];
    const isFunction = head && outline.sitesOf(head.name).some((site) => site.statement.kind === "def");
    if (isFunction && method?.name === "register" && rest.length === 0) return head.name;
  }
  return undefined;
}

/** The name that a block completes without binding it. */
export function subjectOf(outline: Outline, block: Block): string | undefined {
  if (block.kind !== "code") return undefined;
  const changed = new Set(leavesOf(block.statements).map(changedBy));
  const subject = changed.size === 1 ? [...changed][0] : undefined;
  return subject ?? registeredWith(outline, block);
}

/** The blocks that make each name which a module defines: those that bind it, and those that complete its value. */
function makersIn(outline: Outline): Map<string, Block[]> {
  const makers = new Map<string, Block[]>();
  for (const block of outline.blocks) {
    if (block.kind !== "code" && block.kind !== "guard") continue;
    const subject = subjectOf(outline, block);
    // Cases and loops reuse a name such as `_`, which ties them to nothing.
    const isThrowaway = (name: string) =>
      (subject !== undefined || name === "_") &&
      outline.globalUsesOf(name).every((use) => outline.namesBoundBy(use.block).includes(name)) &&
      (name === "_" || block.statements[0].kind === "compound");
    const defined = outline
      .namesBoundBy(block)
      .filter((name) => outline.sitesOf(name).some((site) => site.block === block) && !isThrowaway(name));
    for (const name of new Set([...defined, ...(subject !== undefined && makers.has(subject) ? [subject] : [])]))
      makers.set(name, [...(makers.get(name) ?? []), block]);
  }
  return makers;
}

/** Names that share a block, and so can only move together, with all the blocks that make them. */
export interface Definition {
  names: string[];
  blocks: Block[];
  /** The function with which it is registered, as by `@show.register`. */
  follows: string | undefined;
}

/** In source order. */
export function definitionsIn(outline: Outline): Definition[] {
  const makers = makersIn(outline);
  const namesOf = new Map<Block, string[]>();
  for (const [name, blocks] of makers)
    for (const block of blocks) namesOf.set(block, [...(namesOf.get(block) ?? []), name]);
  const ownersOf = (block: Block) => {
    const names = namesOf.get(block) ?? [];
    return names.length > 1 ? names.filter((name) => name !== registeredWith(outline, block)) : names;
  };
  const seen = new Set<string>();
  return [...makers.keys()].flatMap((first) => {
    if (seen.has(first)) return [];
    const [names, blocks] = [new Set([first]), new Set<Block>()];
    for (const name of names) {
      seen.add(name);
      for (const block of makers.get(name) ?? []) {
        if (!ownersOf(block).includes(name)) continue;
        blocks.add(block);
        for (const other of ownersOf(block)) names.add(other);
      }
    }
    const sorted = [...blocks].sort((a, b) => a.start - b.start);
    const follows = registeredWith(outline, sorted[0] as Block);
    return [{ names: [...names], blocks: sorted, follows }];
  });
}
