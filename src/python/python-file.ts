import { causeOf, isPkgtreeError } from "../errors.js";
import { LF, wordOffsets } from "./bytes.js";
import { TOP_LEVEL } from "./lexer/import-context.js";
import { describeImport, type ImportStatement } from "./lexer/import-statement.js";
import { findImports, type LexedImports } from "./lexer/lexer.js";
import type { SkimmedFacts } from "./lexer/packed-facts.js";
import { firstSysPathMention, mayEditPackagePath, mentionsSysOrSite } from "./lexer/path-mentions.js";
import { firstPastedSpace } from "./lexer/tokens.js";
import { everyStatement, parse, statementsOf } from "./parser/parser.js";
import type { Statement } from "./parser/syntax.js";
import { type PublicNames, readTopLevel, type TopLevel, type TopLevelBinding } from "./scopes/top-level.js";
import { Source } from "./source.js";

const MAIN_GUARD = /^if[\s(]+(?:__name__\s*==\s*u?["']__main__["']|u?["']__main__["']\s*==\s*__name__)/m;

const FEW_WORDS = 12;

export interface SourceReader {
  read(path: string): Source;
  /** False while a whole project is being skimmed. */
  keepsBytes?: boolean;
  /** The source in borrowed memory, which holds until another file is lexed. Undefined if it should be kept. */
  glance?(path: string): Source | undefined;
  /** What another thread has found already. */
  skimmed?(path: string): SkimmedFacts | undefined;
}

/** The facts about one file, each worked out when first asked for. */
export class PythonFile {
  /** Why the file could not be read or parsed. Its facts are then incomplete. */
  problem: string | undefined;
  private loaded: Source | undefined;
  private lexed: LexedImports | undefined;
  private parsed: Statement[] | undefined;
  private names: TopLevel | undefined;
  private byWord: Map<string, TopLevel> | undefined;
  private parses = 0;
  private firstSysPath: number | undefined;
  private keepsPackagePath = false;
  private stars: ImportStatement[] | undefined;
  private guarded: boolean | undefined;

  constructor(
    readonly path: string,
    private readonly reader: SourceReader,
  ) {}

  get source(): Source {
    this.loaded ??= this.orElse(() => this.reader.read(this.path)) ?? Source.fromText("");
    return this.loaded;
  }

  get imports(): ImportStatement[] {
    return this.lex().statements;
  }

  get starImports(): ImportStatement[] {
    this.stars ??= this.imports.filter(({ names }) => names[0]?.name === "*");
    return this.stars;
  }

  /** The line of a syntax error that may hide imports. */
  get damagedLine(): number | undefined {
    const damage = this.lex().damage ?? firstPastedSpace(this.source.bytes);
    return damage === undefined ? undefined : this.source.lineOf(damage);
  }

  /** No edit of `sys.path` holds before this offset. For most files it is infinite, and they need no parse. */
  get sysPathEditsFrom(): number {
    // One lookup passes several files whose imports it has no other use for.
    if (this.firstSysPath === undefined && this.reader.keepsBytes && !mentionsSysOrSite(this.source)) {
      this.firstSysPath = Number.POSITIVE_INFINITY;
    }
    if (this.firstSysPath === undefined && !this.takeSkimmed()) this.lex();
    return this.firstSysPath as number;
  }

  get mayEditPackagePath(): boolean {
    if (this.firstSysPath === undefined) this.takeSkimmed();
    this.keepsPackagePath ||= !mayEditPackagePath(this.source);
    return !this.keepsPackagePath;
  }

  /** For a reader that looks into few functions: the body of each is parsed only when it does. */
  readLazily<Result>(read: (syntax: Statement[]) => Result): Result | undefined {
    return this.orElse(() => read(this.parsed ?? parse(this.source, { imports: this.imports, lazyDefinitions: true })));
  }

  get syntax(): Statement[] {
    // Whoever holds an import may count on finding it in the tree, even if nothing else could be parsed.
    this.parsed ??=
      this.orElse(() => parse(this.source, { imports: this.imports })) ??
      this.imports.map((statement) => ({ kind: "import", start: statement.start, end: statement.end, statement }));
    return this.parsed;
  }

  /** The statements that hold one of the offsets, and perhaps no others. */
  syntaxAround(focus: readonly number[]): Statement[] {
    return this.parsed ?? this.orElse(() => parse(this.source, { imports: this.imports, focus })) ?? [];
  }

  /** Parses the top-level statements one at a time, for as long as `visit` accepts them. */
  everyStatement(visit: (statement: Statement) => boolean): boolean {
    return this.orElse(() => everyStatement(this.source, this.imports, visit)) ?? false;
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

  /** The bindings of a name, and then the star imports. */
  bindingsOf(name: string): TopLevelBinding[] {
    const { bindings } = this.topLevelAbout(name);
    return [...(bindings.get(name) ?? []), ...(bindings.get("*") ?? [])];
  }

  get publicNames(): PublicNames | undefined {
    return this.topLevelAbout("__all__").all;
  }

  /** Right about one word and the star imports. The first few words cost only the statements that hold them. */
  private topLevelAbout(word: string): TopLevel {
    const known = this.names ?? this.byWord?.get(word);
    if (known) return known;
    this.byWord ??= new Map();
    if (this.parsed || /[^ -~]/.test(word)) return this.topLevel;
    const { source, imports } = this;
    const focus = [...wordOffsets(source.bytes, word), ...this.starImports.map(({ start }) => start)].sort(
      (a, b) => a - b,
    );
    const plain = this.plainImportsAt(focus);
    if (!plain && this.parses++ >= FEW_WORDS) return this.topLevel;
    const statements = () => plain ?? statementsOf(source, { imports, outline: true, focus });
    const found = this.orElse(() => readTopLevel(source, statements())) ?? this.topLevel;
    this.byWord.set(word, found);
    return found;
  }

  /** The statements at some offsets, if all are imports that start a line of the top level, as in most `__init__` files. */
  private plainImportsAt(offsets: readonly number[]): Statement[] | undefined {
    const { imports, source } = this;
    const found: Statement[] = [];
    let index = 0;
    for (const offset of offsets) {
      while (index < imports.length && (imports[index] as ImportStatement).end <= offset) index++;
      const statement = imports[index];
      if (!statement || statement.start > offset) return undefined;
      const { start, end, context } = statement;
      if (context !== TOP_LEVEL || (start > 0 && source.bytes[start - 1] !== LF)) return undefined;
      if (found.at(-1)?.start !== start) found.push({ kind: "import", start, end, statement });
    }
    return found;
  }

  /** False when the file certainly does not bind a name as it loads: a test far cheaper than parsing. */
  mayBind(name: string): boolean {
    if (this.starImports.length > 0 || /[^ -~]/.test(name)) return true;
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

  /** Lets go of the imports too, unless other facts point into them. They are lexed again if asked for. */
  forget(): void {
    if (this.loaded || this.names || this.byWord) return;
    this.lexed = undefined;
    this.stars = undefined;
  }

  private takeSkimmed(): SkimmedFacts | undefined {
    const skimmed = this.reader.skimmed?.(this.path);
    if (skimmed) {
      this.firstSysPath = skimmed.sysPathEditsFrom;
      this.keepsPackagePath ||= skimmed.keepsPackagePath;
    }
    return skimmed;
  }

  private lex(): LexedImports {
    const skimmed = this.lexed ? undefined : this.takeSkimmed();
    if (skimmed) this.lexed = { statements: skimmed.statements, damage: undefined };
    if (this.lexed) return this.lexed;
    const source = this.loaded ?? this.orElse(() => this.reader.glance?.(this.path)) ?? this.source;
    const { bytes, encoding } = source;
    this.lexed = this.orElse(() => findImports(bytes)) ?? { statements: [], damage: undefined };
    this.firstSysPath = firstSysPathMention(source, this.lexed.statements);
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
