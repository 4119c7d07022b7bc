import { CLOSE_PAREN, DOT, isNameByte, isWord, lineStart, skipBlanks, wordOffsets } from "../python/bytes.js";
import { runsAtLoad } from "../python/lexer/import-context.js";
import type { Expression, Name, Statement } from "../python/parser/syntax.js";
import { chainOf, childrenOf } from "../python/parser/walk.js";
import type { PythonFile } from "../python/python-file.js";
import type { TopLevelBinding } from "../python/scopes/top-level.js";
import type { Source } from "../python/source.js";

const MOST_LINES_BACK = 300;

type Chain = [Name, ...Name[]];

const earlyUses = new WeakMap<PythonFile, Map<string, Chain[]>>();

/** The dotted names that start with what an import binds, and are certain to be read as the module loads. */
export function earlyUsesOf(facts: PythonFile, local: string, after: number): Chain[] {
  const known = earlyUses.get(facts) ?? new Map<string, Chain[]>();
  const key = `${after} ${local}`;
  const uses = known.get(key) ?? findEarlyUses(facts, local, after);
  earlyUses.set(facts, known.set(key, uses));
  return uses;
}

function findEarlyUses(facts: PythonFile, local: string, after: number): Chain[] {
  const { source, imports } = facts;
  if (!imports.some(({ end, context }) => end === after && context.scope === "module" && runsAtLoad(context)))
    return [];
  const focus = wordOffsets(source.bytes, local).filter(
    (at) => at > after && mayHaveAttribute(source.bytes, at + local.length) && !isInFunctionBody(source, at),
  );
  return (focus.length > 0 ? chainsAtLoad(facts.syntaxAround(focus)) : []).filter(
    ([head]) => head.name === local && head.start > after,
  );
}

/** Whether the name may hold something other than what that import binds. */
export function isRebound(facts: PythonFile, local: string, after: number): boolean {
  const rebinds = (binding: TopLevelBinding) =>
    binding.kind !== "import" || (binding.offset > after && (binding.name.alias || binding.statement.from));
  return facts.topLevel.bindings.get(local)?.some(rebinds) ?? false;
}

function mayHaveAttribute(bytes: Buffer, end: number): boolean {
  const next = bytes[skipBlanks(bytes, end, true)];
  return next === DOT || next === CLOSE_PAREN;
}

/** By indentation alone, to spare the parse: the nearest line further left is a `def`, or lies in one itself. */
function isInFunctionBody({ bytes }: Source, offset: number): boolean {
  let indent = Number.POSITIVE_INFINITY;
  for (let start = lineStart(bytes, offset), lines = 0; lines < MOST_LINES_BACK; lines++) {
    const first = skipBlanks(bytes, start);
    if (first - start < indent && isNameByte(bytes[first])) {
      const isDef = isWord(bytes, first, "def") || isWord(bytes, first, "async");
      // A parameter's default is read with the `def`, and may stand on a line of its own.
      if (isDef) return lines > 0 && /\)\s*(?:->[^:]*)?:\s/.test(bytes.toString("latin1", first, offset));
      indent = first - start;
    }
    if (indent === 0 || start === 0) break;
    start = lineStart(bytes, start - 1);
  }
  return false;
}

function chainsAtLoad(body: readonly Statement[]): Chain[] {
  const found: Chain[] = [];
  const pending = expressionsAtLoad(body).reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    const chain = node.kind === "attribute" ? chainOf(node) : undefined;
    const isLazy =
      node.kind === "lambda" ||
      node.kind === "comprehension" ||
      (node.kind === "operation" && node.operators.some((each) => /^(?:and|or|if)$/.test(each)));
    if (chain) found.push(chain as Chain);
    else if (!isLazy) for (const child of childrenOf(node).toReversed()) pending.push(child);
  }
  return found;
}

function expressionsAtLoad(body: readonly Statement[]): Expression[] {
  return body.flatMap((statement) => {
    if (statement.kind === "assign") return statement.value ?? [];
    if (statement.kind === "expression") return statement.keyword === "del" ? [] : statement.values;
    if (statement.kind === "def") return statement.parameters.defaults;
    return statement.kind === "class" ? [...statement.bases, ...expressionsAtLoad(statement.body)] : [];
  });
}
