import type { Call, Expression, Statement } from "../../python/parser/syntax.js";
import { childrenOf, expressionsOf, forEachStatement } from "../../python/parser/walk.js";
import type { Frame } from "./frame.js";
import { enterCall } from "./helper-calls.js";
import type { PathValue } from "./path-value.js";
import { withPrecedence } from "./precedence.js";
import { isListing, type Usage, usageOf } from "./usage.js";
import { webAppAt } from "./web-apps.js";

/** An expression that gives a path or a text, and is not part of a longer one. */
export interface PathExpression {
  node: Expression;
  value: PathValue;
  usage: Usage;
}

const DEEPEST_CALL = 2;

/** In source order. A string that stands alone as a statement is prose, and is left out. */
export function pathExpressions(frame: Frame, body: readonly Statement[], depth = 0): PathExpression[] {
  const found: PathExpression[] = [];
  forEachStatement(body, (statement) => {
    const isProse = statement.kind === "expression" && !statement.keyword && statement.values[0]?.kind === "string";
    if (!isProse) collect(frame, statement, depth, found);
  });
  return found;
}

function collect(frame: Frame, statement: Statement, depth: number, found: PathExpression[]): void {
  const parents = new Map<Expression, Expression>();
  const taken = new Set<Expression>();
  const around = (node: Expression) => parents.get(node) ?? statement;
  const targets = statement.kind === "assign" ? statement.targets : [];
  const pending = expressionsOf(statement)
    .filter((node) => node.kind === "subscript" || !targets.includes(node))
    .reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!taken.has(node)) {
      for (const each of expressionsAt(frame, node, depth, around)) {
        for (const part of each.value.parts) taken.add(part);
        found.push(each);
      }
    }
    const children = node.kind === "operation" ? withPrecedence(frame.source, node).operands : childrenOf(node);
    for (const child of children.toReversed()) {
      parents.set(child, node);
      pending.push(child);
    }
  }
}

function expressionsAt(
  frame: Frame,
  node: Expression,
  depth: number,
  around: (node: Expression) => Expression | Statement,
): PathExpression[] {
  if (node.kind === "list" || node.kind === "tuple") return [];
  // A variable is kept right where it is filled. Reading it matters only for what is done with it.
  if (node.kind === "name" && !node.name.startsWith("__") && frame.isOutermost) {
    const parent = around(node);
    const isTaken =
      (parent.kind === "call" && parent.callee !== node) || parent.kind === "attribute" || parent.kind === "list";
    const usage = isTaken ? usageOf(frame, node, around) : "other";
    if (usage !== "file" && !isListing(usage)) return [];
  }
  const app = node.kind === "call" ? webAppAt(frame, node) : undefined;
  if (app) {
    const folders = app.folders.map((value) => ({ node: value.parts.at(-1) ?? node, value, usage: "file" as const }));
    const usage = app.isBlueprint ? "blueprint-root" : "app-root";
    return app.root ? [{ node, value: app.root, usage }, ...folders] : folders;
  }
  const result = frame.evaluate(node);
  const value = result?.kind === "items" && result.items.length === 1 ? result.items[0]?.value : result;
  if (value?.kind !== "path") return node.kind === "call" && depth < DEEPEST_CALL ? passedOn(frame, node, depth) : [];
  const usage = usageOf(frame, node, around);
  return result === value || isListing(usage) ? [{ node, value, usage }] : [];
}

/** What one of the project's functions makes of the arguments of a call, as `read("VERSION")` in a build script. */
function passedOn(frame: Frame, call: Call, depth: number): PathExpression[] {
  const given = call.args.map(({ value }) => frame.evaluate(value)?.kind);
  const hasModule = given.includes("module") || given.includes("items");
  const entered = hasModule || given.includes("path") ? enterCall(frame, call, frame.evaluate(call.callee)) : undefined;
  if (!entered) return [];
  const inner = pathExpressions(entered.frame, entered.body, depth + 1).filter(
    ({ value, usage }) =>
      (hasModule && value.anchor && isListing(usage)) ||
      (entered.isPassed(value) && (value.anchor || usage === "file" || isListing(usage))),
  );
  const length = ({ value }: PathExpression) => value.tail.length + (value.anchor?.up ?? 0);
  const chosen = inner.find(({ usage }) => isListing(usage)) ?? inner.toSorted((a, b) => length(b) - length(a))[0];
  return chosen ? [{ node: call, value: entered.exported(chosen.value), usage: chosen.usage }] : [];
}
