import type { Source, Span } from "../source.js";
import type { Expression, StringLiteral, StringPart } from "./syntax.js";

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\\": "\\", "'": "'", '"': '"' };

const ESCAPE_START = /(?<!\\)\\/g;
const STRETCH = 65_536;

export function hasFields(part: StringPart): boolean {
  return part.prefix.includes("f") || part.prefix.includes("t");
}

export function partValue(source: Source, part: StringPart): string {
  const body = source.slice(part.start, part.end);
  if (part.prefix.includes("r") || !body.includes("\\")) return body;
  // A replacement holds all of its matches at once, which for a generated string is more than the heap can.
  let value = "";
  for (let start = 0; start < body.length; ) {
    ESCAPE_START.lastIndex = start + STRETCH;
    const end = ESCAPE_START.exec(body)?.index ?? body.length;
    value += withoutEscapes(body.slice(start, end));
    start = end;
  }
  return value;
}

function withoutEscapes(text: string): string {
  return text.replace(/\\(\r\n?|\n|x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)/g, (whole, code: string) => {
    if (code[0] === "\r" || code === "\n") return "";
    return code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? whole);
  });
}

/** The value of a constant string; undefined for an f-string with fields and for any other expression. */
export function stringValue(source: Source, expression: Expression | undefined): string | undefined {
  if (expression?.kind !== "string" || expression.fields.length > 0) return undefined;
  return expression.parts.map((part) => partValue(source, part)).join("");
}

/** The span between the quotes, when the literal is in one piece and its text is its value. */
export function plainBody(source: Source, literal: StringLiteral): Span | undefined {
  const [part] = literal.parts;
  if (!part || literal.parts.length > 1 || literal.fields.length > 0) return undefined;
  return partValue(source, part) === source.slice(part.start, part.end) ? part : undefined;
}
