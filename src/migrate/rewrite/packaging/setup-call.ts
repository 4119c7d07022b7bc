import type { Scalar, Setting } from "../../../formats/setting.js";
import { stringValue } from "../../../python/parser/literal.js";
import type { Call, Expression, Statement } from "../../../python/parser/syntax.js";
import { dottedNameOf, expressionsOf, forEachExpression, forEachStatement } from "../../../python/parser/walk.js";
import type { Source, Span } from "../../../python/source.js";

export interface Field {
  key: Scalar;
  value: Expression;
}

/** A list of strings, as far as it can be read without running anything. */
export interface ListValue extends Setting {
  /** The parts that are not strings. */
  computed: Expression[];
}

const MAX_STEPS = 10_000;

export function calleeName(node: Expression): string | undefined {
  return node.kind === "call" ? dottedNameOf(node.callee)?.split(".").at(-1) : undefined;
}

/** Reads the arguments of `setup()`, through the variables that hold them. Its spans count in `source.text`. */
export class SetupScript {
  readonly calls: Call[] = [];
  /** Every value that a variable is given, by `=`, `+=`, `append` or `extend`. */
  private readonly values = new Map<string, Expression[]>();
  private readonly assignedItems = new Map<string, Field[]>();
  /** Arguments, operands of `/`, and assigned values: the places where a path is put together. */
  private readonly runs: (readonly Expression[])[] = [];
  private readonly isAscii: boolean;

  constructor(
    private readonly source: Source,
    syntax: Statement[],
  ) {
    this.isAscii = source.text.length === source.bytes.length;
    forEachStatement(syntax, (statement) => {
      if (statement.kind === "assign" && statement.value) {
        for (const target of statement.targets) this.assign(target, statement.value);
        this.runs.push([statement.value]);
      }
      forEachExpression(expressionsOf(statement), (node) => {
        if (node.kind === "operation" && node.operators.every((operator) => operator === "/"))
          this.runs.push(node.operands);
        if (node.kind !== "call") return;
        this.calls.push(node);
        this.runs.push(node.args.filter(({ keyword }) => !keyword).map(({ value }) => value));
        const isGrowth = node.callee.kind === "attribute" && /^(?:append|extend)$/.test(node.callee.attribute.name);
        if (isGrowth && node.callee.kind === "attribute" && node.args[0])
          this.assign(node.callee.value, node.args[0].value);
      });
    });
  }

  /** The keyword arguments of a call, or the entries of a dictionary. */
  fieldsOf(root: Expression): Field[] {
    const fields: Field[] = [];
    this.follow(root, (node) => {
      if (node.kind === "name") fields.push(...(this.assignedItems.get(node.name) ?? []));
      if (node.kind === "dict") {
        for (const { key, value } of node.entries) {
          const scalar = key && this.scalarOf(key);
          if (scalar) fields.push({ key: scalar, value });
        }
        return node.entries.filter(({ key }) => !key).map(({ value }) => value);
      }
      if (node.kind === "call" && node.callee.kind === "attribute" && node.callee.attribute.name === "copy") {
        return [node.callee.value];
      }
      if (node.kind !== "call" || (node !== root && calleeName(node) !== "dict")) return [];
      for (const { keyword, value } of node.args) {
        if (keyword && !keyword.startsWith("*")) fields.push({ key: this.keywordAt(keyword, value), value });
      }
      const isCopied = (keyword: string | undefined) => keyword === "**" || (!keyword && calleeName(node) === "dict");
      return node.args.filter(({ keyword }) => isCopied(keyword)).map(({ value }) => value);
    });
    return fields;
  }

  /**
   * With `keepsConstants`, an item such as `NAME` in `[NAME]` is given where it is used and not where it is defined,
   * since the same constant usually names the distribution too.
   */
  listOf({ key, value }: Field, keepsConstants: boolean): ListValue {
    const list: ListValue = { keys: [key], values: [], span: this.spanOf(value), isList: false, computed: [] };
    this.follow(value, (node) => {
      const scalar = node.kind === "string" || keepsConstants ? this.scalarOf(node) : undefined;
      if (scalar) list.values.push(scalar);
      else if (node.kind === "list" || node.kind === "tuple") {
        if (!list.isList && list.values.length === 0) Object.assign(list, { isList: true, span: this.spanOf(node) });
        return node.items;
      } else if (node.kind === "operation" && node.operators.every((operator) => operator === "+")) {
        if (node.operands.every((operand) => operand.kind !== "string")) return node.operands;
        list.computed.push(node);
      } else if (node.kind !== "name" || !this.values.has(node.name)) list.computed.push(node);
      return scalar ? undefined : [];
    });
    return list;
  }

  /** The strings that may make up a path, as in `join(here, "p", "__init__.py")`: up to the first with an extension. */
  pathParts(): Scalar[][] {
    return this.runs.map((run) => {
      const scalars = run.map((node) => this.scalarOf(node));
      const last = scalars.findIndex((scalar) => /\.\w+$/.test(scalar?.text ?? ""));
      const first = scalars.slice(0, last + 1).findLastIndex((scalar) => !scalar) + 1;
      const parts = scalars.slice(first, last + 1).filter((scalar) => scalar !== undefined);
      // A constant on its own is dealt with where it is defined.
      return parts.length === 1 && !parts[0]?.quote ? [] : parts;
    });
  }

  /** A plain string, or a variable that only ever holds one. */
  scalarOf(node: Expression): Scalar | undefined {
    if (node.kind === "name") {
      const [only, ...others] = this.values.get(node.name) ?? [];
      const text = others.length === 0 ? stringValue(this.source, only) : undefined;
      return text === undefined ? undefined : { ...this.spanOf(node), text, quote: "" };
    }
    const [part, ...others] = node.kind === "string" && node.fields.length === 0 ? node.parts : [];
    if (!part || others.length > 0) return undefined;
    const text = this.source.slice(part.start, part.end);
    return { ...this.spanOf(part), text, quote: part.quote, prefixLength: part.prefix.length };
  }

  spanOf({ start, end }: Span): Span {
    if (this.isAscii) return { start, end };
    const before = this.source.slice(0, start).length;
    return { start: before, end: before + this.source.slice(start, end).length };
  }

  /** Visits an expression, then the parts that `visit` returns and the values of a variable, unless it returns nothing. */
  private follow(root: Expression, visit: (node: Expression) => readonly Expression[] | undefined): void {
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

  private assign(target: Expression, value: Expression): void {
    if (target.kind === "name") this.values.set(target.name, [...(this.values.get(target.name) ?? []), value]);
    if (target.kind !== "subscript" || target.value.kind !== "name") return;
    const key = this.scalarOf(target.index);
    const { name } = target.value;
    if (key) this.assignedItems.set(name, [...(this.assignedItems.get(name) ?? []), { key, value }]);
  }

  private keywordAt(keyword: string, value: Expression): Scalar {
    const start = this.source.bytes.lastIndexOf(keyword, value.start - keyword.length);
    return { ...this.spanOf({ start, end: start + keyword.length }), text: keyword, quote: "" };
  }
}
