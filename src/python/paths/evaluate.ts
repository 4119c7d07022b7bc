import { posix } from "node:path";
import { hasFields, partValue } from "../parser/literal.js";
import type { Call, Expression, Statement, StringLiteral } from "../parser/syntax.js";
import { argumentOf } from "../parser/walk.js";
import type { Source } from "../source.js";
import {
  combine,
  dirname,
  isAbsolutePath,
  join,
  normalize,
  path,
  string,
  stringMethod,
  symbol,
  textOf,
  textsOf,
  type Value,
} from "./path-values.js";

export { isAbsolutePath, symbol, textOf, type Value } from "./path-values.js";

const CONSTANTS: Record<string, string> = { pardir: "..", curdir: ".", sep: "/" };
/** Bounds what `x = x + x`, repeated, can build. */
const LONGEST_VALUE = 4096;
const DEEPEST_CHAIN = 100;
/** Bounds what comprehensions and helper functions, nested, can cost in one file. */
const MOST_REPEATS = 20_000;

export type FunctionDefinition = Extract<Statement, { kind: "def" }>;
type Binding = [name: string, value: Value | undefined];

/** Works out the paths that a module builds from `__file__`, `os.path`, `pathlib` and its own constants. */
export class Evaluator {
  readonly variables = new Map<string, Value | undefined>();
  readonly functions = new Map<string, FunctionDefinition>();
  /** Set when a result rests on `workingFolder`, which is an assumption. */
  usedWorkingFolder = false;
  /** Where `os.chdir` has gone. */
  currentFolder: string | undefined;
  private depth = 0;
  private repeats = 0;

  constructor(
    private readonly source: Source,
    private readonly file: string,
    private readonly workingFolder: string,
    /** Only then is `sys.argv[0]` this file. */
    private readonly isProgram = true,
  ) {
    this.variables.set("__file__", string(file));
  }

  absolute(text: string): string {
    this.usedWorkingFolder ||= !isAbsolutePath(text) && this.currentFolder === undefined;
    return normalize(join([this.currentFolder ?? this.workingFolder, text]));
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
        const items = this.all(node.items.map((item) => starred(item) ?? item));
        const spread = (item: Value, index: number) =>
          item.kind === "list" && starred(node.items[index]) ? item.items : [item];
        return items && { kind: "list", items: items.flatMap(spread) };
      }
      case "comprehension":
        return this.comprehension(node);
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
    if (owner.text === "sys.argv") return this.isProgram ? string(this.file) : undefined;
    return owner.text === "sys.path" || owner.text === "__path__" ? string(dirname(this.file)) : undefined;
  }

  private operation(operators: readonly string[], operands: Value[] | undefined): Value | undefined {
    const [first, second] = operands ?? [];
    if (!operands || !first) return undefined;
    const operator = operators.every((each) => each === operators[0]) ? operators[0] : undefined;
    if (operators.length === operands.length) {
      return operator === "-" && !second && first.kind === "number" ? { ...first, number: -first.number } : undefined;
    }
    return combine(operator, operands);
  }

  private comprehension({ elements, clauses }: Extract<Expression, { kind: "comprehension" }>): Value | undefined {
    const [clause] = clauses;
    const list = this.evaluate(clause?.iterable);
    if (clause?.target.kind !== "name" || list?.kind !== "list") return undefined;
    if (clauses.length > 1 || elements.length > 1 || clause.conditions.length > 0) return undefined;
    const { name } = clause.target;
    const items = list.items.map((item) => this.evaluateWith([[name, item]], elements[0]));
    return items.every((item) => item !== undefined) ? { kind: "list", items } : undefined;
  }

  /** Evaluates with some names bound for the time being. */
  evaluateWith(bindings: readonly Binding[], node: Expression | undefined): Value | undefined {
    if (++this.repeats > MOST_REPEATS) return undefined;
    const saved = bindings.map(([name]) => [name, this.variables.has(name), this.variables.get(name)] as const);
    for (const [name, value] of bindings) this.variables.set(name, value);
    const result = this.evaluate(node);
    for (const [name, existed, value] of saved) {
      if (existed) this.variables.set(name, value);
      else this.variables.delete(name);
    }
    return result;
  }

  /** The values of a function's parameters for a call, or for an unknown caller. */
  bindParameters({ parameters }: FunctionDefinition, call: Call | undefined): Binding[] {
    const args = call && this.positionalArguments(call);
    return parameters.names.map(({ name, start }, index) => {
      if (this.source.slice(start - 1, start) === "*")
        return [name, args && { kind: "list", items: args.slice(index) }];
      return [name, args?.[index] ?? this.evaluate(call && argumentOf(call, undefined, name))];
    });
  }

  private positionalArguments({ args }: Call): Value[] | undefined {
    const values = args.flatMap(({ keyword, value }) => {
      if (keyword === undefined) return [this.evaluate(value)];
      const spread = keyword === "*" ? this.evaluate(value) : undefined;
      return spread?.kind === "list" ? spread.items : keyword.startsWith("*") ? [undefined] : [];
    });
    return values.every((value) => value !== undefined) ? values : undefined;
  }

  private call(node: Call): Value | undefined {
    const helper = node.callee.kind === "name" ? this.functions.get(node.callee.name) : undefined;
    if (helper) return this.evaluateWith(this.bindParameters(helper, node), returnedBy(helper));
    const args = this.positionalArguments(node);
    if (!args) return undefined;
    if (node.callee.kind !== "attribute") return this.apply(this.evaluate(node.callee), args);
    const owner = this.evaluate(node.callee.value);
    const { name } = node.callee.attribute;
    if (owner?.kind === "string") return stringMethod(owner.text, name, args);
    return owner?.kind === "path"
      ? this.pathMethod(owner.text, name, args)
      : this.apply(this.attribute(owner, name), args);
  }

  private pathMethod(text: string, name: string, args: Value[]): Value | undefined {
    const texts = textsOf(args);
    if (!texts) return undefined;
    if (name === "resolve" || name === "absolute") return path(this.absolute(text));
    if (name === "joinpath") return path(join([text, ...texts]));
    if (name === "with_name") return path(join([dirname(text), ...texts]));
    return name === "as_posix" || name === "__str__" ? string(text) : undefined;
  }

  private apply(callee: Value | undefined, args: Value[]): Value | undefined {
    if (callee?.kind !== "symbol") return undefined;
    const name = callee.text.replace(/^(?:os\.path|posixpath)\./, "path.");
    if (name === "list" || name === "tuple") return args[0];
    if (name === "inspect.getfile" && args[0]?.kind === "symbol" && args[0].text === "frame") return string(this.file);
    const texts = textsOf(args);
    if (!texts) return undefined;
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
      case "path.expanduser":
      case "path.expandvars":
        return /^~|[$%]/.test(first) ? undefined : string(first);
      case "path.join":
        return string(join(texts));
      case "path.dirname":
        return string(dirname(first));
      case "path.basename":
        return string(posix.basename(first));
      case "path.split":
        return { kind: "list", items: [string(dirname(first)), string(posix.basename(first))] };
      case "path.normpath":
        return string(normalize(first));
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

function starred(item: Expression | undefined): Expression | undefined {
  return item?.kind === "operation" && item.operators.join() === "*" && item.operands.length === 1
    ? item.operands[0]
    : undefined;
}

/** The value of a function that does nothing but return it. */
function returnedBy({ body }: FunctionDefinition): Expression | undefined {
  const [only, ...others] = body.filter(
    (each) => each.kind !== "expression" || each.keyword || each.values[0]?.kind !== "string",
  );
  return only?.kind === "expression" && only.keyword === "return" && others.length === 0 ? only.values[0] : undefined;
}
