import type { Expression, StringLiteral } from "../../python/parser/syntax.js";
import { argumentOf } from "../../python/parser/walk.js";
import type { Span } from "../../python/source.js";
import { Code, type Place } from "../values/code.js";
import type { CodeBase } from "../values/code-base.js";
import { outermostComposition, ownNameOf } from "../values/compose.js";
import { HOLE } from "../values/composed-text.js";
import { Flow } from "../values/flow.js";
import { PlaceSet } from "../values/place-set.js";
import { WordSearch } from "../word-search.js";
import { readCode } from "./code-in-strings.js";
import { isAccountedFor } from "./comparisons.js";
import { Echoes } from "./echoes.js";
import { NameLandmarks, type StringRole } from "./landmarks.js";
import { LoadedSettings } from "./loaded-settings.js";
import { Loggers } from "./loggers.js";
import { isTestFile } from "./name-strength.js";
import { namesInText } from "./names-in-text.js";
import { readOwnName } from "./own-names.js";
import { Positions } from "./positions.js";
import { withSiblings } from "./siblings.js";
import { type Composed, isPosition, type StringCode, type StringEnding, type StringName } from "./string-name.js";
import { importingOffsets, ownNameOffsets, plainCallAt, prefixOffsets, wordsInProse } from "./string-offsets.js";
import { Twins } from "./twins.js";
import { readWholeName } from "./whole-names.js";

/** Which strings are wanted. No other is looked at, and no other file is parsed for it. */
export interface Wanted {
  /** A wanted name has one of these among its components. */
  words: ReadonlySet<string>;
  /** The last components of packages whose members may be named by a prefix. */
  packages?: Iterable<string>;
  /** The files in which names built on `__name__` and `__package__` are wanted. */
  ownNamesIn?: (file: string) => boolean;
  /** Every call that imports by name is wanted. */
  importingCalls?: boolean;
  /** In place of all that: the offsets in each file of strings whose names reach nothing. */
  offsetsIn?: (file: string) => number[];
}

/** What the strings and comments of one piece of Python hold. */
export interface FoundStrings {
  names: StringName[];
  code: StringCode[];
  /** Prose, which the finder of documents reads. */
  docstrings: StringLiteral[];
  comments: Span[];
  /** Calls that import a name of which nothing is known. */
  computed: Span[];
  /** Names from anywhere that come to one of its calls of `__import__`, which returns the top package. */
  loaded: StringName[];
}

/** Beyond this many parsed files, one in which nothing was found is let go. */
const MOST_KEPT = 300;
/** Where more files than this import by name, the note on them is long whatever a closer look would take off it. */
const MOST_CALLERS_READ = 20;

/** Finds the names in a project's Python strings, each on the evidence of where its value goes. */
export class StringFinder {
  readonly flow: Flow<StringRole>;
  readonly loggers: Loggers;
  readonly settings: LoadedSettings;
  private readonly words: WordSearch;
  private readonly packages: WordSearch;
  private readonly echoes = new Echoes();
  private readonly twins = new Twins();
  private readonly found = new Map<Code | string, FoundStrings>();
  private readonly done = new PlaceSet();
  /** The known positions to which a name has been followed. */
  private readonly reached = new PlaceSet();
  private isSearched = false;

  constructor(
    private readonly base: CodeBase,
    private readonly wanted: Wanted,
  ) {
    const positions = new Positions(base.resolver.project.settings);
    this.flow = new Flow(base, (meanings) => new NameLandmarks(positions, meanings));
    this.loggers = new Loggers(this.flow);
    this.settings = new LoadedSettings(this.flow);
    this.words = new WordSearch(wanted.words);
    this.packages = new WordSearch(wanted.packages ?? []);
  }

  /** Undefined if there is nothing. One file's strings may lead into another, so the first question searches them all. */
  inFile(file: string): FoundStrings | undefined {
    this.searchProject();
    return this.found.get(file);
  }

  /** For code that is not one of the project's files. */
  inCode(code: Code): FoundStrings {
    this.searchProject();
    this.search(code.facts, () => code);
    const found = this.foundIn(code);
    this.found.delete(code.host ? code : code.file);
    return this.settled(found);
  }

  private searchProject(): void {
    if (this.isSearched) return;
    this.isSearched = true;
    const { base } = this;
    const { sources } = base.resolver.project;
    for (const file of base.files) {
      this.search(sources.get(file), () => base.codeOf(file));
      if (base.size > MOST_KEPT && !this.found.get(file)?.names.length) base.release(file);
    }
    const callers = (this.wanted.importingCalls ? base.files : [])
      .map((file) => ({ file, offsets: importingOffsets(sources.get(file)) }))
      .filter(({ offsets }) => offsets.length > 0);
    for (const { file, offsets } of callers) {
      const isPlenty = callers.length > MOST_CALLERS_READ && !base.isParsed(file);
      this.searchCalls(file, isPlenty ? offsets.filter((offset) => !this.takePlainCall(file, offset)) : offsets);
    }
    for (const found of this.found.values()) this.settled(found);
  }

  private search(facts: Code["facts"], codeOf: () => Code): void {
    const chosen = this.wanted.offsetsIn?.(facts.path);
    const { strings, comments } = chosen ? { strings: chosen, comments: [] } : wordsInProse(facts, this.words);
    const ownNames = this.wanted.ownNamesIn?.(facts.path) ? ownNameOffsets(facts) : [];
    const offsets = [...strings, ...prefixOffsets(facts, this.packages), ...ownNames];
    if (comments.length > 0) this.foundIn(codeOf()).comments = comments;
    for (const offset of offsets.sort((a, b) => a - b)) {
      const code = codeOf();
      const node = code.expressionAt(offset);
      if (node && (node.kind === "string" || ownNameOf(code, node) !== undefined)) this.read({ code, node });
    }
  }

  /** Most calls need no parse to be listed or passed over. False for any other. */
  private takePlainCall(file: string, offset: number): boolean {
    const call = plainCallAt(this.base.bytesOf(file), offset);
    if (call && call !== "spelled") this.foundIn(this.base.codeOf(file)).computed.push(call);
    return call !== undefined;
  }

  /** Most such calls are in files that nothing else concerns, so only the statements around them are parsed. */
  private searchCalls(file: string, offsets: number[]): void {
    const { base, flow } = this;
    const facts = base.resolver.project.sources.get(file);
    if (offsets.length === 0) return;
    const code = base.isParsed(file)
      ? base.codeOf(file)
      : new Code(base.resolver, facts, base.resolver.importerOf(file), undefined, { offsets });
    for (const offset of offsets.sort((a, b) => a - b)) {
      const callee = code.expressionAt(offset);
      const call = callee && code.parentOf(callee);
      const node =
        call?.kind === "call" && call.callee === callee ? (argumentOf(call, 0) ?? call.args[0]?.value) : undefined;
      if (!node || call?.kind !== "call" || this.reached.has({ code, node })) continue;
      const isImport = flow
        .from({ code, node }, { isLoose: false })
        .some((ending) => isPosition(ending, "import", "dunder-import"));
      const { text } = flow.composer.textOf(code, node);
      if (isImport && text[0] !== HOLE) this.read({ code, node });
      const isRelative = text[0] === "." && !this.found.get(file)?.names.some((name) => name.node.start === node.start);
      if (isImport && (text[0] === HOLE || isRelative) && !isAccountedFor(flow.meanings, { code, node }))
        this.foundIn(code).computed.push(call);
    }
  }

  private read(start: Place): void {
    const pending = [start];
    for (const { code, node: inner } of pending) {
      const node = outermostComposition(code, inner);
      if (!this.done.isFirst({ code, node })) continue;
      if (isDocstring(code, node)) this.foundIn(code).docstrings.push(node);
      else if (ownNameOf(code, node) !== undefined)
        this.keep(code, [readOwnName(this.flow, { code, node }) ?? []].flat());
      else pending.push(...this.readString({ code, node, text: this.flow.composer.textOf(code, node) }));
    }
  }

  /** Returns the expressions that it leads to. */
  private readString(string: Composed): Place[] {
    const { flow } = this;
    const { code } = string;
    const whole = readWholeName(flow, string, this.wanted.offsetsIn !== undefined);
    let endings: StringEnding[] | undefined = whole?.endings;
    const endingsOf = () => {
      endings ??= flow.from(string, { isLoose: false });
      return endings;
    };
    const held = whole ? undefined : readCode(string, endingsOf);
    if (held) this.foundIn(code).code.push(held);
    const isWanted = (name: string) => name.split(".").some((part) => this.wanted.words.has(part));
    const names = whole?.names ?? (held ? [] : namesInText(flow.meanings, string, isWanted, endingsOf));
    this.keep(code, names);
    for (const { kind, at } of names.some(({ awaitsTwin }) => !awaitsTwin) ? (endings ?? []) : [])
      if (kind === "position") this.reached.isFirst(at);
    for (const name of names) {
      this.echoes.addName(name);
      this.twins.add(name, endings ?? []);
    }
    const isLabel = () => endings?.some((ending) => isPosition(ending, "label"));
    const follows = held !== undefined || names.some(({ evidence }) => evidence === "certain");
    if (!follows && !code.host && (!isTestFile(code.file) || isLabel())) this.echoes.add(string);
    return whole?.leads ?? [];
  }

  private keep(code: Code, names: readonly StringName[]): void {
    for (const name of names) {
      this.foundIn(code).names.push(name);
      if (name.role === "dunder-import" && name.use && name.use.node !== name.node)
        this.foundIn(name.use.code).loaded.push(name);
    }
  }

  private foundIn(code: Code): FoundStrings {
    const key = code.host ? code : code.file;
    const found = this.found.get(key) ?? {
      names: [],
      code: [],
      docstrings: [],
      comments: [],
      computed: [],
      loaded: [],
    };
    this.found.set(key, found);
    return found;
  }

  /** What a string that stays explains is no reference. That is known only when all of them are. */
  private settled(found: FoundStrings): FoundStrings {
    const { twins, echoes } = this;
    found.names = withSiblings(
      found.names.flatMap((name) => twins.settle(name)).flatMap((name) => echoes.settle(name)),
    );
    return found;
  }
}

/** A string that stands alone, or holds a doctest. */
function isDocstring(code: Code, node: Expression): node is StringLiteral {
  if (node.kind !== "string") return false;
  const parent = code.parentOf(node);
  if (parent?.kind === "expression" && parent.keyword === "") return true;
  return node.parts[0]?.quote.length === 3 && /^[ \t]*>>> /m.test(code.text(node));
}
