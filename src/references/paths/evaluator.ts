import type { Call, Expression, Statement } from "../../python/parser/syntax.js";
import type { Source } from "../../python/source.js";
import { isScript } from "../../resolve/importer.js";
import type { Module } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";
import { hasInit } from "../../scan/module-files.js";
import { parentPath } from "../../scan/paths.js";
import { FileNames, heldBy } from "./file-names.js";
import type { Frame, Value } from "./frame.js";
import { enterCall, returnedPath } from "./helper-calls.js";
import { libraryCall, moduleValue, OWN_NAME, pathMethod, up } from "./library-calls.js";
import { anchored, climbed, concatenated, joined, type Operand, type PathValue, textValue } from "./path-value.js";
import { type Operation, withPrecedence } from "./precedence.js";
import { formatted, literalValue } from "./templates.js";

const CONSTANTS: Record<string, string> = { pardir: "..", curdir: ".", sep: "/" };
const PYTEST_ROOT = /config\.root(?:dir|path)$/;
const DEEPEST_CHAIN = 200;
const DEEPEST_CALL = 3;
const MOST_PIECES = 200;

/** What the frames of one project share. */
interface Shared {
  resolver: Resolver;
  frames: Map<string, Evaluator>;
  depth: number;
  calls: number;
}

const projects = new WeakMap<Resolver, Shared>();

export function frameOf(resolver: Resolver, file: string): Evaluator {
  const shared = projects.get(resolver) ?? { resolver, frames: new Map(), depth: 0, calls: 0 };
  projects.set(resolver, shared);
  const frame = shared.frames.get(file) ?? new Evaluator(shared, file);
  shared.frames.set(file, frame);
  return frame;
}

export class Evaluator implements Frame {
  readonly source: Source;
  readonly syntax: Statement[];
  readonly names: FileNames;
  private readonly known = new Map<Expression, Value | undefined>();

  constructor(
    private readonly shared: Shared,
    readonly file: string,
    private readonly call?: { outer: Evaluator; start: number; parameters: ReadonlyMap<string, Value | undefined> },
  ) {
    const { resolver } = shared;
    const facts = resolver.project.sources.get(file);
    this.source = facts.source;
    this.syntax = call?.outer.syntax ?? facts.syntax;
    this.names =
      call?.outer.names ?? new FileNames(resolver, this, this.syntax, (other) => frameOf(resolver, other).names);
  }

  get isOutermost(): boolean {
    return this.call === undefined;
  }

  within(start: number, parameters: ReadonlyMap<string, Value | undefined>): Frame {
    return new Evaluator(this.shared, this.file, { outer: this, start, parameters });
  }

  evaluate(node: Expression | undefined): Value | undefined {
    if (!node || this.shared.depth > DEEPEST_CHAIN) return undefined;
    if (this.known.has(node)) return this.known.get(node);
    this.shared.depth++;
    const value = this.valueOf(node);
    this.shared.depth--;
    const result = value?.kind === "path" ? this.placed(node, value) : value;
    this.known.set(node, result);
    return result;
  }

  path(node: Expression | undefined): PathValue | undefined {
    const value = this.evaluate(node);
    return value?.kind === "path" ? value : undefined;
  }

  text(node: Expression | undefined): string | undefined {
    const value = this.path(node);
    const isKnown = value && !value.anchor && value.tail.every(({ text }) => text !== undefined);
    return isKnown ? value.tail.map(({ text }) => text).join("") : undefined;
  }

  collection(node: Expression | undefined): Value | undefined {
    const value = this.evaluate(node);
    return value?.kind === "items" ? value : undefined;
  }

  operands(nodes: readonly Expression[]): Operand[] {
    const isOwn = this.isOutermost;
    return nodes.map((node, index) => ({ node, value: this.path(node), isOwn, previous: nodes[index - 1] }));
  }

  moduleNamedBy(node: Expression | undefined): Module | undefined {
    const { resolver } = this.shared;
    const importer = resolver.importerOf(this.file);
    const own = node?.kind === "name" && { __name__: importer.name, __package__: importer.packageName }[node.name];
    const name = own || this.text(node);
    return name && /^\w[\w.]*$/.test(name) ? resolver.findModule(name, importer) : undefined;
  }

  /** Records that a node gives a path. Inside a call nothing can be edited, so a climb there joins the anchor. */
  private placed(node: Expression, value: PathValue): PathValue | undefined {
    const { anchor, climbs, tail, type } = value;
    if (tail.length > MOST_PIECES) return undefined;
    const parts = [...value.parts, node];
    if (this.isOutermost)
      return { ...value, parts, base: anchor && tail.length === 0 ? { node, type, isJoined: false } : value.base };
    const last = climbs.at(-1);
    if (!anchor || last?.node !== node) return { ...value, parts };
    const higher = { ...anchor, up: anchor.up + last.count, climbable: anchor.climbable - last.count };
    return { ...value, parts, anchor: higher, climbs: climbs.slice(0, -1), base: undefined };
  }

  private valueOf(node: Expression): Value | undefined {
    switch (node.kind) {
      case "string":
        return literalValue(this, node);
      case "name": {
        const variable = this.call && this.names.bindings.variableOf(node);
        const isParameter =
          variable && this.names.bindings.reaching(node, variable).every(({ offset }) => offset === this.call?.start);
        return isParameter ? this.call?.parameters.get(node.name) : this.names.valueOf(node, this);
      }
      case "list":
      case "tuple":
        return node.items.length > MOST_PIECES ? undefined : { kind: "items", items: this.operands(node.items) };
      case "attribute":
        return this.attribute(node, node.value, node.attribute.name);
      case "subscript":
        return this.subscript(node, node.value, node.index);
      case "operation":
        return this.operation(withPrecedence(this.source, node));
      case "call":
        return this.called(node);
      default:
        return undefined;
    }
  }

  private attribute(node: Expression, owner: Expression, name: string): Value | undefined {
    if (owner.kind === "name" && (owner.name === "self" || owner.name === "cls"))
      return this.names.ownAttribute(node, name, this);
    if (name.startsWith("root") && PYTEST_ROOT.test(this.source.slice(node.start, node.end)))
      return anchored("", 0, "Path");
    const value = this.evaluate(owner);
    if (value?.kind === "path") return name === "parent" ? up(value, "parent", node, owner) : undefined;
    if (value?.kind === "module") return heldBy(node, this.names.member(value.module, name, node), this.isOutermost);
    if (value?.kind === "definition" && value.definition.kind === "class") {
      const { names } = frameOf(this.shared.resolver, value.frame.file);
      return heldBy(node, names.classAttribute(value.definition, name), false);
    }
    if (value?.kind !== "symbol") return undefined;
    if (value.name === "django.conf.settings") return this.names.djangoSetting(name, node);
    const constant = /^os(?:\.path)?$/.test(value.name) && Object.hasOwn(CONSTANTS, name) && CONSTANTS[name];
    return constant
      ? textValue([{ text: constant, variable: this.isOutermost ? node : undefined }])
      : { kind: "symbol", name: `${value.name}.${name}` };
  }

  private subscript(node: Expression, owner: Expression, index: Expression): Value | undefined {
    const position = index.kind === "number" && /^\d\d?$/.test(index.text) ? Number(index.text) : undefined;
    if (owner.kind === "attribute" && owner.attribute.name === "parents" && position !== undefined) {
      const inner = this.path(owner.value);
      return inner && climbed(inner, { form: "parents", node, inner: owner.value, count: position + 1 });
    }
    const callee = owner.kind === "call" && position === 0 ? this.evaluate(owner.callee) : undefined;
    if (owner.kind === "call" && callee?.kind === "symbol" && /(?:^|path\.)split$/.test(callee.name)) {
      const inner = owner.args[0]?.value;
      return up(this.path(inner), "split", node, inner);
    }
    const value = this.evaluate(owner);
    if (value?.kind === "items")
      return position === undefined ? undefined : heldBy(undefined, value.items[position]?.value, false);
    if (value?.kind !== "symbol") return undefined;
    if (value.name === "sys.modules") return moduleValue(this.moduleNamedBy(index));
    return position === 0 && value.name === "sys.argv" && this.isProgram ? anchored(this.file) : undefined;
  }

  /** A module of a package may be started by any script, such as the one that an installer writes. */
  private get isProgram(): boolean {
    const { project } = this.shared.resolver;
    return isScript(project, this.file) && !hasInit(project.tree, parentPath(this.file));
  }

  private operation({ operators, operands }: Operation): Value | undefined {
    const [first, second] = operands;
    if (operators[0] === "/") {
      const values = this.operands(operands);
      return values.some(({ value }) => value) ? joined(values, "/", "Path") : undefined;
    }
    // `__spec__ and __spec__.parent`, `dirname(__file__) or "."`
    const chosen = operators.join() === "and" ? second : operators.join() === "or" ? first : undefined;
    const own = this.evaluate(chosen);
    if (own?.kind === "symbol" ? OWN_NAME.test(own.name) : own?.kind === "path" && own.anchor) return own;
    if (operators[0] === "+") return concatenated(operands.map((operand) => this.path(operand)));
    const template = operators.join() === "%" ? this.path(first) : undefined;
    const values = second?.kind === "tuple" ? second.items : [second];
    return template && formatted(template, "%", (slot) => this.path(values[slot as number]));
  }

  private called(call: Call): Value | undefined {
    const { callee } = call;
    const owner = callee.kind === "attribute" ? this.path(callee.value) : undefined;
    if (owner && callee.kind === "attribute") return pathMethod(this, call, callee.value, owner, callee.attribute.name);
    const value = this.evaluate(callee);
    if (value?.kind === "symbol") return libraryCall(this, call, value.name);
    if (value?.kind === "definition" && value.definition.kind === "class")
      return libraryCall(this, call, value.definition.name.name.endsWith("Path") ? "OwnPath" : "");
    if (this.shared.calls >= DEEPEST_CALL) return undefined;
    this.shared.calls++;
    const entered = enterCall(this, call, value);
    const result = entered && returnedPath(entered);
    this.shared.calls--;
    return result;
  }
}
