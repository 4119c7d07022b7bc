import * as B from "../../python/bytes.js";
import type { Expression } from "../../python/parser/syntax.js";
import { dottedNameOf } from "../../python/parser/walk.js";
import { type Code, isExpression } from "./code.js";
import { classAround } from "./meanings.js";
import type { Shape } from "./shape.js";
import type { Carrier, Trail } from "./trail.js";

/** A word that more files than this read is too common to tell anything. */
export const MOST_FILES = 30;

/** Names that every other object has, so that two of a name have nothing to do with each other. */
const LABEL_FIELDS = /^(?:name|id|label|title|key|text|message|msg|description|help)$/;
const COMMON_FIELDS = /^(?:value|data|args|items|type|default)$/;

const READS_KEY = /^(?:get\w*|pop|setdefault)$/;

export function isQuote(byte: number | undefined): boolean {
  return byte === B.QUOTE || byte === B.DOUBLE_QUOTE;
}

/** Whether a word is an attribute or a whole string. */
function mayBeRead(word: string) {
  const { length } = Buffer.from(word);
  return (bytes: Buffer, at: number) =>
    bytes[at - 1] === B.DOT || (isQuote(bytes[at - 1]) && isQuote(bytes[at + length]));
}

/** Goes to each place that reads an attribute or a key of a name, on whatever object. */
export function toAnyField(trail: Trail, from: Carrier, name: string, shape: Shape): void {
  if (!trail.isLoose || LABEL_FIELDS.test(name) || !trail.isFirst(`.${name} ${JSON.stringify(shape)}`)) return;
  const { base } = trail;
  const word = /\w+$/.exec(name)?.[0] ?? name;
  const counts = word === name ? mayBeRead(name) : (bytes: Buffer, at: number) => isQuote(bytes[at + word.length]);
  const reading = (COMMON_FIELDS.test(name) ? [] : base.filesWith(word))
    .map((file) => ({ file, offsets: base.offsetsOf(word, file, counts) }))
    .filter(({ offsets }) => offsets.length > 0);
  if (reading.length > MOST_FILES || COMMON_FIELDS.test(name)) trail.end({ kind: "lost", at: from });
  for (const { file, offsets } of reading.length > MOST_FILES ? [] : reading) {
    const code = base.codeOf(file);
    for (const offset of offsets) {
      const read = fieldReadAt(code, offset, name);
      if (read) trail.go(from, read, shape, { code, calls: [] });
    }
  }
}

/** Goes to the reads of an attribute of the class around `target`, in that class and in those that it inherits from. */
export function toOwnField(
  trail: Trail,
  from: Carrier,
  code: Code,
  target: Expression,
  name: string,
  shape: Shape,
): void {
  const own = classAround(code, target.start);
  const classes = own ? trail.meanings.lineageOf(own) : [];
  for (const home of new Set(classes.map((each) => each.code))) {
    for (const offset of offsetsIn(trail, home, name)) {
      const read = home.expressionAt(offset);
      const owner = read?.kind === "attribute" && read.attribute.name === name && trail.meanings.of(home, read.value);
      if (!read || !owner || (owner.kind !== "class" && owner.kind !== "instance")) continue;
      const isRelated = (one: { definition: object }) => one.definition === own?.definition;
      const isKin = classes.some(({ definition }) => definition === owner.definition);
      if (isKin || trail.meanings.lineageOf(owner).some(isRelated))
        trail.go(from, read, shape, { code: home, calls: [] });
    }
  }
  const foreignBase = classes
    .flatMap(({ code: home, definition }) => definition.bases.map((base) => trail.meanings.of(home, base)))
    .find((base) => base?.kind === "foreign" && isThirdParty(trail, base.name));
  if (foreignBase) trail.end({ kind: "escaped", at: from, names: name });
}

function offsetsIn({ base }: Trail, code: Code, name: string): number[] {
  return code.host ? [] : base.offsetsOf(name, code.file, (bytes, at) => bytes[at - 1] === B.DOT);
}

export function isThirdParty({ base }: Trail, name: string): boolean {
  const dot = name.indexOf(".");
  return dot > 0 && base.resolver.findModule(name.slice(0, dot))?.origin !== "stdlib";
}

/** `x.name`, `x["name"]`, `x.get("name")` or `getattr(x, "name")`. */
function fieldReadAt(code: Code, offset: number, name: string): Expression | undefined {
  const node = code.expressionAt(offset);
  if (node?.kind === "attribute") return node.attribute.name === name ? node : undefined;
  const parent = node && code.constant(node) === name ? code.parentOf(node) : undefined;
  if (!isExpression(parent)) return undefined;
  if (parent.kind === "subscript") return parent.index === node ? parent : undefined;
  if (parent.kind !== "call") return undefined;
  const callee = parent.callee.kind === "attribute" ? parent.callee.attribute.name : dottedNameOf(parent.callee);
  return READS_KEY.test(callee ?? "") ? parent : undefined;
}
