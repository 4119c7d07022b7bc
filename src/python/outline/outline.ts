import { skipBlanks } from "../bytes.js";
import type { ImportedName, ImportStatement } from "../lexer/import-statement.js";
import { topName } from "../names.js";
import type { Call, Expression, Name, Statement, StringLiteral } from "../parser/syntax.js";
import { chainOf, dottedNameOf, expressionsOf, forEachExpression, forEachStatement } from "../parser/walk.js";
import type { PythonFile } from "../python-file.js";
import { analyzeScopes, lookUp, type Scope, type Scopes, type Use, type Variable } from "../scopes/scopes.js";
import type { Source, Span } from "../source.js";
import { type Block, blocksOf, isBareString, isTypeChecking } from "./blocks.js";
import { doctestChains, quotedTypesIn, typesTakenBy } from "./hidden-uses.js";

/** A use, with when Python looks it up. Only a type checker looks up a `type`. */
export interface TimedUse extends Use {
  head: Name;
  when: "load" | "call" | "type" | "doctest";
  block: Block;
  /** The annotation or the docstring that holds it. */
  within?: Span | undefined;
}

/** A place that binds or declares a variable of the module other than by an import. */
export interface Site {
  name: Name;
  block: Block;
  /** The function or class in which it stands, under `global`. */
  owner: Statement | undefined;
  statement: Statement;
}

export interface Imported {
  statement: ImportStatement;
  name: ImportedName;
}

export function boundName({ name, alias }: Pick<ImportedName, "name" | "alias">): string {
  return alias ?? topName(name);
}

/** Whether a use reaches a variable of the module, a name that a star brings, or a built-in. */
export function isGlobal({ variable }: Use): boolean {
  return !variable?.scope.parent;
}

export function holds(outer: Span, offset: number): boolean {
  return outer.start <= offset && offset < outer.end;
}

const outlines = new WeakMap<PythonFile, Outline>();

export function outlineOf(facts: PythonFile): Outline {
  const outline = outlines.get(facts) ?? new Outline(facts);
  outlines.set(facts, outline);
  return outline;
}

/** A module as its top-level blocks, with the names that each binds and uses. */
export class Outline {
  readonly source: Source;
  readonly syntax: readonly Statement[];
  readonly blocks: Block[];
  readonly scopes: Scopes;
  readonly futures: string[];
  /** In source order. */
  readonly uses: TimedUse[];
  readonly calls: Call[] = [];
  private readonly sites = new Map<string, Site[]>();
  private readonly usesByName = new Map<string, TimedUse[]>();
  private readonly usesByBlock = new Map<Block, TimedUse[]>();
  private readonly bound = new Map<Block, Set<string>>();
  private readonly byHead = new Map<Name | undefined, TimedUse>();

  private byStart: Map<number, TimedUse> | undefined;

  constructor(readonly facts: PythonFile) {
    const { source, syntax, imports } = facts;
    [this.source, this.syntax] = [source, syntax];
    this.blocks = blocksOf(source, syntax);
    this.futures = imports.flatMap(({ from, names }) =>
      from?.module === "__future__" ? names.map(({ name }) => name) : [],
    );
    this.scopes = analyzeScopes(syntax, { boundNames: (_, name) => (name.name === "*" ? [] : [boundName(name)]) });
    for (const use of this.scopes.uses) this.add(use, use.scope.deferred ? "call" : "load");
    const quoted = new Set<StringLiteral>();
    forEachStatement(syntax, (statement, owner) => {
      this.readExpressions(statement, owner, quoted);
      this.readAnnotations(statement, owner, quoted);
    });
    this.uses = [...this.byHead.values()].sort((a, b) => a.head.start - b.head.start);
    for (const use of this.uses) {
      if (use.block.statements.some((clause) => isTypeChecking(clause) && isInBody(clause.body, use.head)))
        use.when = "type";
      file(this.usesByName, use.head.name, use);
      file(this.usesByBlock, use.block, use);
    }
    for (const [name, { bindings }] of this.scopes.module.variables)
      for (const { imported, scope } of bindings) if (imported && !scope.parent) this.bind(name, imported.name.start);
  }

  blockAt(offset: number): Block {
    let [low, high] = [0, this.blocks.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.blocks[middle] as Block).start <= offset) low = middle;
      else high = middle;
    }
    return this.blocks[low] as Block;
  }

  variable(name: string): Variable | undefined {
    return this.scopes.module.variables.get(name);
  }

  /** The names that a block binds as the module loads. */
  namesBoundBy(block: Block): string[] {
    return [...(this.bound.get(block) ?? [])];
  }

  blocksBinding(name: string): Block[] {
    return this.blocks.filter((block) => this.bound.get(block)?.has(name));
  }

  sitesOf(name: string): readonly Site[] {
    return this.sites.get(name) ?? [];
  }

  /** In any scope. */
  usesNamed(name: string): readonly TimedUse[] {
    return this.usesByName.get(name) ?? [];
  }

  globalUsesOf(name: string): TimedUse[] {
    return this.usesNamed(name).filter(isGlobal);
  }

  usesIn(block: Block): readonly TimedUse[] {
    return this.usesByBlock.get(block) ?? [];
  }

  /** The use that an expression is, if it is a dotted name. */
  asUse(expression: Expression | undefined): TimedUse | undefined {
    return expression && this.byHead.get(chainOf(expression)?.[0]);
  }

  startingAt(offset: number): TimedUse | undefined {
    this.byStart ??= new Map(this.uses.map((use) => [use.head.start, use]));
    return this.byStart.get(offset);
  }

  /** The first character after a use, which tells a call or a subscript. */
  after({ chain }: Use): string {
    return String.fromCharCode(this.source.bytes[skipBlanks(this.source.bytes, (chain.at(-1) as Name).end)] ?? 0);
  }

  /** The imports that a use leans on. Of `import a.b` and `import a.c`, a use of `a.b.go` needs the first alone. */
  importsBehind({ variable, chain }: Use): Imported[] {
    const all = variable?.bindings.flatMap(({ imported }) => imported ?? []) ?? [];
    const isPlain = ({ statement, name }: Imported) => !statement.from && !name.alias;
    if (all.length < 2 || chain.length < 2 || !all.every(isPlain)) return all;
    const written = `${chain.map(({ name }) => name).join(".")}.`;
    const spelling = all.filter(({ name }) => written.startsWith(`${name.name}.`));
    const longest = Math.max(...spelling.map(({ name }) => name.name.length));
    return spelling.length > 0 ? spelling.filter(({ name }) => name.name.length === longest) : all;
  }

  private add(use: Use, when: TimedUse["when"], within?: Span): void {
    const head = use.chain[0] as Name;
    this.byHead.set(head, { ...use, head, when, within, block: this.blockAt(head.start) });
  }

  private addHidden(chain: Name[], scope: Scope, when: TimedUse["when"], within: Span): void {
    const variable = lookUp((chain[0] as Name).name, scope, (chain[0] as Name).start);
    this.add({ chain, scope, variable, stores: false }, when, within);
  }

  private bind(name: string, offset: number): void {
    const block = this.blockAt(offset);
    this.bound.set(block, (this.bound.get(block) ?? new Set<string>()).add(name));
  }

  private addSite(name: Name, statement: Statement, owner: Statement | undefined): void {
    const isDeclared = () => {
      const bindings = this.variable(name.name)?.bindings ?? [];
      return statement.kind === "global" || bindings.some(({ scope }) => scope.parent && scope.start === owner?.start);
    };
    if (owner && !isDeclared()) return;
    file(this.sites, name.name, { name, owner, statement, block: this.blockAt(name.start) });
    if (!owner) this.bind(name.name, name.start);
  }

  private readExpressions(statement: Statement, owner: Statement | undefined, quoted: Set<StringLiteral>): void {
    if (statement.kind === "def" || statement.kind === "class") this.addSite(statement.name, statement, owner);
    if (statement.kind === "global" && owner) for (const name of statement.names) this.addSite(name, statement, owner);
    const [text] = statement.kind === "expression" && isBareString(statement) ? statement.values : [];
    if (text?.kind === "string")
      for (const chain of doctestChains(this.source, text)) this.addHidden(chain, this.scopes.module, "doctest", text);
    const looped = new Set<Expression>();
    forEachExpression(expressionsOf(statement), (node) => {
      if (node.kind === "call") this.calls.push(node);
      if (node.kind === "comprehension")
        for (const { target } of node.clauses) forEachExpression([target], (each) => looped.add(each));
      // A name that is no use is a target, and `count += 1` is both.
      const isTarget = (name: Name) =>
        !this.byHead.has(name) || (statement.kind === "assign" && statement.targets.includes(name));
      if (node.kind === "name" && !looped.has(node) && isTarget(node)) this.addSite(node, statement, owner);
      for (const type of typesTakenBy(node)) this.addQuoted(type, owner, quoted);
    });
  }

  private readAnnotations(statement: Statement, owner: Statement | undefined, quoted: Set<StringLiteral>): void {
    const isAssignment = statement.kind === "assign";
    if (statement.kind === "class") for (const base of statement.bases) this.addQuoted(base, owner, quoted);
    if (
      isAssignment &&
      statement.value &&
      statement.annotation &&
      dottedNameOf(statement.annotation)?.endsWith("TypeAlias")
    )
      this.addQuoted(statement.value, owner, quoted);
    const annotations =
      statement.kind === "def"
        ? statement.parameters.annotations
        : isAssignment && statement.annotation
          ? [statement.annotation]
          : [];
    // `singledispatch` reads the annotation as it registers a function.
    const isRead =
      statement.kind === "def" && statement.decorators.some((each) => dottedNameOf(each)?.endsWith(".register"));
    const isLazy =
      this.futures.includes("annotations") ||
      this.facts.path.endsWith(".pyi") ||
      (isAssignment && owner?.kind === "def");
    for (const annotation of isRead ? [] : annotations) {
      forEachExpression([annotation], (node) => {
        const use = node.kind === "name" ? this.byHead.get(node) : undefined;
        if (use) Object.assign(use, { within: annotation, when: isLazy ? "type" : use.when });
      });
      this.addQuoted(annotation, owner, quoted);
    }
  }

  private addQuoted(type: Expression, owner: Statement | undefined, seen: Set<StringLiteral>): void {
    const heads = new Set<Name | undefined>();
    forEachExpression(quotedTypesIn(this.source, type, seen), (node) => {
      const chain = chainOf(node);
      if (!chain || heads.has(chain[0])) return;
      heads.add(chain[0]);
      const inner = owner && this.scopes.uses.find(({ scope }) => scope.start === owner.start)?.scope;
      this.addHidden(chain, inner ?? this.scopes.module, "type", type);
    });
  }
}

function isInBody(body: readonly Statement[], { start }: Span): boolean {
  return body.some((statement) => holds(statement, start));
}

function file<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}
