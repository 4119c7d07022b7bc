import type { Definition } from "../../python/parser/definition.js";
import { stringValue } from "../../python/parser/literal.js";
import type { Expression, Name, Statement } from "../../python/parser/syntax.js";
import { type Operation, type Terms, termsOf } from "../../python/parser/terms.js";
import { childrenOf, expressionsOf } from "../../python/parser/walk.js";
import { PythonFile } from "../../python/python-file.js";
import type { Binding, Use } from "../../python/scopes/scopes.js";
import { Source, type Span } from "../../python/source.js";
import type { Importer } from "../../resolve/importer.js";
import type { ResolvedImport, Resolver } from "../../resolve/resolver.js";
import { type CodeScopes, readScopes } from "../uses/code-scopes.js";
import type { Focus } from "./focus.js";
import { lastFrom } from "./sorted.js";

/** What stands around embedded code. It may provide names that the code does not bind. */
export interface Host {
  binds(name: string): boolean;
  /** The line of the file on which a line of the code stands. */
  lineOf?: ((line: number) => number) | undefined;
}

/** An expression, with the code that holds it. */
export interface Place {
  code: Code;
  node: Expression;
}

/** One piece of Python: a file, or code inside a string or a document. Each index is built as far as it is asked. */
export class Code {
  private resolved: ResolvedImport[] | undefined;
  private parsed: readonly Statement[] | undefined;
  private analysed: CodeScopes | undefined;
  private usesByName: Map<string, Use[]> | undefined;
  private parsedStarts: Set<number> | undefined;
  private readonly parents = new Map<Expression, Expression | Statement>();
  private readonly terms = new Map<Operation, Terms>();

  constructor(
    readonly resolver: Resolver,
    readonly facts: PythonFile,
    readonly importer: Importer,
    readonly host?: Host,
    private readonly focus?: Focus,
  ) {}

  get file(): string {
    return this.facts.path;
  }

  get source(): Source {
    return this.facts.source;
  }

  get syntax(): readonly Statement[] {
    const { facts, focus } = this;
    this.parsed ??= focus
      ? facts.syntaxAround([...focus.offsets, ...facts.imports.map(({ start }) => start)].sort((a, b) => a - b))
      : facts.syntax;
    return this.parsed;
  }

  get isParsed(): boolean {
    return this.parsed !== undefined;
  }

  get imports(): ResolvedImport[] {
    const { resolver, importer, facts, host } = this;
    this.resolved ??= host
      ? facts.imports.flatMap((statement) =>
          statement.names.map((name) => ({ statement, name, target: resolver.targetOf(importer, statement, name) })),
        )
      : resolver.importsOf(this.file);
    return this.resolved;
  }

  get scopes(): CodeScopes {
    this.analysed ??= readScopes(this);
    return this.analysed;
  }

  text({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  constant(node: Expression | undefined): string | undefined {
    return stringValue(this.source, node);
  }

  termsOf(operation: Operation): Terms {
    const terms = this.terms.get(operation) ?? termsOf(this.source, operation);
    this.terms.set(operation, terms);
    return terms;
  }

  /** Outermost first. */
  statementsAround(offset: number): Statement[] {
    const around: Statement[] = [];
    for (let at = spanAt(this.syntax, offset); at; at = "body" in at ? spanAt(at.body, offset) : undefined) {
      around.push(at);
    }
    return around;
  }

  /** The innermost function or class. */
  definitionAround(offset: number, kind?: Definition["kind"]): Definition | undefined {
    return this.statementsAround(offset).findLast(
      (statement): statement is Definition =>
        (statement.kind === "def" || statement.kind === "class") && (kind ?? statement.kind) === statement.kind,
    );
  }

  /** The innermost expression. An attribute's name counts as the attribute, and a keyword as its call. */
  expressionAt(offset: number): Expression | undefined {
    const statement = this.statementsAround(offset).at(-1);
    const holds = ({ start, end }: Span) => start <= offset && offset < end;
    let parent: Expression | Statement | undefined = statement;
    let node = statement && expressionsOf(statement).find(holds);
    while (node && parent) {
      this.parents.set(node, parent);
      const children = node.kind === "operation" ? this.termsOf(node).operands : childrenOf(node);
      const child = children.length > 16 ? (spanAt(children, offset) ?? children.find(holds)) : children.find(holds);
      if (!child) break;
      [parent, node] = [node, child];
    }
    return node;
  }

  /** The last byte tells a node from its children, which may start where it does. */
  parentOf(node: Expression): Expression | Statement | undefined {
    if (!this.parents.has(node)) this.expressionAt(node.end - 1);
    return this.parents.get(node);
  }

  readAt(name: Name): Use | undefined {
    const uses = this.usesNamed(name.name);
    const use = uses[lastFrom(uses.length, (index) => uses[index]?.chain[0]?.start, name.start)];
    return use?.chain[0]?.start === name.start ? use : undefined;
  }

  /** Where a use starts, and then those like it in the statements that were not parsed. */
  startsOf(use: Use): number[] {
    const { start } = use.chain[0] as Name;
    const repeats = this.scopes.byString.has(use) ? undefined : this.focus?.repeats?.get(start);
    if (!repeats) return [start];
    this.parsedStarts ??= new Set(this.scopes.uses.map(({ chain }) => (chain[0] as Name).start));
    return [start].concat(repeats.filter((offset) => !this.parsedStarts?.has(offset)));
  }

  /** In source order, and without those inside strings. */
  usesNamed(name: string): readonly Use[] {
    if (!this.usesByName) {
      const { uses, quoted, byString } = this.scopes;
      this.usesByName = new Map();
      for (const use of uses) {
        if (quoted.has(use) || byString.has(use)) continue;
        const head = (use.chain[0] as Name).name;
        if (!this.usesByName.get(head)?.push(use)) this.usesByName.set(head, [use]);
      }
    }
    return this.usesByName.get(name) ?? [];
  }

  /** The bindings that may be in force where a name is read. Within its own scope, one that must have run ends those before. */
  bindingsAt({ variable, scope, chain }: Use): readonly Binding[] {
    const all = variable?.bindings ?? [];
    if (all.length < 2 || scope !== variable?.scope) return all;
    const { start } = chain[0] as Name;
    const hasRun = (binding: Binding) =>
      binding.scope === scope &&
      binding.offset <= start &&
      (!binding.branch || (binding.branch.start <= start && start < binding.branch.end));
    const last = all.findLast(hasRun)?.offset ?? 0;
    const inForce = all.filter(({ offset, scope: home }) => home !== scope || (last <= offset && offset <= start));
    return inForce.length > 0 ? inForce : all;
  }
}

export function embeddedCode(resolver: Resolver, file: string, text: string, importer: Importer, host: Host): Code {
  const source = Source.fromText(text);
  return new Code(resolver, new PythonFile(file, { read: () => source }), importer, host);
}

function spanAt<Item extends Span>(sorted: readonly Item[], offset: number): Item | undefined {
  const item = sorted[lastFrom(sorted.length, (index) => sorted[index]?.start, offset)];
  return item && offset < item.end ? item : undefined;
}

export function isExpression(node: Expression | Statement | undefined): node is Expression {
  return node !== undefined && !STATEMENTS.has(node.kind);
}

const STATEMENTS = new Set<string>([
  "assign",
  "global",
  "nonlocal",
  "compound",
  "import",
  "expression",
  "def",
  "class",
]);
