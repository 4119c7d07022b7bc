import type { Scalar } from "../../../formats/setting.js";
import { partValue } from "../../../python/parser/literal.js";
import type { Call, Expression, Statement, StringLiteral } from "../../../python/parser/syntax.js";
import { dottedNameOf, expressionsOf, forEachExpression, forEachStatement } from "../../../python/parser/walk.js";
import type { Source, Span } from "../../../python/source.js";

export interface Field {
  key: Scalar;
  value: Expression;
}

const MAX_STEPS = 10_000;
const MAX_DEPTH = 6;

export function calleeName(node: Expression): string | undefined {
  return node.kind === "call" ? dottedNameOf(node.callee)?.split(".").at(-1) : undefined;
}

/** What the variables of a build script hold, as far as that shows without running it. Spans count in `source.text`. */
export class ScriptValues {
  readonly calls: Call[] = [];
  readonly functions = new Set<string>();
  /** Every value that a variable is given, by `=`, `+=`, `append` or `extend`. */
  private readonly values = new Map<string, Expression[]>();
  private readonly assignedItems = new Map<string, Field[]>();
  private readonly isAscii: boolean;

  constructor(
    private readonly source: Source,
    syntax: Statement[],
  ) {
    this.isAscii = source.text.length === source.bytes.length;
    forEachStatement(syntax, (statement) => {
      if (statement.kind === "def") this.functions.add(statement.name.name);
      if (statement.kind === "assign" && statement.value)
        for (const target of statement.targets) this.assign(target, statement.value);
      forEachExpression(expressionsOf(statement), (node) => node.kind === "call" && this.addCall(node));
    });
  }

  isVariable(node: Expression): boolean {
    return node.kind === "name" && this.values.has(node.name);
  }

  /** The keyword arguments of a call, or the entries of a dictionary. `isWhole` is false if more may come at run time. */
  fieldsOf(root: Expression): { fields: Field[]; holders: Expression[]; isWhole: boolean } {
    const found = { fields: [] as Field[], holders: [] as Expression[], isWhole: true };
    this.follow(root, (node) => {
      if (node.kind === "name") found.fields.push(...(this.assignedItems.get(node.name) ?? []));
      if (node.kind === "call" && node.callee.kind === "attribute" && node.callee.attribute.name === "copy")
        return [node.callee.value];
      const isDict = calleeName(node) === "dict";
      if (node.kind === "dict") {
        found.holders.push(node);
        for (const { key, value } of node.entries) {
          const scalar = key && this.scalarOf(key);
          if (scalar) found.fields.push({ key: scalar, value });
          else if (key) found.isWhole = false;
        }
        return node.entries.filter(({ key }) => !key).map(({ value }) => value);
      }
      if (node.kind !== "call" || !(isDict || (node === root && calleeName(node) === "setup"))) {
        found.isWhole &&= this.isVariable(node);
        return [];
      }
      found.holders.push(node);
      for (const { keyword, value } of node.args)
        if (keyword && !keyword.startsWith("*")) found.fields.push({ key: this.keywordAt(keyword, value), value });
      return node.args.filter(({ keyword }) => keyword === "**" || (!keyword && isDict)).map(({ value }) => value);
    });
    return found;
  }

  /** A string. One that is not written out in one piece has no `quote`, and its span is the whole expression. */
  scalarOf(node: Expression): Scalar | undefined {
    const text = this.evaluate(node, 0);
    if (text === undefined) return undefined;
    const isPlain = node.kind === "string" && node.fields.length === 0 && node.parts.length === 1;
    return isPlain ? this.firstPartOf(node) : { ...this.spanOf(node), text, quote: "" };
  }

  /** As it is written, with its fields if it has any. */
  firstPartOf({ parts: [part] }: StringLiteral): Scalar | undefined {
    return (
      part && {
        ...this.spanOf(part),
        text: this.source.slice(part.start, part.end),
        quote: part.quote,
        prefixLength: part.prefix.length,
      }
    );
  }

  keywordAt(keyword: string, value: Expression): Scalar {
    const start = this.source.bytes.lastIndexOf(keyword, value.start - keyword.length);
    return { ...this.spanOf({ start, end: start + keyword.length }), text: keyword, quote: "" };
  }

  spanOf({ start, end }: Span): Span {
    if (this.isAscii) return { start, end };
    const before = this.source.slice(0, start).length;
    return { start: before, end: before + this.source.slice(start, end).length };
  }

  /** Visits an expression, then the parts that `visit` returns and the values of a variable, unless it returns nothing. */
  follow(root: Expression, visit: (node: Expression) => readonly Expression[] | undefined): void {
    const seen = new Set<Expression>();
    const pending = [root];
    for (let node = pending.pop(); node && seen.size < MAX_STEPS; node = pending.pop()) {
      if (seen.has(node)) continue;
      seen.add(node);
      const parts = visit(node);
      const values = parts && node.kind === "name" ? this.values.get(node.name) : parts;
      for (const next of values?.toReversed() ?? []) pending.push(next);
    }
  }

  /** Constants, and what `+`, `%`, `format`, `os.path.join` and f-strings make of them. */
  private evaluate(node: Expression | undefined, depth: number): string | undefined {
    if (!node || depth > MAX_DEPTH) return undefined;
    const all = (nodes: readonly Expression[]) => {
      const texts = nodes.length > MAX_DEPTH ? [undefined] : nodes.map((part) => this.evaluate(part, depth + 1));
      return texts.includes(undefined) ? undefined : (texts as string[]);
    };
    if (node.kind === "string")
      return filled(this.templateOf(node), /\{\w+\}/g, all(node.fields), node.fields.length > 0);
    if (node.kind === "name")
      return this.values.get(node.name)?.length === 1 ? all(this.values.get(node.name) ?? [])?.[0] : undefined;
    if (node.kind === "operation" && node.operators.every((operator) => operator === "+"))
      return all(node.operands)?.join("");
    if (node.kind === "operation" && node.operators.join() === "%") {
      const [template, ...given] = node.operands.flatMap((operand) =>
        operand.kind === "tuple" ? operand.items : operand,
      );
      return filled(this.evaluate(template, depth + 1), /%s/g, all(given));
    }
    if (node.kind !== "call" || node.args.some(({ keyword }) => keyword)) return undefined;
    const given = () => all(node.args.map(({ value }) => value));
    if (/^(?:(?:os\.)?path\.|osp\.|op\.|p)?join$/.test(dottedNameOf(node.callee) ?? "")) return given()?.join("/");
    if (node.callee.kind !== "attribute" || node.callee.attribute.name !== "format") return undefined;
    return filled(this.evaluate(node.callee.value, depth + 1), /\{0?\}/g, given());
  }

  private templateOf({ parts }: StringLiteral): string {
    return parts.map((part) => partValue(this.source, part)).join("");
  }

  private addCall(call: Call): void {
    this.calls.push(call);
    const { callee, args } = call;
    if (callee.kind !== "attribute") return;
    if (/^(?:append|extend)$/.test(callee.attribute.name) && args[0]) this.assign(callee.value, args[0].value);
    if (callee.attribute.name !== "update") return;
    const name = { ...callee.attribute, name: "dict" };
    this.assign(callee.value, { ...call, callee: name });
  }

  private assign(target: Expression, value: Expression): void {
    if (target.kind === "name") this.values.set(target.name, [...(this.values.get(target.name) ?? []), value]);
    if (target.kind !== "subscript" || target.value.kind !== "name") return;
    const key = this.scalarOf(target.index);
    const { name } = target.value;
    if (key) this.assignedItems.set(name, [...(this.assignedItems.get(name) ?? []), { key, value }]);
  }
}

/** Undefined unless there is one value for each slot. */
function filled(template: string | undefined, slot: RegExp, values: string[] | undefined, hasSlots = true) {
  if (!hasSlots || template === undefined) return template;
  if (!values || template.match(slot)?.length !== values.length) return undefined;
  let next = 0;
  return template.replace(slot, () => values[next++] ?? "");
}
