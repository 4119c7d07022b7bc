import { topName } from "../../python/names.js";
import type { Expression, Name, Statement } from "../../python/parser/syntax.js";
import { chainOf, expressionsOf, forEachExpression, forEachStatement } from "../../python/parser/walk.js";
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
  private readonly iterables = new Map<number, Expression>();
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
      if (target?.kind === "name" && iterable) this.iterables.set(target.end, iterable);
    }
    forEachExpression(expressionsOf(statement), (node) => {
      const [clause, another] = node.kind === "comprehension" ? node.clauses : [];
      if (clause?.target.kind === "name" && !another) this.iterables.set(node.start, clause.iterable);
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
  iterableOf({ offset, scope, branch, value }: Binding): Expression | undefined {
    return !value && (branch || scope.kind === "comprehension") ? this.iterables.get(offset) : undefined;
  }

  classAround({ start }: Span): Definition | undefined {
    return this.classes.findLast((each) => holds(each, start));
  }
}

/** What a class gives an attribute, in its body or through `self`: each value, or the method of that name. */
export function attributeOf(owner: Definition, name: string): (Expression | Definition | undefined)[] {
  const found: (Expression | Definition | undefined)[] = [];
  forEachStatement(owner.body, (statement, around) => {
    if (statement.kind === "def" && !around && statement.name.name === name) found.push(statement);
    if (statement.kind !== "assign" || !statement.value) return;
    for (const target of statement.targets) {
      const written = chainOf(target)?.map((each) => each.name);
      const isOwn = around ? written?.length === 2 && /^(?:self|cls)$/.test(written[0] ?? "") : written?.length === 1;
      if (isOwn && written?.at(-1) === name) found.push(statement.operator === "=" ? statement.value : undefined);
    }
  });
  return found;
}
