import { Evaluator, symbol, textOf, type Value } from "./evaluate.js";
import type { ImportStatement } from "./import-statement.js";
import { stringValue } from "./literal.js";
import { topName } from "./names.js";
import type { Source, Span } from "./source.js";
import type { Assignment, Call, Compound, Expression, Statement } from "./syntax.js";
import { isMainGuard } from "./top-level.js";
import { dottedNameOf, targetsOf } from "./walk.js";

/** Folders are absolute. */
export type PathChange =
  | { kind: "add"; at: number | "end"; folders: string[] }
  | { kind: "remove"; folder: string }
  | { kind: "drop"; at: number }
  | { kind: "clear" }
  /** `site.addsitedir`: the folder, and what its `.pth` files name. */
  | { kind: "site"; folder: string }
  /** `pkgutil.extend_path` or `pkg_resources.declare_namespace`. */
  | { kind: "namespace" }
  | { kind: "addpack"; packageName: string }
  | { kind: "unknown" };

export interface PathEdit {
  target: "sys.path" | "__path__";
  change: PathChange;
  statement: Span;
  line: number;
  /** The part of the file in which it holds. It ends at infinity if it outlasts the loading of the module. */
  holds: Span;
  /** The path is relative, and was taken to start in the folder where the code is usually run. */
  assumed: boolean;
}

const MENTIONS_EDIT = /\bpath\s*(?:\.\s*(?:insert|append|extend|remove|pop)\b|\+?=[^=]|\[)|addsitedir/;

/** A quick test that spares most files the parse. */
export function mayEditSysPath(source: Source, imports: readonly ImportStatement[]): boolean {
  let spelling: string | undefined;
  for (const { from, names } of imports) {
    for (const { name, alias } of names) {
      const module = from ? from.module : name;
      if (module === "site" || (module === "sys" && name === "path")) return MENTIONS_EDIT.test(source.text) || !!alias;
      if (module === "sys" && !from) spelling = `${alias ?? name}.path`;
      else if (name === "os" && !alias) spelling ??= "sys.path";
    }
  }
  return spelling !== undefined && source.bytes.includes(spelling);
}

export function mayEditPackagePath(source: Source): boolean {
  return source.bytes.includes("__path__") || source.bytes.includes("declare_namespace");
}

/** Finds and evaluates what a module does to `sys.path` and `__path__`. `file` and `workingFolder` are absolute. */
export function findPathEdits(
  source: Source,
  body: readonly Statement[],
  file: string,
  workingFolder: string,
): PathEdit[] {
  const reader = new EditReader(source, new Evaluator(source, file, workingFolder));
  reader.run(body, Number.POSITIVE_INFINITY);
  reader.runFunctions();
  return reader.edits;
}

/** Bounds the unrolling of loops and calls. */
const MOST_STEPS = 20_000;

class EditReader {
  readonly edits: PathEdit[] = [];
  private readonly functions = new Map<string, Extract<Statement, { kind: "def" }>>();
  private readonly uncalled = new Set<Extract<Statement, { kind: "def" }>>();
  /** The top-level call that is being followed; edits made inside it hold from there. */
  private caller: Span | undefined;
  private steps = 0;

  constructor(
    private readonly source: Source,
    private readonly evaluator: Evaluator,
  ) {}

  run(body: readonly Statement[], until: number): void {
    for (const statement of body) {
      this.steps++;
      this.evaluator.usedWorkingFolder = false;
      const record = (target: PathEdit["target"], changes: PathChange[]) => {
        const holds = { start: (this.caller ?? statement).end, end: until };
        const { start, end } = statement;
        const common = { statement: { start, end }, line: this.source.lineOf(start), holds };
        for (const change of changes) {
          this.edits.push({ target, change, ...common, assumed: this.evaluator.usedWorkingFolder });
        }
      };
      if (statement.kind === "import") this.bindImport(statement.statement);
      else if (statement.kind === "assign") this.assign(statement, record);
      else if (statement.kind === "compound") this.compound(statement, until);
      else if (statement.kind === "class") this.isolated(() => this.run(statement.body, until));
      else if (statement.kind === "def") {
        this.functions.set(statement.name.name, statement);
        this.uncalled.add(statement);
      } else if (statement.kind === "expression") {
        const [value] = statement.values;
        if (statement.keyword === "del" && value?.kind === "subscript") this.deleteItem(value, record);
        else if (value?.kind === "call") this.call(value, statement, until, record);
      }
    }
  }

  /** An edit in a function holds for the rest of that function. */
  runFunctions(): void {
    for (const definition of this.uncalled) this.runFunction(definition, [], definition.end);
  }

  private runFunction(
    definition: Extract<Statement, { kind: "def" }>,
    args: (Value | undefined)[],
    until: number,
  ): void {
    this.isolated(() => {
      for (const [index, { name }] of definition.parameters.names.entries()) this.set(name, args[index]);
      this.run(definition.body, until);
    });
  }

  private readonly undo: [string, boolean, Value | undefined][] = [];

  private set(name: string, value: Value | undefined): void {
    const { variables } = this.evaluator;
    this.undo.push([name, variables.has(name), variables.get(name)]);
    variables.set(name, value);
  }

  private isolated(action: () => void): void {
    const mark = this.undo.length;
    action();
    for (const [name, existed, value] of this.undo.splice(mark).reverse()) {
      if (existed) this.evaluator.variables.set(name, value);
      else this.evaluator.variables.delete(name);
    }
  }

  private bindImport({ from, names }: ImportStatement): void {
    for (const { name, alias } of names) {
      if (from) this.set(alias ?? name, symbol(`${from.module}.${name}`));
      else this.set(alias ?? topName(name), symbol(alias ? name : topName(name)));
    }
  }

  private compound(statement: Compound, until: number): void {
    const iterated = statement.keyword === "for" ? this.evaluator.evaluate(statement.values[0]) : undefined;
    const [target] = statement.targets;
    if (iterated?.kind === "list" && target?.kind === "name" && this.steps < MOST_STEPS) {
      for (const item of iterated.items) {
        this.set(target.name, item);
        this.run(statement.body, until);
      }
      return;
    }
    for (const { name } of target ? targetsOf(target).names : []) this.set(name, undefined);
    const mark = this.undo.length;
    this.run(statement.body, isMainGuard(this.source, statement) && until === Infinity ? Number.MAX_VALUE : until);
    if (["try", "with", "finally"].includes(statement.keyword)) return;
    // A branch that may not run leaves a variable unknown if it changed it; a handler is taken not to run.
    for (const [name, existed, before] of this.undo.slice(mark).reverse()) {
      if (!existed || JSON.stringify(before) === JSON.stringify(this.evaluator.variables.get(name))) continue;
      this.set(name, statement.keyword === "except" ? before : undefined);
    }
  }

  private targetOf(node: Expression): PathEdit["target"] | undefined {
    const value = this.evaluator.evaluate(node);
    const name = value?.kind === "symbol" ? value.text.replace(/^os\./, "") : undefined;
    return name === "sys.path" || name === "__path__" ? name : undefined;
  }

  private assign({ targets, operator, value }: Assignment, record: Recorder): void {
    for (const target of targets) {
      const isLocalName = target.kind === "name" && target.name !== "__path__" && operator === "=";
      const list = isLocalName ? undefined : this.targetOf(target.kind === "subscript" ? target.value : target);
      if (list && value) record(list, this.assignedChanges(list, target, operator, value));
      else {
        const known = target.kind === "name" && operator === "=" ? this.evaluator.evaluate(value) : undefined;
        // `saved = sys.path[:]` and the like are unknown, so restoring from them is reported.
        for (const { name } of targetsOf(target).names) this.set(name, known);
      }
    }
  }

  private assignedChanges(list: string, target: Expression, operator: string, value: Expression): PathChange[] {
    if (value.kind === "call") {
      const callee = value.callee.kind === "attribute" ? value.callee.attribute.name : dottedNameOf(value.callee);
      const packageName = stringValue(this.source, value.args[0]?.value);
      if (callee === "extend_path") return [{ kind: "namespace" }];
      if (callee === "addpack" && packageName) return [{ kind: "addpack", packageName }];
    }
    const evaluated = this.evaluator.evaluate(value);
    if (operator !== "=") return [this.add("end", evaluated)];
    if (target.kind === "subscript") {
      const bounds = target.index.kind === "slice" ? target.index.bounds : undefined;
      const [low, high] = (bounds ?? [target.index]).map((bound) => bound && this.numberOf(bound));
      if (!bounds && low !== undefined) return [{ kind: "drop", at: low }, this.add(low, listOf(evaluated))];
      if (high !== undefined && high === (low ?? 0)) return [this.add(high, evaluated)];
      if (!bounds || bounds.some(Boolean)) return [{ kind: "unknown" }];
    }
    if (evaluated?.kind !== "list") return [{ kind: "unknown" }];
    const current = evaluated.items.findIndex((item) => item.kind === "symbol" && item.text === list);
    const before = this.add(0, { kind: "list", items: evaluated.items.slice(0, Math.max(0, current)) });
    const after = this.add("end", { kind: "list", items: evaluated.items.slice(current + 1) });
    if (before.kind === "unknown" || after.kind === "unknown") return [{ kind: "unknown" }];
    return current < 0 ? [{ kind: "clear" }, after] : [before, after];
  }

  private numberOf(node: Expression | undefined): number | undefined {
    const value = this.evaluator.evaluate(node);
    return value?.kind === "number" ? value.number : undefined;
  }

  private add(at: number | "end" | undefined, list: Value | undefined): PathChange {
    const texts = list?.kind === "list" ? list.items.map(textOf) : [undefined];
    if (at === undefined || !texts.every((text) => text !== undefined)) return { kind: "unknown" };
    return { kind: "add", at, folders: texts.map((text) => this.evaluator.absolute(text)) };
  }

  private deleteItem(item: Extract<Expression, { kind: "subscript" }>, record: Recorder): void {
    const list = this.targetOf(item.value);
    const at = this.numberOf(item.index);
    if (list) record(list, [at === undefined ? { kind: "unknown" } : { kind: "drop", at }]);
  }

  private call(call: Call, statement: Span, until: number, record: Recorder): void {
    const values = () => call.args.map((argument) => this.evaluator.evaluate(argument.value));
    const folder = (kind: "site" | "remove"): PathChange => {
      const text = textOf(values()[0]);
      return text === undefined ? { kind: "unknown" } : { kind, folder: this.evaluator.absolute(text) };
    };
    const name = call.callee.kind === "attribute" ? call.callee.attribute.name : dottedNameOf(call.callee);
    const list = call.callee.kind === "attribute" ? this.targetOf(call.callee.value) : undefined;
    const definition = call.callee.kind === "name" ? this.functions.get(call.callee.name) : undefined;
    if (name === "declare_namespace") record("__path__", [{ kind: "namespace" }]);
    else if (name === "addsitedir") record("sys.path", [folder("site")]);
    else if (list && name === "append") record(list, [this.add("end", listOf(values()[0]))]);
    else if (list && name === "extend") record(list, [this.add("end", values()[0])]);
    else if (list && name === "insert")
      record(list, [this.add(this.numberOf(call.args[0]?.value), listOf(values()[1]))]);
    else if (list && name === "remove") record(list, [folder("remove")]);
    else if (list && name === "pop") record(list, [{ kind: "drop", at: this.numberOf(call.args[0]?.value) ?? -1 }]);
    else if (list && name !== "index" && name !== "count") record(list, [{ kind: "unknown" }]);
    else if (definition && !this.caller && until >= Number.MAX_VALUE && this.steps < MOST_STEPS) {
      // Inside the function its edits hold from their own line; after the call, for the rest of the module.
      const args = values();
      this.uncalled.delete(definition);
      this.runFunction(definition, args, Math.min(definition.end, statement.start));
      this.caller = statement;
      this.runFunction(definition, args, until);
      this.caller = undefined;
    }
  }
}

type Recorder = (target: PathEdit["target"], changes: PathChange[]) => void;

function listOf(item: Value | undefined): Value | undefined {
  return item && { kind: "list", items: [item] };
}
