import { isKeyword } from "../names.js";
import { parseExpression } from "../parser/expressions.js";
import { plainBody } from "../parser/literal.js";
import type { Expression, Name, StringLiteral } from "../parser/syntax.js";
import { childrenOf, dottedNameOf } from "../parser/walk.js";
import type { Source } from "../source.js";

/* The names that Python looks up in a module although they stand in a string: in a quoted type, or in a doctest. */

const TAKES_TYPE = /(?:^|\.)(?:cast|TypeVar|NewType|ForwardRef)$/;
const GENERIC =
  /(?:^|\.)(?:Optional|Union|List|Dict|Set|Tuple|Type|Callable|Iterable|Iterator|Sequence|Mapping|Generic)$/;

/** The parts of an expression that are types though no annotation holds them, as in `cast("Job", value)`. */
export function typesTakenBy(node: Expression): Expression[] {
  if (node.kind === "subscript") return GENERIC.test(dottedNameOf(node.value) ?? "") ? [node.index] : [];
  const callee = node.kind === "call" ? (dottedNameOf(node.callee) ?? "") : "";
  if (node.kind !== "call" || !TAKES_TYPE.test(callee)) return [];
  return (/cast$|Ref$/.test(callee) ? node.args.slice(0, 1) : node.args.slice(1)).map(({ value }) => value);
}

/** Parses the strings in a type, other than the values of `Literal` and the metadata of `Annotated`. */
export function quotedTypesIn(source: Source, type: Expression, seen: Set<StringLiteral>): Expression[] {
  const found: Expression[] = [];
  const pending = [type];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const generic = node.kind === "subscript" ? (dottedNameOf(node.value) ?? "") : "";
    if (node.kind === "string") {
      const body = seen.has(node) ? undefined : plainBody(source, node);
      const expression = body && parseExpression(source.bytes, body);
      if (!expression || source.slice(expression.end, body.end).trim() !== "") continue;
      seen.add(node);
      found.push(expression);
      pending.push(expression);
    } else if (node.kind === "subscript" && generic.endsWith("Annotated") && node.index.kind === "tuple") {
      pending.push(...node.index.items.slice(0, 1));
    } else if (node.kind !== "call" && !/(?:^|\.)Literal$/.test(generic))
      for (const child of childrenOf(node)) pending.push(child);
  }
  return found;
}

const EXAMPLE_LINE = /^[ \t]*(?:>>>|\.\.\.) (.*)/gm;
const STRING_OR_CHAIN = /[a-z]{0,2}(?:"[^"]*"|'[^']*')|#.*|(?<![\w.])[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*(?![\w.]|=[^=])/g;
const BINDS =
  /^\s*([\w, ]+?)\s*=[^=]|\b(?:class|as)\s+(\w+)|\bdef\s+([^:]*)|\bfor\s+([\w, ()]+?)\s+in\b|\blambda\b([^:]*):/g;

/** The dotted names in a docstring's examples, which run in the module's globals, less those that they bind themselves. */
export function doctestChains(source: Source, literal: StringLiteral): Name[][] {
  if (!source.bytes.subarray(literal.start, literal.end).includes(">>> ")) return [];
  const text = source.bytes.toString("latin1", literal.start, literal.end);
  const lines = [...text.matchAll(EXAMPLE_LINE)].map((match) => {
    const code = match[1] as string;
    return { code, start: literal.start + match.index + match[0].length - code.length };
  });
  const isImport = ({ code }: { code: string }) => /^\s*(?:import|from)\s/.test(code);
  const own = new Set(
    lines.flatMap((line) => (isImport(line) ? boundByImportLine(line.code) : boundByLine(line.code))),
  );
  return lines
    .filter((line) => !isImport(line))
    .flatMap(({ code, start }) =>
      [...code.matchAll(STRING_OR_CHAIN)].flatMap((match) => {
        const names = match[0].split(".");
        if (/["'#]/.test(match[0]) || own.has(names[0] as string) || isKeyword(names[0] as string)) return [];
        let at = start + match.index;
        const chain = names.map((name): Name => {
          at += name.length + 1;
          return { kind: "name", name, start: at - name.length - 1, end: at - 1 };
        });
        return [chain];
      }),
    );
}

function boundByLine(code: string): string[] {
  return [...code.matchAll(BINDS)].flatMap(([, ...groups]) => groups.join(" ").match(/\w+/g) ?? []);
}

function boundByImportLine(code: string): string[] {
  const list = code.slice(code.search(/\bimport\b/) + "import".length);
  return list.split(",").flatMap((item) => /\bas\s+(\w+)/.exec(item)?.[1] ?? /\w+/.exec(item)?.[0] ?? []);
}
