import { tight } from "../budget.js";
import * as B from "../bytes.js";
import { type ImportStatement, importAt } from "../lexer/import-statement.js";
import { SYNTAX_ERROR, Tokens } from "../lexer/tokens.js";
import { ExpressionParser } from "./expressions.js";
import type { Statement } from "./syntax.js";
import { typeParametersIn } from "./walk.js";

const SIMPLE_KEYWORDS = new Set("return raise assert del pass break continue".split(" "));
const ASSIGNMENTS = new Set("= += -= *= /= //= %= **= @= &= |= ^= <<= >>=".split(" "));

/** Parses the statements that have no block. */
export class SimpleStatementParser extends ExpressionParser {
  constructor(
    protected readonly bytes: Buffer,
    private readonly imports: readonly ImportStatement[],
  ) {
    super(new Tokens(bytes));
  }

  /** Runs a parse from the start of a statement, and goes back there if it fails. */
  protected attempt<Result>(parse: () => Result): Result | undefined {
    const { start } = this.tokens;
    try {
      return parse();
    } catch (error) {
      if (error !== SYNTAX_ERROR) throw error;
      this.nesting = 0;
      this.tokens.seek(start);
      return undefined;
    }
  }

  protected simpleStatements(): Statement[] {
    const statements = [this.simpleStatement()];
    while (this.tokens.accept(";") && !this.tokens.atLineEnd) statements.push(this.simpleStatement());
    if (!this.tokens.atLineEnd) throw SYNTAX_ERROR;
    return statements;
  }

  private simpleStatement(): Statement {
    const { tokens } = this;
    const { start } = tokens;
    const imported = this.importStatement();
    if (imported) return imported;
    const word = tokens.isKind("string") ? "" : tokens.value;
    const next = this.bytes[B.skipBlanks(this.bytes, tokens.end)];
    const precedesOperand = B.isNameByte(next) || next === B.QUOTE || next === B.DOUBLE_QUOTE;
    if (word === "global" || (word === "nonlocal" && precedesOperand)) {
      tokens.advance();
      const names = [this.name()];
      while (tokens.accept(",")) names.push(this.name());
      return { kind: word, start, end: tokens.previousEnd, names };
    }
    const isPython2Statement =
      (word === "print" || word === "exec") && (precedesOperand || "`>{~".includes(String.fromCharCode(next ?? 0)));
    if (SIMPLE_KEYWORDS.has(word) || word === "@" || isPython2Statement) return this.keywordStatement(start, word);
    if (word === "print") return this.attempt(() => this.assignment(start)) ?? this.keywordStatement(start, word);
    return (word === "type" && precedesOperand && this.attempt(() => this.typeAlias(start))) || this.assignment(start);
  }

  private keywordStatement(start: number, keyword: string): Statement {
    const { tokens } = this;
    tokens.advance();
    tokens.accept(">>");
    const values = this.startsExpression ? [this.list()] : [];
    if (tokens.accept("from")) values.push(this.list());
    return { kind: "expression", start, end: tokens.previousEnd, keyword, values };
  }

  protected importStatement(): Statement | undefined {
    const { value, start } = this.tokens;
    const mayImport = value === "import" || value === "from" || value === "cimport" || value === "lazy";
    const statement = mayImport ? importAt(this.imports, start) : undefined;
    if (!statement) return undefined;
    this.tokens.seek(statement.end);
    return { kind: "import", start: statement.start, end: statement.end, statement };
  }

  private typeAlias(start: number): Statement {
    this.tokens.advance();
    const targets = [this.name()];
    const annotation = this.tokens.accept("[") ? this.index() : undefined;
    this.tokens.expect("=");
    const value = this.list();
    return {
      kind: "assign",
      start,
      end: this.tokens.previousEnd,
      targets,
      operator: "=",
      value,
      annotation,
      typeParameters: annotation && typeParametersIn(annotation),
    };
  }

  private assignment(start: number): Statement {
    const { tokens } = this;
    const targets = [this.list()];
    const annotation = tokens.accept(":") ? this.expression() : undefined;
    let operator = "=";
    while (tokens.isKind("operator") && ASSIGNMENTS.has(tokens.value)) {
      operator = tokens.value;
      tokens.advance();
      targets.push(this.list());
    }
    const end = tokens.previousEnd;
    if (targets.length === 1 && !annotation) return { kind: "expression", start, end, keyword: "", values: targets };
    const value = targets.length > 1 ? targets.pop() : undefined;
    return { kind: "assign", start, end, targets: tight(targets), operator, value, annotation };
  }
}
