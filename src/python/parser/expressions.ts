import { badInput } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { tight } from "../budget.js";
import { SYNTAX_ERROR, Tokens } from "../lexer/tokens.js";
import { RESERVED } from "../names.js";
import type { Span } from "../source.js";
import { AtomParser } from "./atoms.js";
import type { Argument, Expression, Parameter, Parameters } from "./syntax.js";

const PREFIX_OPERATORS = new Set("- + ~ * ** not await yield".split(" "));
const BINARY_OPERATORS = new Set(
  "+ - * / // % ** @ & | ^ << >> < > <= >= == != <> and or is in not if else".split(" "),
);
const OPENERS = new Set("( [ { ` ... - + ~ * **".split(" "));
const OPENING_KEYWORDS = new Set(["not", "lambda", "yield"]);

/** Parses expressions. Runs of operators and trailers are loops, so only brackets and lambdas recurse. */
export class ExpressionParser extends AtomParser {
  protected get startsExpression(): boolean {
    const { kind, value } = this.tokens;
    if (kind === "name") return !RESERVED.has(value) || OPENING_KEYWORDS.has(value);
    return kind === "string" || kind === "number" || (kind === "operator" && OPENERS.has(value));
  }

  /** One expression, or several as a tuple. `stop` is a keyword that ends it instead of being an operator. */
  list(stop?: string): Expression {
    const first = this.expression(stop);
    if (!this.tokens.is(",")) return first;
    const items = [first];
    while (this.tokens.accept(",") && this.startsExpression && !(stop && this.tokens.is(stop)))
      items.push(this.expression(stop));
    return { kind: "tuple", start: first.start, end: this.tokens.previousEnd, items: tight(items) };
  }

  protected expression(stop?: string): Expression {
    if (++this.nesting > LIMITS.nestedBrackets) {
      throw badInput(`has brackets nested more than ${LIMITS.nestedBrackets} deep`);
    }
    let result = this.operation(stop);
    if (this.tokens.is(":=") || this.tokens.is("as")) {
      const isWalrus = this.tokens.is(":=");
      this.tokens.advance();
      const second = isWalrus ? this.expression(stop) : this.primary();
      const [target, value] = isWalrus ? [result, second] : [second, result];
      result = { kind: "binding", start: result.start, end: second.end, target, value };
    }
    this.nesting--;
    return result;
  }

  private operation(stop: string | undefined): Expression {
    const { tokens } = this;
    const { start } = tokens;
    const operators: string[] = [];
    const operands: Expression[] = [];
    for (;;) {
      while (tokens.kind !== "string" && PREFIX_OPERATORS.has(tokens.value)) {
        operators.push(tokens.value);
        tokens.advance();
        if (operators.at(-1) === "yield") tokens.accept("from");
      }
      if (operators.at(-1) === "yield" && !this.startsExpression) break;
      operands.push(tokens.is("lambda") ? this.lambda(stop) : this.primary());
      if (tokens.kind === "string" || tokens.value === stop || !BINARY_OPERATORS.has(tokens.value)) break;
      const operator = tokens.value;
      tokens.advance();
      operators.push(operator === "not" && tokens.accept("in") ? "not in" : operator);
    }
    if (operators.length === 0) return operands[0] as Expression;
    return {
      kind: "operation",
      start,
      end: tokens.previousEnd,
      operators: tight(operators),
      operands: tight(operands),
    };
  }

  private lambda(stop: string | undefined): Expression {
    const { start } = this.tokens;
    this.tokens.advance();
    const parameters = this.parameters(":");
    const body = this.expression(stop);
    return { kind: "lambda", start, end: body.end, parameters, body };
  }

  protected parameters(closer: string): Parameters {
    const { tokens } = this;
    const each: Parameter[] = [];
    const defaults: Expression[] = [];
    const annotations: Expression[] = [];
    let passed: Parameter["passed"] = "either";
    // Python 2 unpacks tuples in a parameter list; their brackets only need to balance.
    for (let open = 0; open > 0 || !tokens.accept(closer); ) {
      const last = each.at(-1);
      if (tokens.isKind("name")) each.push({ name: this.name(), passed, default: undefined, annotation: undefined });
      else if (last && tokens.accept("=")) {
        last.default = this.expression();
        defaults.push(last.default);
      } else if (last && tokens.accept(":")) {
        last.annotation = this.expression();
        annotations.push(last.annotation);
      } else if (tokens.accept("(")) open++;
      else if (tokens.accept(")")) open--;
      else if (tokens.accept("*")) passed = "*";
      else if (tokens.accept("**")) passed = "**";
      else if (tokens.accept("/")) for (const parameter of each) parameter.passed = "positional";
      else {
        tokens.expect(",");
        if (passed === "*") passed = "keyword";
      }
    }
    return {
      each: tight(each),
      names: each.map(({ name }) => name),
      defaults: tight(defaults),
      annotations: tight(annotations),
    };
  }

  private primary(): Expression {
    const { tokens } = this;
    const { start } = tokens;
    let value = this.atom();
    for (;;) {
      if (tokens.accept(".")) {
        const attribute = this.name();
        value = { kind: "attribute", start, end: attribute.end, value, attribute };
      } else if (tokens.accept("(")) {
        const args = this.arguments();
        value = { kind: "call", start, end: tokens.previousEnd, callee: value, args };
      } else if (tokens.accept("[")) {
        const index = this.index();
        value = { kind: "subscript", start, end: tokens.previousEnd, value, index };
      } else return value;
    }
  }

  protected arguments(): Argument[] {
    const { tokens } = this;
    const args: Argument[] = [];
    while (!tokens.accept(")")) {
      let keyword = tokens.accept("*") ? "*" : tokens.accept("**") ? "**" : undefined;
      let value = this.expression();
      if (value.kind === "name" && tokens.accept("=")) [keyword, value] = [value.name, this.expression()];
      args.push({ keyword, value: this.comprehension([value], value.start) ?? value });
      if (!tokens.is(")")) tokens.expect(",");
    }
    return tight(args);
  }

  /** What follows a `[` up to its `]`: a subscript, or the type parameters of a definition. */
  protected index(): Expression {
    const { tokens } = this;
    const { start } = tokens;
    const items: Expression[] = [];
    while (!tokens.is("]")) {
      const bounds = [this.startsExpression ? this.expression() : undefined];
      while (tokens.accept(":") || tokens.accept("=")) {
        bounds.push(this.startsExpression ? this.expression() : undefined);
      }
      items.push((bounds.length === 1 && bounds[0]) || { kind: "slice", start, end: tokens.previousEnd, bounds });
      if (!tokens.is("]")) tokens.expect(",");
    }
    tokens.advance();
    return (items.length === 1 && items[0]) || { kind: "tuple", start, end: tokens.previousEnd, items };
  }

  protected field(span: Span): Expression | undefined {
    return parseExpression(this.tokens.bytes, span, this.nesting);
  }
}

/** Parses the expression that a span starts with: a replacement field, or a quoted annotation. */
export function parseExpression(bytes: Buffer, span: Span, nesting = 0): Expression | undefined {
  try {
    return new ExpressionParser(new Tokens(bytes, span.start, span.end, 1), nesting).list();
  } catch (error) {
    if (error === SYNTAX_ERROR) return undefined;
    throw error;
  }
}
