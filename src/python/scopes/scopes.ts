import type { ImportedName, ImportStatement } from "../lexer/import-statement.js";
import type { Assignment, Declaration, Defined, Expression, Name, Parameters, Statement } from "../parser/syntax.js";
import { chainOf, childrenOf, targetsOf } from "../parser/walk.js";
import type { Span } from "../source.js";

export interface Scope extends Span {
  /** `generic` holds only the type parameters of a definition or alias. */
  kind: "module" | "class" | "function" | "comprehension" | "generic";
  parent: Scope | undefined;
  /** Its code runs only when some function is called. */
  deferred: boolean;
  variables: Map<string, Variable>;
  declarations: ReadonlyMap<string, Declaration>;
}

export interface Variable {
  name: string;
  scope: Scope;
  bindings: Binding[];
}

export interface Binding {
  /** From where on it holds. */
  offset: number;
  /** Where it runs, which under `global` is not where the variable lives. */
  scope: Scope;
  /** The innermost branch that must run for it to happen. */
  branch: Span | undefined;
  imported?: { statement: ImportStatement; name: ImportedName };
  /** What a plain assignment gives it. */
  value?: Expression | undefined;
}

/** A name that is read, with the attributes that follow it: `a.b.c`. */
export interface Use {
  chain: Name[];
  scope: Scope;
  /** The last attribute is assigned or deleted rather than read. */
  stores: boolean;
  /** Undefined for built-ins and for names that a star import or nothing provides. */
  variable: Variable | undefined;
}

export interface ScopeOptions {
  /** The names that an import binds; a strategy may differ from plain Python. */
  boundNames(statement: ImportStatement, name: ImportedName): string[];
  /** Parses a quoted annotation, so that the names in it count as uses. */
  unquote?(annotation: Expression): Expression[];
}

export interface Scopes {
  module: Scope;
  uses: Use[];
  scopeOfImport: Map<ImportStatement, Scope>;
}

/** The variable that a name means at an offset in a scope. */
export function lookUp(name: string, from: Scope, offset: number): Variable | undefined {
  let global = false;
  // Of the classes around, only the innermost is seen, and only by its own body and type parameters.
  const body = from.kind === "generic" ? from.parent : from;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    if (scope.parent && (global || (scope.kind === "class" && scope !== body))) continue;
    global ||= scope.declarations.get(name)?.kind === "global";
    const variable = scope.variables.get(name);
    if (!variable) continue;
    // A class body falls back on the global while its own name is not yet bound.
    if (scope.kind !== "class" || variable.bindings.some((binding) => binding.offset <= offset)) return variable;
    global = true;
  }
  return undefined;
}

export function analyzeScopes(body: readonly Statement[], options: ScopeOptions): Scopes {
  return new ScopeBuilder(options).build(body);
}

const NO_DECLARATIONS: Scope["declarations"] = new Map();

function openScope(kind: Scope["kind"], { start, end }: Span, parent: Scope | undefined): Scope {
  const deferred = kind === "function" || (parent?.deferred ?? false);
  return { kind, start, end, parent, deferred, variables: new Map(), declarations: NO_DECLARATIONS };
}

class ScopeBuilder {
  private readonly module = openScope("module", { start: 0, end: Number.POSITIVE_INFINITY }, undefined);
  private readonly uses: Use[] = [];
  private readonly boundNames: string[] = [];
  private readonly bindings: Binding[] = [];
  private readonly scopeOfImport = new Map<ImportStatement, Scope>();
  private readonly declarations = new Map<Scope, Map<string, Declaration>>();
  private readonly pending: [readonly Expression[], Scope][] = [];

  constructor(private readonly options: ScopeOptions) {}

  build(body: readonly Statement[]): Scopes {
    this.statements(body, this.module, undefined);
    // A `nonlocal` binding joins a variable that may be bound further down the file.
    for (const nonlocals of [false, true]) {
      this.bindings.forEach((binding, index) => {
        const name = this.boundNames[index] as string;
        if ((binding.scope.declarations.get(name)?.kind === "nonlocal") === nonlocals) this.attach(name, binding);
      });
    }
    for (const use of this.uses) {
      const head = use.chain[0] as Name;
      use.variable = lookUp(head.name, use.scope, head.start);
    }
    this.uses.sort((a, b) => (a.chain[0] as Name).start - (b.chain[0] as Name).start);
    return { module: this.module, uses: this.uses, scopeOfImport: this.scopeOfImport };
  }

  private record(name: string, binding: Binding): void {
    this.boundNames.push(name);
    this.bindings.push(binding);
  }

  private attach(name: string, binding: Binding): void {
    const declared = binding.scope.declarations.get(name)?.kind;
    const outer = declared === "nonlocal" ? lookUp(name, binding.scope, binding.offset)?.scope : undefined;
    const scope = declared === "global" ? this.module : (outer ?? binding.scope);
    const variable = scope.variables.get(name);
    if (variable) variable.bindings.push(binding);
    else scope.variables.set(name, { name, scope, bindings: [binding] });
  }

  private statements(body: readonly Statement[], scope: Scope, branch: Span | undefined): void {
    for (const statement of body) {
      this.statement(statement, scope, branch);
      for (let next = this.pending.pop(); next; next = this.pending.pop()) {
        for (const expression of next[0]) this.expression(expression, next[1]);
      }
    }
  }

  private statement(statement: Statement, scope: Scope, branch: Span | undefined): void {
    const binding = { offset: statement.end, scope, branch };
    switch (statement.kind) {
      case "import":
        this.scopeOfImport.set(statement.statement, scope);
        for (const name of statement.statement.names) {
          const imported = { statement: statement.statement, name };
          for (const bound of this.options.boundNames(statement.statement, name)) {
            this.record(bound, { ...binding, imported });
          }
        }
        return;
      case "assign":
        if (statement.operator !== "=") this.read(statement.targets, scope);
        for (const target of statement.targets) {
          const value = target.kind === "name" && statement.operator === "=" ? statement.value : undefined;
          if (statement.value || scope.kind === "function")
            this.bind(target, { offset: statement.end, scope, branch, value });
        }
        this.assignedValues(statement, this.enterGeneric(statement, scope));
        return;
      case "expression":
        this.read(statement.values, scope);
        return;
      case "compound":
        this.read(statement.values, scope);
        for (const target of statement.targets) this.bind(target, { offset: target.end, scope, branch: statement });
        this.statements(statement.body, scope, ["with", "finally"].includes(statement.keyword) ? branch : statement);
        return;
      case "def": {
        const generic = this.enterGeneric(statement, scope);
        this.bind(statement.name, binding);
        this.annotate(statement.parameters.annotations, generic);
        this.statements(statement.body, this.enterFunction(statement, statement.parameters, scope, generic), undefined);
        return;
      }
      case "class": {
        const generic = this.enterGeneric(statement, scope);
        this.bind(statement.name, binding);
        this.read(statement.bases, generic);
        this.statements(statement.body, openScope("class", statement, generic), undefined);
        return;
      }
      default:
        if (scope.parent) this.declare(statement, scope);
    }
  }

  private declare(statement: Declaration, scope: Scope): void {
    const declarations = this.declarations.get(scope) ?? new Map<string, Declaration>();
    this.declarations.set(scope, declarations);
    scope.declarations = declarations;
    for (const { name } of statement.names) declarations.set(name, statement);
  }

  private assignedValues({ annotation, value }: Assignment, scope: Scope): void {
    if (annotation) this.annotate([annotation], scope);
    if (value) this.read([value], scope);
  }

  private enterGeneric(statement: Assignment | Defined, outer: Scope): Scope {
    if (!statement.typeParameters) return outer;
    const scope = openScope("generic", statement, outer);
    for (const name of statement.typeParameters) this.bind(name, { offset: statement.start, scope, branch: undefined });
    return scope;
  }

  private enterFunction(span: Span, parameters: Parameters, outer: Scope, parent = outer): Scope {
    const scope = openScope("function", span, parent);
    this.read(parameters.defaults, outer);
    for (const name of parameters.names) this.bind(name, { offset: span.start, scope, branch: undefined });
    return scope;
  }

  private bind(target: Expression, binding: Binding): void {
    const { names, read } = targetsOf(target);
    for (const { name } of names) this.record(name, binding);
    for (const expression of read) {
      const chain = chainOf(expression);
      if (chain) this.uses.push({ chain, scope: binding.scope, stores: true, variable: undefined });
      else this.read([expression], binding.scope);
    }
  }

  private annotate(annotations: readonly Expression[], scope: Scope): void {
    this.read(annotations, scope);
    // A quoted name is looked up later if at all, so it counts as deferred.
    for (const annotation of annotations) {
      const quoted = this.options.unquote?.(annotation) ?? [];
      if (quoted.length > 0) this.read(quoted, openScope("function", annotation, scope));
    }
  }

  private read(expressions: readonly Expression[], scope: Scope): void {
    if (expressions.length > 0) this.pending.push([expressions, scope]);
  }

  private expression(node: Expression, scope: Scope): void {
    let base = node;
    while (base.kind === "attribute") base = base.value;
    if (base.kind === "name") {
      this.uses.push({ chain: chainOf(node) as Name[], scope, stores: false, variable: undefined });
    } else if (base.kind === "lambda") {
      this.read([base.body], this.enterFunction(base, base.parameters, scope));
    } else if (base.kind === "binding") {
      let owner = scope;
      while (owner.kind === "comprehension") owner = owner.parent as Scope;
      this.bind(base.target, { offset: base.end, scope: owner, branch: base });
      this.read([base.value], scope);
    } else if (base.kind === "comprehension") {
      const inner = openScope("comprehension", base, scope);
      for (const [index, clause] of base.clauses.entries()) {
        this.read([clause.iterable], index === 0 ? scope : inner);
        this.bind(clause.target, { offset: base.start, scope: inner, branch: undefined });
        this.read(clause.conditions, inner);
      }
      this.read(base.elements, inner);
    } else this.read(childrenOf(base), scope);
  }
}
