import { causeOf, isPkgtreeError } from "../errors.js";
import { describeImport, type ImportStatement } from "./import-statement.js";
import { findImports, type LexedImports } from "./lexer.js";
import { parse, statementsOf } from "./parser.js";
import { Source } from "./source.js";
import type { Statement } from "./syntax.js";
import { readTopLevel, type TopLevel } from "./top-level.js";

const MAIN_GUARD = /^if[\s(]+(?:__name__\s*==\s*u?["']__main__["']|u?["']__main__["']\s*==\s*__name__)/m;

/** The facts about one file, each worked out when first asked for. */
export class PythonFile {
  /** Why the file could not be read or parsed. Its facts are then incomplete. */
  problem: string | undefined;
  private loaded: Source | undefined;
  private lexed: LexedImports | undefined;
  private parsed: Statement[] | undefined;
  private names: TopLevel | undefined;
  private hasStar: boolean | undefined;
  private guarded: boolean | undefined;

  constructor(
    readonly path: string,
    private readonly read: (path: string) => Source,
  ) {}

  get source(): Source {
    this.loaded ??= this.orElse(() => this.read(this.path)) ?? Source.fromText("");
    return this.loaded;
  }

  get imports(): ImportStatement[] {
    return this.lex().statements;
  }

  /** The line of a syntax error that may hide imports. */
  get damagedLine(): number | undefined {
    const { damage } = this.lex();
    return damage === undefined ? undefined : this.source.lineOf(damage);
  }

  get syntax(): Statement[] {
    // Whoever holds an import may count on finding it in the tree, even if nothing else could be parsed.
    this.parsed ??=
      this.orElse(() => parse(this.source, { imports: this.imports })) ??
      this.imports.map((statement) => ({ kind: "import", start: statement.start, end: statement.end, statement }));
    return this.parsed;
  }

  /** The statements that run as the module loads. Function and class bodies may be left out. */
  get outline(): Statement[] {
    return this.parsed ?? this.orElse(() => parse(this.source, { imports: this.imports, outline: true })) ?? [];
  }

  get topLevel(): TopLevel {
    const outline = () => this.parsed ?? statementsOf(this.source, { imports: this.imports, outline: true });
    this.names ??= this.orElse(() => readTopLevel(this.source, outline())) ?? readTopLevel(this.source, []);
    return this.names;
  }

  /** False when the file certainly does not bind a name as it loads: a test far cheaper than parsing. */
  mayBind(name: string): boolean {
    this.hasStar ??= this.imports.some(({ names }) => names[0]?.name === "*");
    if (this.hasStar || /[^ -~]/.test(name)) return true;
    if (!this.names) return this.source.bytes.includes(name);
    return this.names.bindings.has(name) || (this.names.all?.names.has(name) ?? false);
  }

  get hasMainGuard(): boolean {
    this.guarded ??= this.source.bytes.includes("__main__") && MAIN_GUARD.test(this.source.text);
    return this.guarded;
  }

  get hasShebang(): boolean {
    return this.source.bytes[0] === 35 && this.source.bytes[1] === 33;
  }

  /** Lets go of the bytes and the syntax tree, so that a whole project never sits in memory. The facts stay. */
  release(): void {
    this.loaded = undefined;
    this.parsed = undefined;
  }

  /** Lets go of the syntax tree alone. A migration keeps the bytes, since its edits count in them. */
  releaseSyntax(): void {
    this.parsed = undefined;
  }

  private lex(): LexedImports {
    if (this.lexed) return this.lexed;
    const { bytes, encoding } = this.source;
    this.lexed = this.orElse(() => findImports(bytes)) ?? { statements: [], damage: undefined };
    const unclear = encoding.guessed && this.lexed.statements.find((each) => /[^ -~]/.test(describeImport(each)));
    if (unclear)
      this.problem ??= `is not UTF-8 and has no coding line, so the import on line ${unclear.line} cannot be read`;
    return this.lexed;
  }

  private orElse<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!isPkgtreeError(error)) throw error;
      this.problem ??= causeOf(error);
      return undefined;
    }
  }
}
