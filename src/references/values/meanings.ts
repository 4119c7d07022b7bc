import type { ImportedName, ImportStatement } from "../../python/lexer/import-statement.js";
import { joinNames, topName } from "../../python/names.js";
import type { Definition } from "../../python/parser/definition.js";
import type { Expression, Name } from "../../python/parser/syntax.js";
import { dottedNameOf, forEachStatement } from "../../python/parser/walk.js";
import type { Binding } from "../../python/scopes/scopes.js";
import type { Importer } from "../../resolve/importer.js";
import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import type { Code } from "./code.js";
import type { CodeBase } from "./code-base.js";

export type FunctionDefinition = Extract<Definition, { kind: "def" }>;

export interface Class {
  code: Code;
  definition: Extract<Definition, { kind: "class" }>;
}

export interface Callee {
  kind: "function";
  code: Code;
  definition: FunctionDefinition;
  /** Its first parameter is given already. */
  isBound: boolean;
}

/** What a name or an attribute stands for, as far as the project's own code shows. */
export type Meaning =
  | { kind: "foreign"; name: string }
  | { kind: "module"; module: Module }
  | Callee
  | ({ kind: "class" | "instance" } & Class)
  /** A variable that is assigned once. */
  | { kind: "value"; code: Code; node: Expression };

const LONGEST_CHAIN = 12;

/** Follows names through imports, re-exports, aliases and base classes. */
export class Meanings {
  private readonly known = new WeakMap<Expression, Meaning | undefined>();
  private depth = 0;

  constructor(private readonly base: CodeBase) {}

  of(code: Code, node: Expression): Meaning | undefined {
    if (this.known.has(node)) return this.known.get(node);
    // Also what a name means while it is being worked out.
    this.known.set(node, undefined);
    const meaning = this.deeper(() => this.workOut(code, node));
    this.known.set(node, meaning);
    return meaning;
  }

  /** The name by which tables know a callee: its full name if it has one, else as written. */
  nameOf(code: Code, node: Expression): string {
    const meaning = this.of(code, node);
    if (meaning?.kind === "foreign") return meaning.name;
    if (meaning?.kind === "module") return meaning.module.name;
    if (meaning?.kind === "function" || meaning?.kind === "class") {
      return joinNames(meaning.code.importer.name, meaning.definition.name.name);
    }
    return node.kind === "attribute" ? `?.${dottedNameOf(node) ?? node.attribute.name}` : "?";
  }

  /** A class, and then the project's classes that it inherits from. */
  lineageOf(start: Class): Class[] {
    const classes = [start];
    for (const { code, definition } of classes) {
      for (const base of definition.bases) {
        const meaning = this.of(code, base.kind === "subscript" ? base.value : base);
        const isNew = meaning?.kind === "class" && !classes.some((each) => each.definition === meaning.definition);
        if (isNew) classes.push(meaning);
      }
    }
    return classes;
  }

  methodOf(classes: readonly Class[], name: string, isOnInstance: boolean): Callee | undefined {
    for (const { code, definition: owner } of classes) {
      const definition = owner.body.findLast(
        (statement): statement is FunctionDefinition => statement.kind === "def" && statement.name.name === name,
      );
      if (!definition) continue;
      const isBound =
        isDecorated(definition, /classmethod/) || (isOnInstance && !isDecorated(definition, /staticmethod/));
      return { kind: "function", code, definition, isBound };
    }
    return undefined;
  }

  private deeper(work: () => Meaning | undefined): Meaning | undefined {
    if (this.depth >= LONGEST_CHAIN) return undefined;
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  private workOut(code: Code, node: Expression): Meaning | undefined {
    if (node.kind === "name") return this.ofName(code, node);
    if (node.kind === "call") {
      const callee = this.of(code, node.callee);
      return callee?.kind === "class" ? { ...callee, kind: "instance" } : undefined;
    }
    if (node.kind !== "attribute") return undefined;
    const { name } = node.attribute;
    if (node.value.kind === "call" && dottedNameOf(node.value.callee) === "super") {
      const own = classAround(code, node.start);
      return own && this.methodOf(this.lineageOf(own).slice(1), name, true);
    }
    const owner = this.of(code, node.value);
    if (owner?.kind === "foreign") return { kind: "foreign", name: `${owner.name}.${name}` };
    if (owner?.kind === "module") return this.memberOf(owner.module, name);
    if (owner?.kind !== "class" && owner?.kind !== "instance") return undefined;
    return this.methodOf(this.lineageOf(owner), name, owner.kind === "instance");
  }

  private ofName(code: Code, name: Name): Meaning | undefined {
    const use = code.readAt(name);
    if (use?.variable) return this.ofBindings(code, name.name, code.bindingsAt(use));
    // An example in a docstring runs among the names of its module.
    const { host, importer } = code;
    const around = host && importer.file !== undefined ? this.base.resolver.moduleAt(importer.file) : undefined;
    const provided = around && this.memberOf(around, name.name);
    return (
      provided ??
      this.throughStars(code.facts.starImports, code.importer, name.name) ?? { kind: "foreign", name: name.name }
    );
  }

  private ofBindings(code: Code, name: string, bindings: readonly Binding[]): Meaning | undefined {
    // Of an import and its fallbacks, the import is the one that the author hopes for.
    const { imported, value, offset, scope } = bindings.find((each) => each.imported) ?? bindings.at(-1) ?? {};
    if (imported) return this.ofImport(code.importer, imported.statement, imported.name);
    if (value) {
      if (bindings.length > 1) return this.ofFallback(code, value, bindings);
      return this.of(code, value) ?? { kind: "value", code, node: value };
    }
    if (offset === undefined) return undefined;
    if (offset === scope?.start && bindings.length === 1) {
      const given = code.definitionAround(offset, "def");
      const fallback =
        given?.kind === "def" ? given.parameters.each.find((each) => each.name.name === name)?.default : undefined;
      return selfAt(code, name, offset) ?? (fallback && this.ofFallback(code, fallback, bindings));
    }
    if (offset === scope?.start) return undefined;
    const definition = code
      .statementsAround(offset - 1)
      .find((each): each is Definition => "name" in each && each.end === offset && each.name.name === name);
    if (definition?.kind === "def") return { kind: "function", code, definition, isBound: false };
    return definition && { kind: "class", code, definition };
  }

  /** A parameter that stands in for a function, as in `load=import_module`, does what that does. */
  private ofFallback(code: Code, value: Expression, bindings: readonly Binding[]): Meaning | undefined {
    const [first] = bindings;
    const isParameter = bindings.length <= 2 && first?.offset === first?.scope.start;
    const meaning = isParameter ? this.of(code, value) : undefined;
    return meaning?.kind === "function" || (meaning?.kind === "foreign" && /import/.test(meaning.name))
      ? meaning
      : undefined;
  }

  private ofImport(importer: Importer, statement: ImportStatement, name: ImportedName): Meaning | undefined {
    const target = this.base.resolver.targetOf(importer, statement, name);
    if (target.status === "found" && target.module.origin === "project") {
      if (!target.isModule) return this.memberOf(target.module, name.name);
      const depth = statement.from || name.alias ? 1 : name.name.split(".").length;
      return { kind: "module", module: ancestryOf(target.module).at(-depth) ?? target.module };
    }
    const written = statement.from ? joinNames(statement.from.module, name.name) : name.name;
    return { kind: "foreign", name: statement.from || name.alias ? written : topName(written) };
  }

  private memberOf(module: Module, name: string): Meaning | undefined {
    const { members, project } = this.base.resolver;
    const member = members.find(module, name);
    if (member.kind === "module" && member.module.origin === "project") return member;
    const file = sourceFileOf(module);
    if (file === undefined || member.kind === "missing") return undefined;
    const facts = project.sources.get(file);
    const importer = this.base.resolver.importerOf(file);
    const bindings = facts.bindingsOf(name).filter((binding) => binding.kind !== "import" || binding.name.name !== "*");
    const imported = bindings.find((binding) => binding.kind === "import");
    return this.deeper(() => {
      if (imported) return this.ofImport(importer, imported.statement, imported.name);
      if (bindings.length === 0) return this.throughStars(facts.starImports, importer, name);
      const code = this.base.codeOf(file);
      return this.ofBindings(code, name, code.scopes.module.variables.get(name)?.bindings ?? []);
    });
  }

  private throughStars(stars: readonly ImportStatement[], importer: Importer, name: string): Meaning | undefined {
    for (const statement of stars.toReversed()) {
      const from = this.base.resolver.lookUpFrom(importer, statement);
      const isOwn = from.status === "found" && from.module.origin === "project";
      const meaning = isOwn ? this.memberOf(from.module, name) : undefined;
      if (meaning) return meaning;
    }
    return undefined;
  }
}

export function isDecorated({ decorators }: Definition, pattern: RegExp): boolean {
  return decorators.some((node) => pattern.test(dottedNameOf(node.kind === "call" ? node.callee : node) ?? ""));
}

export function classAround(code: Code, offset: number): Class | undefined {
  const definition = code.definitionAround(offset, "class");
  return definition?.kind === "class" ? { code, definition } : undefined;
}

/** The class of which a function is a method. */
export function ownerOf(code: Code, definition: FunctionDefinition): Class | undefined {
  const around = code.statementsAround(definition.start).filter((each) => each.kind !== "compound");
  const outer = around[around.indexOf(definition) - 1];
  return outer?.kind === "class" ? { code, definition: outer } : undefined;
}

/** What `self` or `cls` is in the method that starts at an offset. */
function selfAt(code: Code, name: string, offset: number): Meaning | undefined {
  const method = code.definitionAround(offset, "def");
  if (method?.kind !== "def" || method.start !== offset || method.parameters.names[0]?.name !== name) return undefined;
  const owner = isDecorated(method, /staticmethod/) ? undefined : ownerOf(code, method);
  return owner && { kind: isDecorated(method, /classmethod/) ? "class" : "instance", ...owner };
}

/** The annotated names of a class body, which are the parameters of a data class. */
export function fieldsOf({ definition }: Class): string[] {
  const names: string[] = [];
  forEachStatement(definition.body, (statement, owner) => {
    const [target] = !owner && statement.kind === "assign" && statement.annotation ? statement.targets : [];
    if (target?.kind === "name") names.push(target.name);
  });
  return names;
}
