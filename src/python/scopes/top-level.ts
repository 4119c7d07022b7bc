import type { ImportedName, ImportStatement } from "../lexer/import-statement.js";
import { leafName, topName } from "../names.js";
import { stringValue } from "../parser/literal.js";
import type { Compound, Expression, Statement } from "../parser/syntax.js";
import { chainOf, dottedNameOf, expressionsOf, forEachExpression, targetsOf } from "../parser/walk.js";
import type { Source } from "../source.js";

export type TopLevelBinding = {
  offset: number;
  /** It may not run. */
  conditional: boolean;
  /** Only a type checker sees it: a bare annotation, or a statement under `if TYPE_CHECKING`. */
  typesOnly: boolean;
} & (
  | { kind: "definition" /** The dotted name that it is a plain alias of. */; aliasOf?: string | undefined }
  | { kind: "import"; statement: ImportStatement; name: ImportedName }
  | { kind: "deletion" }
);

/** What a module says in `__all__`. */
export interface PublicNames {
  /** Each name, with the offset of its string. */
  names: Map<string, number>;
  /** Modules whose `__all__` is added in, as in `__all__ += events.__all__`. */
  borrowed: string[];
  /** False when part of the list is computed. */
  complete: boolean;
}

/** The names that a module binds as it loads. */
export interface TopLevel {
  /** In source order. Star imports are filed under `*`. */
  bindings: Map<string, TopLevelBinding[]>;
  all: PublicNames | undefined;
}

export function readTopLevel(source: Source, outline: Iterable<Statement>): TopLevel {
  const top: TopLevel = { bindings: new Map(), all: undefined };
  const bind = (name: string, binding: TopLevelBinding) => {
    const earlier = top.bindings.get(name);
    if (earlier) earlier.push(binding);
    else top.bindings.set(name, [binding]);
  };

  const visit = (statement: Statement, conditional: boolean, typesOnly: boolean): void => {
    const isBareAnnotation = statement.kind === "assign" && !statement.value;
    const offset = statement.start;
    // Bindings are spelled out, since a spread object is slow to make and takes twice the room.
    const define = (target: Expression, aliasOf?: string) => {
      for (const { name } of target.kind === "name" ? [target] : targetsOf(target).names) {
        bind(name, { offset, conditional, typesOnly: typesOnly || isBareAnnotation, kind: "definition", aliasOf });
      }
    };
    if (statement.kind === "import") {
      for (const name of statement.statement.names) {
        const bound = name.alias ?? topName(name.name);
        bind(bound, { offset, conditional, typesOnly, kind: "import", statement: statement.statement, name });
        if (bound === "__all__") top.all = { names: new Map(), borrowed: [], complete: false };
      }
    } else if (statement.kind === "def" || statement.kind === "class") define(statement.name);
    else if (statement.kind === "assign") {
      const aliasOf = statement.value && statement.operator === "=" ? dottedNameOf(statement.value) : undefined;
      for (const target of statement.targets) define(target, target.kind === "name" ? aliasOf : undefined);
    } else if (statement.kind === "expression" && statement.keyword === "del") {
      for (const { name } of statement.values.flatMap((value) => targetsOf(value).names)) {
        bind(name, { offset, conditional, typesOnly, kind: "deletion" });
      }
    } else if (statement.kind === "compound") {
      for (const target of statement.targets) define(target);
      forEachExpression(expressionsOf(statement), (node) => node.kind === "binding" && define(node.target));
      if (isMainGuard(source, statement)) return;
      const innerTypesOnly = typesOnly || isTypeChecking(statement);
      for (const inner of statement.body) visit(inner, conditional || statement.keyword !== "with", innerTypesOnly);
    }
    top.all = updatePublicNames(source, statement, top.all, conditional);
  };

  for (const statement of outline) visit(statement, false, false);
  return top;
}

function isTypeChecking({ keyword, values: [test] }: Compound): boolean {
  return keyword === "if" && test !== undefined && leafName(dottedNameOf(test) ?? "") === "TYPE_CHECKING";
}

export function isMainGuard(source: Source, statement: Statement): boolean {
  const test = statement.kind === "compound" && statement.keyword === "if" ? statement.values[0] : undefined;
  if (test?.kind !== "operation" || test.operators.join() !== "==") return false;
  return test.operands.some((operand) => stringValue(source, operand) === "__main__");
}

function updatePublicNames(
  source: Source,
  statement: Statement,
  current: PublicNames | undefined,
  conditional: boolean,
): PublicNames | undefined {
  if (statement.kind === "assign" && statement.value && statement.targets.some((t) => dottedNameOf(t) === "__all__")) {
    const keepsOld = statement.operator !== "=" || conditional || mentionsAll(statement.value);
    const all = current && keepsOld ? current : { names: new Map(), borrowed: [], complete: true };
    addPublicNames(source, statement.value, all);
    return all;
  }
  const call = statement.kind === "expression" ? statement.values[0] : undefined;
  if (current && call?.kind === "call" && call.args[0] && chainOf(call.callee)?.[0]?.name === "__all__") {
    if (dottedNameOf(call.callee) !== "__all__.remove") addPublicNames(source, call.args[0].value, current);
    else if (!conditional) current.names.delete(stringValue(source, call.args[0].value) ?? "");
  }
  return current;
}

function mentionsAll(value: Expression): boolean {
  let found = false;
  forEachExpression([value], (node) => {
    found ||= node.kind === "name" && node.name === "__all__";
  });
  return found;
}

function addPublicNames(source: Source, value: Expression, all: PublicNames): void {
  const text = stringValue(source, value);
  const dotted = dottedNameOf(value);
  if (text !== undefined) all.names.set(text, value.start);
  else if (dotted?.endsWith(".__all__")) all.borrowed.push(dotted.slice(0, -".__all__".length));
  else if (value.kind === "list" || value.kind === "tuple") {
    for (const item of value.items) addPublicNames(source, item, all);
  } else if (value.kind === "operation" && value.operators.every((operator) => "+*".includes(operator))) {
    for (const operand of value.operands) addPublicNames(source, operand, all);
  } else if (dotted !== "__all__") all.complete = false;
}

const MAKES_NAMES =
  /\bglobals\(\)|\bsys\.modules\b|\bexec(?:file)?[ (]|\b_convert_\(|\bglobal_enum\b|^[ \t]*include ["']/m;
/** The module gets hold of itself, usually for a helper to fill. */
const FINDS_ITSELF =
  /(?:current|this)_?module\(|\b(?:import_module|__import__)\(__name__\)|\bf_globals\[[^\n]{0,80}\] *=[^=]/;

/** Inside a function or class, `locals()` is not the module's namespace. */
function usesOwnLocals(text: string): boolean {
  const usesLocals = (part: string) => /\b(?:locals|vars)\(\)/.test(part);
  const topLevelParts = usesLocals(text) ? text.split(/^(?=[A-Za-z_])/m) : [];
  return topLevelParts.some((part) => usesLocals(part) && !/^(?:def|async|class)\b/.test(part));
}

/** Whether a module may bind `name` in a way that its top-level statements do not show. */
export function mayBindDynamically(source: Source, name: string): boolean {
  const { text } = source;
  if (MAKES_NAMES.test(text) || FINDS_ITSELF.test(text) || usesOwnLocals(text)) return true;
  const walruses = (text.includes(":=") && text.match(/\b\w+(?=[ \t]*:=)/g)) || [];
  const declarations = [...(text.match(/\bglobal[ \t](?:[^\r\n\\]|\\\r?\n)*/g) ?? []), ...walruses];
  return declarations.some((declaration) => declaration.split(/[^\w\u0080-\uffff]+/).includes(name));
}
