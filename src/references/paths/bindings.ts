import { topName } from "../../python/names.js";
import type { Expression, Name, Statement } from "../../python/parser/syntax.js";
import { chainOf, dottedNameOf, expressionsOf, forEachExpression, forEachStatement } from "../../python/parser/walk.js";
import { analyzeScopes, type Binding, type Scopes, type Use, type Variable } from "../../python/scopes/scopes.js";
import type { Span } from "../../python/source.js";

export type Definition = Extract<Statement, { kind: "def" | "class" }>;

const holds = (span: Span, offset: number) => span.start <= offset && offset < span.end;

/** What the names in one file are bound to. */
export class Bindings {
  readonly scopes: Scopes;
  private readonly uses = new Map<Name | undefined, Use>();
  /** By the offset of the binding. A definition and the last one inside it end together. */
  private readonly definitions = new Map<string, Definition>();
  private readonly iterables = new Map<string, Expression>();
  private readonly loops: Span[] = [];
  private readonly classes: Definition[] = [];

  constructor(syntax: readonly Statement[]) {
    this.scopes = analyzeScopes(syntax, { boundNames: (_, { name, alias }) => [alias ?? topName(name)] });
    for (const use of this.scopes.uses) this.uses.set(use.chain[0], use);
    forEachStatement(syntax, (statement) => this.collect(statement));
  }

  private collect(statement: Statement): void {
    if (statement.kind === "def" || statement.kind === "class") {
      this.definitions.set(`${statement.name.name} ${statement.end}`, statement);
      if (statement.kind === "class") this.classes.push(statement);
    } else if (statement.kind === "compound" && (statement.keyword === "for" || statement.keyword === "while")) {
      this.loops.push(statement);
      const [[target], [iterable]] = [statement.targets, statement.values];
      const counted = iterable?.kind === "call" && dottedNameOf(iterable.callee) === "enumerate" && iterable.args[0];
      const item = target?.kind === "tuple" && counted ? target.items[1] : target;
      if (item?.kind === "name" && iterable)
        this.iterables.set(`${item.name} ${target?.end}`, counted && item !== target ? counted.value : iterable);
    }
    forEachExpression(expressionsOf(statement), (node) => {
      const [clause, another] = node.kind === "comprehension" ? node.clauses : [];
      if (clause?.target.kind === "name" && !another)
        this.iterables.set(`${clause.target.name} ${node.start}`, clause.iterable);
    });
  }

  variableOf(name: Name): Variable | undefined {
    return this.uses.get(name)?.variable;
  }

  /** The bindings that may hold where a name is read. */
  reaching(name: Name, { bindings, scope }: Variable): Binding[] {
    const at = name.start;
    if (bindings.length === 1) return bindings;
    const from = this.uses.get(name)?.scope;
    const isLater = from !== scope && from?.kind !== "comprehension" && from?.deferred;
    const earlier = bindings.filter((binding) => binding.offset <= at || isLater || binding.scope !== scope);
    const certain = earlier.findLastIndex((each) => each.scope === scope && (!each.branch || holds(each.branch, at)));
    const since = earlier[certain]?.offset ?? 0;
    const loops = this.loops.filter((loop) => holds(loop, at) && loop.start >= since);
    const looped = bindings.filter(({ offset }) => offset > at && loops.some((loop) => offset <= loop.end));
    return [...earlier.slice(Math.max(0, certain)), ...looped];
  }

  definitionOf(name: string, { offset }: Binding): Definition | undefined {
    return this.definitions.get(`${name} ${offset}`);
  }

  /** What a loop's variable runs over. */
  iterableOf(name: string, { offset, scope, branch, value }: Binding): Expression | undefined {
    return !value && (branch || scope.kind === "comprehension") ? this.iterables.get(`${name} ${offset}`) : undefined;
  }

  classAround({ start }: Span): Definition | undefined {
    return this.classes.findLast((each) => holds(each, start));
  }
}

type Given = Expression | Definition | undefined;

const attributes = new WeakMap<Definition, Map<string, Given[]>>();

/** What a class gives an attribute, in its body or through `self`: each value, or the method of that name. */
export function attributeOf(owner: Definition, name: string): Given[] {
  const all = attributes.get(owner) ?? attributesOf(owner);
  attributes.set(owner, all);
  return all.get(name) ?? [];
}

function attributesOf(owner: Definition): Map<string, Given[]> {
  const found = new Map<string, Given[]>();
  const add = (name: string, given: Given) => found.get(name)?.push(given) ?? found.set(name, [given]);
  forEachStatement(owner.body, (statement, around) => {
    if (statement.kind === "def" && !around) add(statement.name.name, statement);
    if (statement.kind !== "assign" || !statement.value) return;
    for (const target of statement.targets) {
      const [head, ...rest] = chainOf(target)?.map((each) => each.name) ?? [];
      const isOwn = around ? rest.length === 1 && /^(?:self|cls)$/.test(head ?? "") : rest.length === 0;
      if (isOwn && head) add(rest[0] ?? head, statement.operator === "=" ? statement.value : undefined);
    }
  });
  return found;
}
