import { badInput } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { tight } from "../budget.js";
import * as B from "../bytes.js";
import type { ImportStatement } from "../lexer/import-statement.js";
import { findImports } from "../lexer/lexer.js";
import { LineSkimmer } from "../lexer/skim.js";
import { SYNTAX_ERROR } from "../lexer/tokens.js";
import { RESERVED } from "../names.js";
import type { Source, Span } from "../source.js";
import { type Definition, deferredDefinition } from "./definition.js";
import { parseExpression } from "./expressions.js";
import { SimpleStatementParser } from "./simple-statements.js";
import type { Compound, Expression, Name, Statement } from "./syntax.js";
import { capturesOf, typeParametersIn } from "./walk.js";

export interface ParseOptions {
  /** The file's imports, if they were lexed already; the tree then holds those very objects. */
  imports?: readonly ImportStatement[];
  /** Skips the bodies of functions and classes, at nearly the lexer's speed. */
  outline?: boolean;
  /** Skips all of each function and class but its name, until the rest is first read. Decorators are no statements. */
  lazyDefinitions?: boolean;
  /** Offsets, in order. Statements that hold none of them are left out, at every level. */
  focus?: readonly number[];
}

type Decorator = Expression | Span;

const UNDECORATED: readonly never[] = [];

const CLAUSES = new Set("if elif else while for try except finally with".split(" "));

/** Parses Python 2, Python 3 or Cython. A line that does not parse costs only itself. */
export function parse(source: Source, options: ParseOptions = {}): Statement[] {
  return [...statementsOf(source, options)];
}

/** The same statements one at a time, for a reader that need not hold them all. */
export function* statementsOf(source: Source, options: ParseOptions): Generator<Statement> {
  const imports = options.imports ?? findImports(source.bytes).statements;
  const parser = new Parser(source.bytes, imports, options);
  for (let line = parser.nextLine(-1, false); line; line = parser.nextLine(-1, false)) yield* line;
}

/** Whether `visit` accepts every statement of the top level. It must keep none, since their tokens count against no limit. */
export function everyStatement(
  source: Source,
  imports: readonly ImportStatement[],
  visit: (statement: Statement) => boolean,
): boolean {
  const parser = new Parser(source.bytes, imports, {});
  for (let line = parser.nextLine(-1, false); line; line = parser.nextLine(-1, false)) {
    if (!line.every(visit)) return false;
    parser.forgetTokens();
  }
  return true;
}

class Parser extends SimpleStatementParser {
  private readonly skimmer: LineSkimmer;
  private readonly lazyDefinitions: boolean;
  private readonly focus: readonly number[] | undefined;
  /** How many offsets of the focus lie behind. */
  private focused = 0;
  private blockDepth = 0;
  /** The decorators since the last other line: parsed, or where they stand if they were skipped. */
  private readonly decorators: Decorator[] = [];

  constructor(
    bytes: Buffer,
    imports: readonly ImportStatement[],
    { outline = false, lazyDefinitions = false, focus }: ParseOptions,
  ) {
    super(bytes, imports);
    this.outline = outline;
    this.lazyDefinitions = lazyDefinitions;
    this.focus = focus;
    this.skimmer = new LineSkimmer(bytes);
  }

  /** Undefined at the end of the block. */
  nextLine(outerIndent: number, holdsCases: boolean): Statement[] | undefined {
    const { tokens, bytes, focus } = this;
    while (tokens.isKind("newline")) tokens.advance();
    if (tokens.isKind("end")) return undefined;
    const indent = B.indentWidth(bytes, B.lineStart(bytes, tokens.start), tokens.start);
    if (indent <= outerIndent) return undefined;
    if (focus) {
      while ((focus[this.focused] as number) < tokens.start) this.focused++;
      const wanted = focus[this.focused];
      if (wanted === undefined) return undefined;
      const end = this.skimmer.blockEnd(tokens.start, indent);
      if (end <= wanted) return this.skipTo(end);
    }
    if (this.lazyDefinitions && tokens.is("@")) return this.skipTo(this.skimmer.blockEnd(tokens.start, indent));
    const line = this.attempt(() => this.line(indent, holdsCases)) ?? [this.unparsed(indent)];
    const [first] = line;
    if (first?.kind === "expression" && first.keyword === "@") this.decorators.push(...first.values);
    else this.takeDecorators();
    return line;
  }

  forgetTokens(): void {
    this.tokens.count = 0;
  }

  private skipTo(offset: number): Statement[] {
    const { tokens } = this;
    if (tokens.is("@")) this.decorators.push({ start: tokens.end, end: offset });
    else this.takeDecorators();
    tokens.seek(offset);
    return [];
  }

  private takeDecorators(): readonly Decorator[] {
    return this.decorators.length === 0 ? UNDECORATED : this.decorators.splice(0);
  }

  private parsed(decorators: readonly Decorator[]): readonly Expression[] {
    if (decorators.length === 0) return UNDECORATED;
    return decorators.flatMap((each) => ("kind" in each ? each : (parseExpression(this.bytes, each) ?? [])));
  }

  private block(outerIndent: number, holdsCases: boolean): Statement[] {
    if (++this.blockDepth > LIMITS.nestedBlocks)
      throw badInput(`has blocks nested more than ${LIMITS.nestedBlocks} deep`);
    const body: Statement[] = [];
    for (let line = this.nextLine(outerIndent, holdsCases); line; line = this.nextLine(outerIndent, holdsCases)) {
      for (const statement of line) body.push(statement);
    }
    this.blockDepth--;
    return tight(body);
  }

  private line(indent: number, holdsCases: boolean): Statement[] {
    const { tokens } = this;
    const { start } = tokens;
    if (tokens.is("async") && B.isNameByte(this.bytes[B.skipBlanks(this.bytes, tokens.end)])) tokens.advance();
    if (tokens.isKind("name")) {
      if (tokens.value === "def" || tokens.value === "class") return [this.definition(start, indent)];
      if (CLAUSES.has(tokens.value) || (holdsCases && tokens.value === "case")) return [this.clause(start, indent)];
      const match = tokens.value === "match" ? this.attempt(() => this.clause(start, indent)) : undefined;
      if (match) return [match];
    }
    return this.simpleStatements();
  }

  private suite(indent: number, holdsCases = false): Statement[] {
    this.tokens.expect(":");
    if (this.tokens.atLineEnd) return this.block(indent, holdsCases);
    if (holdsCases) throw SYNTAX_ERROR;
    return this.simpleStatements();
  }

  private definition(start: number, indent: number): Statement {
    const { tokens } = this;
    const kind = tokens.is("class") ? "class" : "def";
    tokens.advance();
    const name = this.name();
    const decorators = this.takeDecorators();
    const rest = () => this.definitionAfter(kind, start, name, indent, this.parsed(decorators));
    if (!this.outline && !this.lazyDefinitions) return rest();
    const end = this.skimmer.blockEnd(name.end, indent);
    tokens.seek(end);
    if (this.outline) return deferredDefinition(kind, { start, end }, name, undefined);
    return deferredDefinition(kind, { start, end }, name, () => {
      tokens.seek(name.end);
      return this.attempt(rest);
    });
  }

  private definitionAfter(
    kind: Definition["kind"],
    start: number,
    name: Name,
    indent: number,
    decorators: readonly Expression[],
  ): Definition {
    const { tokens } = this;
    const generics = tokens.accept("[") ? [this.index()] : [];
    const typeParameters = generics[0] && typeParametersIn(generics[0]);
    if (kind === "class") {
      const bases = generics.concat(tokens.accept("(") ? this.arguments().map((base) => base.value) : []);
      const body = this.suite(indent);
      return { kind, start, end: body.at(-1)?.end ?? name.end, name, decorators, typeParameters, bases, body };
    }
    tokens.expect("(");
    const parameters = this.parameters(")");
    parameters.annotations.push(...generics);
    if (tokens.accept("->")) parameters.annotations.push(this.expression());
    const body = this.suite(indent);
    return { kind, start, end: body.at(-1)?.end ?? name.end, name, decorators, typeParameters, parameters, body };
  }

  private clause(start: number, indent: number): Compound {
    const { tokens } = this;
    const keyword = tokens.value;
    tokens.advance();
    const values: Expression[] = [];
    let targets: Expression[] = [];
    if (keyword === "for") {
      targets.push(this.list("in"));
      tokens.expect("in");
    } else if (keyword === "case") {
      const pattern = capturesOf(this.list("if"));
      targets = pattern.captures;
      for (const value of pattern.values) values.push(value);
      tokens.accept("if");
    } else if (keyword === "except") tokens.accept("*");
    if (!tokens.is(":")) values.push(this.list());

    // `except Error, error:` binds in Python 2 and names two classes in 3.14; only a variable is lower-case.
    const caught = keyword === "except" && values[0]?.kind === "tuple" ? values[0] : undefined;
    const last = caught?.items.at(-1);
    if (caught?.items.length === 2 && last?.kind === "name" && last.end === caught.end && /^[a-z_]/.test(last.name)) {
      targets.push(caught.items.pop() as Expression);
    }
    const headerEnd = tokens.end;
    const body = this.suite(indent, keyword === "match");
    return {
      kind: "compound",
      start,
      end: body.at(-1)?.end ?? headerEnd,
      keyword,
      values: tight(values),
      targets,
      body,
    };
  }

  /** Salvages the imports, dotted names and strings of a line, and the block under it. */
  private unparsed(indent: number): Compound {
    const { tokens } = this;
    const { start } = tokens;
    const values: Expression[] = [];
    const body: Statement[] = [];
    let afterDot = false;
    do {
      const imported = this.importStatement();
      if (imported) body.push(imported);
      else if (tokens.isKind("string")) values.push(this.string());
      else if (tokens.isKind("name") && !RESERVED.has(tokens.value)) {
        const { previousEnd } = tokens;
        const name = this.name();
        const value = values.at(-1);
        const continues = afterDot && value?.end === previousEnd - 1;
        if (continues)
          values.splice(-1, 1, { kind: "attribute", start: value.start, end: name.end, value, attribute: name });
        else if (!afterDot) values.push(name);
        afterDot = false;
      } else {
        afterDot = tokens.is(".");
        tokens.advance();
      }
    } while (!tokens.atLineEnd);
    const end = tokens.previousEnd;
    for (const statement of this.block(indent, false)) body.push(statement);
    return {
      kind: "compound",
      start,
      end: Math.max(end, body.at(-1)?.end ?? 0),
      keyword: "unparsed",
      values,
      targets: [],
      body,
    };
  }
}
