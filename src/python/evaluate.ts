import { posix } from "node:path";
import { hasFields, partValue } from "./literal.js";
import type { Source } from "./source.js";
import type { Call, Expression, StringLiteral } from "./syntax.js";

/** A value known without running anything. `symbol` is something imported or built in, by its dotted name. */
export type Value =
  | { kind: "string" | "path" | "symbol"; text: string }
  | { kind: "number"; number: number }
  | { kind: "list"; items: Value[] };

type Text = Extract<Value, { text: string }>;

const string = (text: string): Value => ({ kind: "string", text });
const path = (text: string): Value => ({ kind: "path", text: text.replace(/(.)\/$/, "$1") || "." });
export const symbol = (text: string): Value => ({ kind: "symbol", text });

const CONSTANTS: Record<string, string> = { pardir: "..", curdir: ".", sep: "/" };
/** Bounds what `x = x + x`, repeated, can build. */
const LONGEST_VALUE = 4096;
const DEEPEST_CHAIN = 100;

export function textOf(value: Value | undefined): string | undefined {
  return value?.kind === "string" || value?.kind === "path" ? value.text : undefined;
}

export function isAbsolutePath(text: string): boolean {
  return /^(?:[A-Za-z]:)?\//.test(text);
}

function join(parts: readonly string[]): string {
  return parts.reduce(
    (left, right) => (isAbsolutePath(right) || !left ? right : `${left.replace(/\/$/, "")}/${right}`),
    "",
  );
}

function dirname(text: string): string {
  return text.includes("/") ? text.slice(0, text.lastIndexOf("/")) || "/" : "";
}

/** Works out the paths that a module builds from `__file__`, `os.path`, `pathlib` and its own constants. */
export class Evaluator {
  readonly variables = new Map<string, Value | undefined>();
  /** Set when a result rests on `workingFolder`, which is an assumption. */
  usedWorkingFolder = false;
  private depth = 0;

  constructor(
    private readonly source: Source,
    private readonly file: string,
    private readonly workingFolder: string,
  ) {
    this.variables.set("__file__", string(file));
  }

  absolute(text: string): string {
    this.usedWorkingFolder ||= !isAbsolutePath(text);
    return posix.normalize(join([this.workingFolder, text])).replace(/(.)\/$/, "$1");
  }

  evaluate(node: Expression | undefined): Value | undefined {
    if (!node || this.depth > DEEPEST_CHAIN) return undefined;
    this.depth++;
    const value = this.valueOf(node);
    this.depth--;
    const size = value?.kind === "list" ? value.items.length : (textOf(value)?.length ?? 0);
    return size > LONGEST_VALUE ? undefined : value;
  }

  private valueOf(node: Expression): Value | undefined {
    switch (node.kind) {
      case "string":
        return this.literal(node);
      case "number":
        return /^\d+$/.test(node.text) ? { kind: "number", number: Number(node.text) } : undefined;
      case "name":
        return this.variables.has(node.name) ? this.variables.get(node.name) : symbol(node.name);
      case "list":
      case "tuple": {
        const items = this.all(node.items);
        return items && { kind: "list", items };
      }
      case "attribute":
        return this.attribute(this.evaluate(node.value), node.attribute.name);
      case "subscript":
        return this.item(this.evaluate(node.value), this.evaluate(node.index));
      case "operation":
        return this.operation(node.operators, this.all(node.operands));
      case "call":
        return this.call(node);
      default:
        return undefined;
    }
  }

  private all(nodes: readonly Expression[]): Value[] | undefined {
    const values = nodes.map((node) => this.evaluate(node));
    return values.every((value) => value !== undefined) ? values : undefined;
  }

  private literal(node: StringLiteral): Value | undefined {
    const fields = this.all(node.fields)?.map(textOf);
    if (!fields || fields.includes(undefined)) return undefined;
    const pieces = node.parts.map((part) => {
      const text = partValue(this.source, part);
      return hasFields(part) ? text.replace(/\{[^{}]*\}/g, () => fields.shift() ?? "") : text;
    });
    return string(pieces.join("").replaceAll("\\", "/"));
  }

  private attribute(owner: Value | undefined, name: string): Value | undefined {
    if (owner?.kind === "symbol") {
      const constant = /^os(\.path)?$/.test(owner.text) && Object.hasOwn(CONSTANTS, name) ? CONSTANTS[name] : undefined;
      return constant ? string(constant) : symbol(`${owner.text}.${name}`);
    }
    if (owner?.kind !== "path") return undefined;
    if (name === "parent") return path(dirname(owner.text));
    if (name === "name") return string(posix.basename(owner.text));
    if (name !== "parents") return undefined;
    const items: Value[] = [];
    for (let at = owner.text; at && at !== "/"; at = dirname(at)) items.push(path(dirname(at)));
    return { kind: "list", items };
  }

  private item(owner: Value | undefined, index: Value | undefined): Value | undefined {
    if (index?.kind !== "number") return undefined;
    if (owner?.kind === "list") return owner.items.at(index.number);
    if (owner?.kind !== "symbol" || index.number !== 0) return undefined;
    if (owner.text === "sys.argv") return string(this.file);
    return owner.text === "sys.path" || owner.text === "__path__" ? string(dirname(this.file)) : undefined;
  }

  private operation(operators: readonly string[], operands: Value[] | undefined): Value | undefined {
    const [first, second] = operands ?? [];
    if (!operands || !first) return undefined;
    const operator = operators.every((each) => each === operators[0]) ? operators[0] : undefined;
    if (operators.length === operands.length) {
      return operator === "-" && !second && first.kind === "number" ? { ...first, number: -first.number } : undefined;
    }
    const texts = operands.map(textOf).filter((text) => text !== undefined);
    const allText = texts.length === operands.length;
    if (operator === "/" && allText) return path(join(texts));
    if (operator === "+" && allText) return string(texts.join(""));
    if (operator === "+") return { kind: "list", items: operands.flatMap((v) => (v.kind === "list" ? v.items : [v])) };
    if (operator !== "%" || first.kind !== "string" || !second) return undefined;
    return fill(first.text, "%s", second.kind === "list" ? second.items : [second]);
  }

  private call(node: Call): Value | undefined {
    const args = this.all(node.args.filter((argument) => !argument.keyword).map((argument) => argument.value));
    if (!args || node.args.some((argument) => argument.keyword?.startsWith("*"))) return undefined;
    if (node.callee.kind !== "attribute") return this.apply(this.evaluate(node.callee), args);
    const owner = this.evaluate(node.callee.value);
    const { name } = node.callee.attribute;
    if (owner?.kind === "string" || owner?.kind === "path") return this.method(owner, name, args);
    return this.apply(this.attribute(owner, name), args);
  }

  private method(owner: Text, name: string, args: Value[]): Value | undefined {
    const texts = args.map(textOf).filter((text) => text !== undefined);
    if (owner.kind === "string") {
      if (name === "format") return fill(owner.text, "{}", args);
      const items = name === "join" && args[0]?.kind === "list" ? args[0].items.map(textOf) : [undefined];
      return items.includes(undefined) ? undefined : string(items.join(owner.text));
    }
    if (texts.length < args.length) return undefined;
    if (name === "resolve" || name === "absolute") return path(this.absolute(owner.text));
    if (name === "joinpath") return path(join([owner.text, ...texts]));
    if (name === "with_name") return path(join([dirname(owner.text), ...texts]));
    return name === "as_posix" ? string(owner.text) : undefined;
  }

  private apply(callee: Value | undefined, args: Value[]): Value | undefined {
    if (callee?.kind !== "symbol") return undefined;
    const name = callee.text.replace(/^(?:os\.path|posixpath)\./, "path.");
    if (name === "list" || name === "tuple") return args[0];
    if (name === "inspect.getfile" && args[0]?.kind === "symbol" && args[0].text === "frame") return string(this.file);
    const texts = args.map(textOf).filter((text) => text !== undefined);
    if (texts.length < args.length) return undefined;
    const first = texts[0] ?? "";
    switch (name) {
      case "__import__":
        return symbol(first);
      case "inspect.currentframe":
        return symbol("frame");
      case "str":
      case "os.fspath":
      case "path.normcase":
        return string(first);
      case "path.join":
        return string(join(texts));
      case "path.dirname":
        return string(dirname(first));
      case "path.basename":
        return string(posix.basename(first));
      case "path.split":
        return { kind: "list", items: [string(dirname(first)), string(posix.basename(first))] };
      case "path.normpath":
        return string(posix.normalize(first).replace(/(.)\/$/, "$1"));
      case "path.abspath":
      case "path.realpath":
      case "os.getcwd":
        return string(this.absolute(first));
      case "pathlib.Path.cwd":
        return path(this.absolute(""));
      default:
        return /^pathlib\.(?:Pure)?(?:Posix)?Path$/.test(name) ? path(join(texts)) : undefined;
    }
  }
}

function fill(template: string, slot: string, values: readonly Value[]): Value | undefined {
  const pieces = template.split(slot);
  const texts = values.map(textOf);
  if (texts.includes(undefined) || texts.length !== pieces.length - 1) return undefined;
  return string(pieces.map((piece, index) => piece + (texts[index] ?? "")).join(""));
}
