import { tight } from "../budget.js";
import { SYNTAX_ERROR, type Tokens } from "../lexer/tokens.js";
import { RESERVED } from "../names.js";
import type { Span } from "../source.js";
import type { Clause, Expression, Name, StringLiteral } from "./syntax.js";

/** Past this many items, a collection is data: nothing looks its items up by position. */
const LONGEST_FULL_COLLECTION = 5000;

/** Parses what operators join: names, literals, and all that stands in brackets of its own. */
export abstract class AtomParser {
  /** Where the last name or string started. */
  private lastWord = -1;
  /** An outline needs a long collection only if it is `__all__`, which holds no collections. */
  protected outline = false;

  constructor(
    protected readonly tokens: Tokens,
    protected nesting = 0,
  ) {}

  abstract list(stop?: string): Expression;
  protected abstract expression(stop?: string): Expression;
  /** A replacement field of a formatted string. */
  protected abstract field(span: Span): Expression | undefined;

  protected name(): Name {
    const { kind, value, start, end } = this.tokens;
    if (kind !== "name" || RESERVED.has(value)) throw SYNTAX_ERROR;
    this.lastWord = start;
    this.tokens.advance();
    return { kind: "name", start, end, name: value };
  }

  protected comprehension(elements: Expression[], start: number): Expression | undefined {
    const { tokens } = this;
    if (!tokens.is("for") && !tokens.is("async")) return undefined;
    const clauses: Clause[] = [];
    while (tokens.accept("for") || (tokens.accept("async") && tokens.accept("for"))) {
      const target = this.list("in");
      tokens.expect("in");
      const clause: Clause = { target, iterable: this.list("if"), conditions: [] };
      while (tokens.accept("if")) clause.conditions.push(this.expression("if"));
      clauses.push(clause);
    }
    return { kind: "comprehension", start, end: tokens.previousEnd, elements, clauses };
  }

  protected atom(): Expression {
    const { tokens } = this;
    const { kind, value, start, end } = tokens;
    if (kind === "name") return this.name();
    if (kind === "string") return this.string();
    tokens.advance();
    if (kind === "number" || value === "...") return { kind: "number", start, end, text: value };
    if (value === "(") return this.sequence("tuple", ")", start);
    if (value === "[") return this.sequence("list", "]", start);
    if (value === "{") return this.braces(start);
    if (value !== "`") throw SYNTAX_ERROR;
    const operands = [this.list("`")];
    tokens.expect("`");
    return { kind: "operation", start, end: tokens.previousEnd, operators: ["`"], operands };
  }

  private sequence(kind: "tuple" | "list", closer: string, start: number): Expression {
    const { tokens } = this;
    const items: Expression[] = [];
    while (!tokens.accept(closer)) {
      const { count } = tokens;
      const item = this.expression();
      const alone = this.comprehension([item], start) ?? (kind === "tuple" && tokens.is(closer) ? item : undefined);
      if (alone && items.length === 0) {
        tokens.expect(closer);
        return alone;
      }
      this.collect(items, item, item, count);
      if (!tokens.is(closer)) tokens.expect(",");
    }
    return { kind, start, end: tokens.previousEnd, items: tight(items) };
  }

  private braces(start: number): Expression {
    const { tokens } = this;
    const entries: { key: Expression | undefined; value: Expression }[] = [];
    let isDict = tokens.is("}");
    while (!tokens.accept("}")) {
      const { count } = tokens;
      const first = this.expression();
      const second = tokens.accept(":") ? this.expression() : undefined;
      isDict ||= second !== undefined;
      const comprehension = this.comprehension(second ? [first, second] : [first], start);
      if (comprehension) {
        tokens.expect("}");
        return comprehension;
      }
      this.collect(entries, second ? { key: first, value: second } : { key: undefined, value: first }, first, count);
      if (!tokens.is("}")) tokens.expect(",");
    }
    const end = tokens.previousEnd;
    return isDict
      ? { kind: "dict", start, end, entries: tight(entries) }
      : { kind: "set", start, end, items: entries.map((e) => e.value) };
  }

  protected string(): StringLiteral {
    const { tokens } = this;
    const { bytes } = tokens;
    const literal: StringLiteral = { kind: "string", start: tokens.start, end: tokens.end, parts: [], fields: [] };
    this.lastWord = tokens.start;
    while (tokens.isKind("string")) {
      const open = tokens.start + tokens.value.length;
      const mark = bytes[open] as number;
      const width = tokens.end - open >= 6 && bytes[open + 1] === mark && bytes[open + 2] === mark ? 3 : 1;
      literal.parts.push({
        start: open + width,
        end: Math.max(open + width, tokens.end - width),
        prefix: tokens.value.toLowerCase(),
        quote: String.fromCharCode(mark).repeat(width),
      });
      for (const field of tokens.fields) {
        const expression = this.field(field);
        if (expression) literal.fields.push(expression);
      }
      literal.end = tokens.end;
      tokens.advance();
    }
    literal.parts = tight(literal.parts);
    return literal;
  }

  /** Keeps an item, unless it is only numbers and stands far down a collection. `count` is of the tokens before it. */
  private collect<Item>(items: Item[], item: Item, { kind, start }: Expression, count: number): void {
    const isData = this.lastWord < start || (this.outline && (kind === "tuple" || kind === "list" || kind === "dict"));
    if (items.length < LONGEST_FULL_COLLECTION || !isData) items.push(item);
    else this.tokens.count = count - 1;
  }
}
