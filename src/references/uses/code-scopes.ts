import { parseExpression } from "../../python/parser/expressions.js";
import { plainBody, stringValue } from "../../python/parser/literal.js";
import type { Expression, Name, Statement, StringLiteral } from "../../python/parser/syntax.js";
import {
  chainOf,
  childrenOf,
  dottedNameOf,
  expressionsOf,
  forEachExpression,
  forEachStatement,
} from "../../python/parser/walk.js";
import { analyzeScopes, type Scope, type Scopes, type Use } from "../../python/scopes/scopes.js";
import type { Source } from "../../python/source.js";
import { boundNames, type Importing } from "./bound-names.js";

/** A file, or with `host` a piece of Python inside another text. */
interface Scoped extends Importing {
  source: Source;
  syntax: readonly Statement[];
  host?: object | undefined;
}

/** A file's scopes, with the uses that hide in strings added. */
export interface CodeScopes extends Scopes {
  /** Uses inside quoted annotations and doctests. */
  quoted: Set<Use>;
  /** Uses whose last attribute is a string argument, as in `getattr(p, "q")`. */
  byString: Set<Use>;
  /** The strings that were read as annotations. */
  annotations: Set<StringLiteral>;
}

const TAKES_ATTRIBUTE_NAME = /(?:^|\.)(?:[gs]etattr|hasattr|delattr|patch\.object)$/;
const TAKES_TYPE = /(?:^|\.)(?:cast|TypeVar|NewType|ForwardRef)$/;
const TAKES_NO_TYPE = /(?:^|\.)Literal$/;
const GENERIC = /(?:^|\.)(?:Optional|Union|List|Dict|Set|Tuple|Type|Callable|Iterable|Iterator|Sequence|Mapping)$/;

export function readScopes(code: Scoped): CodeScopes {
  const { syntax } = code;
  const annotations = new Set<StringLiteral>();
  const quotedHeads = new Set<Expression>();
  const unquote = (annotation: Expression) => {
    const expressions = quotedTypesIn(code, annotation, annotations);
    forEachExpression(expressions, (node) => quotedHeads.add(node));
    return expressions;
  };
  const scopes = analyzeScopes(syntax, { boundNames: (statement, name) => boundNames(code, statement, name), unquote });
  const result: CodeScopes = { ...scopes, quoted: new Set(), byString: new Set(), annotations };
  const byHead = new Map<Name | undefined, Use>();
  for (const use of scopes.uses) byHead.set(use.chain[0], use);
  for (const use of scopes.uses) if (quotedHeads.has(use.chain[0] as Name)) result.quoted.add(use);

  const deferred = (parent: Scope): Scope => ({
    ...parent,
    kind: "function",
    parent,
    deferred: true,
    variables: new Map(),
    declarations: new Map(),
  });
  const addQuoted = (chain: Name[], scope: Scope) => {
    const use = {
      chain,
      scope: deferred(scope),
      stores: false,
      variable: variableAround(scope, (chain[0] as Name).name),
    };
    result.uses.push(use);
    result.quoted.add(use);
  };
  const addTypes = (type: Expression, scope: Scope | undefined) => {
    for (const chain of scope ? chainsIn(quotedTypesIn(code, type, annotations)) : []) addQuoted(chain, scope as Scope);
  };
  const scopeOf = (node: Expression) => byHead.get(chainOf(node)?.[0])?.scope;

  forEachStatement(syntax, (statement) => {
    if (
      statement.kind === "assign" &&
      statement.value &&
      statement.annotation &&
      dottedNameOf(statement.annotation)?.endsWith("TypeAlias")
    ) {
      addTypes(statement.value, scopeOf(statement.annotation));
    }
    forEachExpression(expressionsOf(statement), (node) => {
      if (node.kind === "string" && !code.host) {
        for (const chain of doctestChains(code, node, scopes.module)) addQuoted(chain, scopes.module);
      } else if (node.kind === "subscript" && GENERIC.test(dottedNameOf(node.value) ?? ""))
        addTypes(node.index, scopeOf(node.value));
      else if (node.kind === "call") {
        const callee = dottedNameOf(node.callee) ?? "";
        const [first, second] = node.args.map(({ value }) => value);
        if (TAKES_TYPE.test(callee)) {
          const types = /cast$|Ref$/.test(callee) ? node.args.slice(0, 1) : node.args.slice(1);
          for (const { value } of types) addTypes(value, scopeOf(node.callee));
        }
        const owner = first && TAKES_ATTRIBUTE_NAME.test(callee) ? byHead.get(chainOf(first)?.[0]) : undefined;
        const name = owner && stringValue(code.source, second);
        if (!owner || !second || !name) return;
        const use = {
          ...owner,
          chain: [...owner.chain, { kind: "name" as const, name, start: second.start, end: second.end }],
        };
        result.uses.push(use);
        result.byString.add(use);
      }
    });
  });
  return result;
}

function variableAround(start: Scope, name: string): Use["variable"] {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const variable = scope.kind === "class" && scope !== start ? undefined : scope.variables.get(name);
    if (variable) return variable;
  }
  return undefined;
}

/** Parses the strings in a type, other than the values of `Literal` and the metadata of `Annotated`. */
function quotedTypesIn(code: Scoped, type: Expression, seen: Set<StringLiteral>): Expression[] {
  const found: Expression[] = [];
  const pending = [type];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const generic = node.kind === "subscript" ? (dottedNameOf(node.value) ?? "") : "";
    if (node.kind === "string") {
      const body = seen.has(node) ? undefined : plainBody(code.source, node);
      const expression = body && parseExpression(code.source.bytes, body);
      if (!expression || code.source.slice(expression.end, body.end).trim() !== "") continue;
      seen.add(node);
      found.push(expression);
      pending.push(expression);
    } else if (node.kind === "subscript" && generic.endsWith("Annotated") && node.index.kind === "tuple") {
      pending.push(...node.index.items.slice(0, 1));
    } else if (node.kind !== "call" && !TAKES_NO_TYPE.test(generic))
      for (const child of childrenOf(node)) pending.push(child);
  }
  return found;
}

function chainsIn(expressions: readonly Expression[]): Name[][] {
  const chains = new Map<Name | undefined, Name[]>();
  forEachExpression(expressions, (node) => {
    const chain = chainOf(node);
    if (chain && !chains.has(chain[0])) chains.set(chain[0], chain);
  });
  return [...chains.values()];
}

const EXAMPLE_LINE = /^[ \t]*(?:>>>|\.\.\.) (.*)/gm;
const STRING_OR_CHAIN = /"[^"]*"|'[^']*'|#.*|(?<![\w.])[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*/g;

/** A doctest runs in its module's globals, so it uses the module's imports unless it binds the name itself. */
function doctestChains({ source }: Scoped, literal: StringLiteral, module: Scope): Name[][] {
  if (literal.end - literal.start < 8 || !source.bytes.subarray(literal.start, literal.end).includes(">>> ")) return [];
  const text = source.bytes.toString("latin1", literal.start, literal.end);
  const lines = [...text.matchAll(EXAMPLE_LINE)].map((match) => {
    const code = match[1] as string;
    return { code, start: literal.start + match.index + match[0].length - code.length };
  });
  const isImport = ({ code }: { code: string }) => /^\s*(?:import|from)\s/.test(code);
  const ownNames = new Set(
    lines.flatMap((line) =>
      isImport(line) ? boundByImportLine(line.code) : (/^\s*(\w+)\s*=[^=]/.exec(line.code)?.[1] ?? []),
    ),
  );
  return lines
    .filter((line) => !isImport(line))
    .flatMap(({ code, start }) =>
      [...code.matchAll(STRING_OR_CHAIN)].flatMap((match) => {
        const names = match[0].split(".");
        const head = names[0] as string;
        if (ownNames.has(head) || !module.variables.get(head)?.bindings.some(({ imported }) => imported)) return [];
        let at = start + match.index;
        const chain = names.map((name): Name => {
          at += name.length + 1;
          return { kind: "name", name, start: at - name.length - 1, end: at - 1 };
        });
        return [chain];
      }),
    );
}

function boundByImportLine(code: string): string[] {
  const list = code.slice(code.search(/\bimport\b/) + "import".length);
  return list.split(",").flatMap((item) => /\bas\s+(\w+)/.exec(item)?.[1] ?? /\w+/.exec(item)?.[0] ?? []);
}
