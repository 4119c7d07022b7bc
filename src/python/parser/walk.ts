import type { Call, Expression, Name, Statement } from "./syntax.js";

export function childrenOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "name":
    case "number":
      return [];
    case "string":
      return node.fields;
    case "attribute":
      return [node.value];
    case "call":
      return [node.callee, ...node.args.map((argument) => argument.value)];
    case "subscript":
      return [node.value, node.index];
    case "slice":
      return node.bounds.filter((bound) => bound !== undefined);
    case "list":
    case "tuple":
    case "set":
      return node.items;
    case "dict":
      return node.entries.flatMap(({ key, value }) => (key ? [key, value] : [value]));
    case "operation":
      return node.operands;
    case "binding":
      return [node.value, node.target];
    case "lambda":
      return [...node.parameters.defaults, node.body];
    case "comprehension":
      return [
        ...node.elements,
        ...node.clauses.flatMap((clause) => [clause.target, clause.iterable, ...clause.conditions]),
      ];
  }
}

/** The expressions of a statement itself, not those of its body. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "assign":
      return [...statement.targets, statement.annotation, statement.value].filter((part) => part !== undefined);
    case "expression":
      return statement.values;
    case "compound":
      return [...statement.targets, ...statement.values];
    case "def":
      return [...statement.parameters.defaults, ...statement.parameters.annotations];
    case "class":
      return statement.bases;
    default:
      return [];
  }
}

/** Visits statements in source order, nested ones too. `owner` is the nearest enclosing function or class. */
export function forEachStatement(
  body: readonly Statement[],
  visit: (statement: Statement, owner: Statement | undefined) => void,
  owner?: Statement,
): void {
  for (const statement of body) {
    visit(statement, owner);
    if ("body" in statement) forEachStatement(statement.body, visit, statement.kind === "compound" ? owner : statement);
  }
}

/** Visits expressions and all inside them, parents first. A loop, because a chain of calls may be very long. */
export function forEachExpression(roots: readonly Expression[], visit: (node: Expression) => void): void {
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index] as Expression);
  }
}

/** The names of `a.b.c`, or undefined for any other expression. */
export function chainOf(expression: Expression): Name[] | undefined {
  let length = 1;
  let node = expression;
  for (; node.kind === "attribute"; node = node.value) length++;
  if (node.kind !== "name") return undefined;
  const names = new Array<Name>(length);
  names[0] = node;
  for (node = expression; node.kind === "attribute"; node = node.value) names[--length] = node.attribute;
  return names;
}

export function dottedNameOf(expression: Expression): string | undefined {
  return chainOf(expression)
    ?.map(({ name }) => name)
    .join(".");
}

/** An argument by its position or its keyword. */
export function argumentOf(call: Call, position: number | undefined, keyword?: string): Expression | undefined {
  const positional = position === undefined ? undefined : call.args[position];
  if (positional && positional.keyword === undefined) return positional.value;
  return keyword === undefined ? undefined : call.args.find((argument) => argument.keyword === keyword)?.value;
}

/** Splits an assignment target into the names that it binds and the expressions that it only reads. */
export function targetsOf(target: Expression): { names: Name[]; read: Expression[] } {
  const names: Name[] = [];
  const read: Expression[] = [];
  const pending = [target];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "name") names.push(node);
    else if (node.kind === "tuple" || node.kind === "list" || node.kind === "operation") {
      for (const child of childrenOf(node)) pending.push(child);
    } else read.push(node);
  }
  return { names, read };
}

/** Splits a `case` pattern into the names that it binds and the values that it compares with. */
export function capturesOf(pattern: Expression): { captures: Name[]; values: Expression[] } {
  const captures: Name[] = [];
  const values: Expression[] = [];
  const pending = [pattern];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "name") {
      if (!["None", "True", "False", "_"].includes(node.name)) captures.push(node);
    } else if (node.kind === "attribute") values.push(node);
    else if (node.kind === "call") {
      values.push(node.callee);
      for (const { value } of node.args) pending.push(value);
    } else for (const child of childrenOf(node)) pending.push(child);
  }
  return { captures, values };
}

/** The names that `[T: Bound = Default, *Ts, **P]` declares. */
export function typeParametersIn(list: Expression): Name[] {
  return (list.kind === "tuple" ? list.items : [list]).flatMap((item) => {
    const head = item.kind === "slice" ? item.bounds[0] : item;
    return head ? targetsOf(head).names : [];
  });
}
