import { LIMITS } from "../../limits.js";
import type { ImportStatement } from "../lexer/import-statement.js";
import { topName } from "../names.js";
import type { Assignment, Call, Compound, Expression, Statement } from "../parser/syntax.js";
import { dottedNameOf, expressionsOf, forEachExpression, targetsOf } from "../parser/walk.js";
import { isMainGuard } from "../scopes/top-level.js";
import type { Source, Span } from "../source.js";
import { Evaluator, type FunctionDefinition } from "./evaluate.js";
import { ChangeReader, type Changes, type PathChange } from "./path-changes.js";
import { combine, symbol, textOf, type Value } from "./path-values.js";

export type { PathChange };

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

/**
 * Finds and evaluates what a module does to `sys.path` and `__path__`. `file` and `workingFolder` are absolute.
 * `enters` may pass over functions that the module does not call as it loads, whose edits hold only inside them.
 */
export function findPathEdits(
  source: Source,
  body: readonly Statement[],
  file: string,
  workingFolder: string,
  enters: (definition: Span) => boolean = () => true,
): PathEdit[] {
  const reader = new EditReader(source, new Evaluator(source, file, workingFolder));
  reader.run(body, Number.POSITIVE_INFINITY);
  reader.runFunctions(enters);
  const edits = reader.edits.slice(0, LIMITS.pathEditsInFile);
  const rest = reader.edits.slice(LIMITS.pathEditsInFile);
  for (const target of ["sys.path", "__path__"]) {
    const first = rest.find((edit) => edit.target === target);
    if (first) edits.push({ ...first, change: { kind: "unknown" } });
  }
  return edits;
}

/** A function or class with none of these, and no alias, is not worth parsing. */
const EDITING_WORDS = /\bsys\b(?!\.(?!path\b)\w)|__path__|addsitedir|declare_namespace/;
const LEADS_TO_LIST = new Set(["sys", "os.sys", "sys.path", "os.sys.path", "__path__"]);

/** Bounds the unrolling of loops and calls. */
const MOST_STEPS = 20_000;

/** What `from os.path import *` and its like bring that the evaluator knows. */
const THROUGH_STAR = new Map([
  ["os.path", "join dirname basename split normpath abspath realpath pardir curdir sep".split(" ")],
  ["os", "path getcwd pardir curdir sep".split(" ")],
  ["pathlib", ["Path", "PurePath"]],
  ["sys", ["path", "argv"]],
]);

class EditReader {
  readonly edits: PathEdit[] = [];
  private readonly changes: ChangeReader;
  private readonly uncalled = new Set<FunctionDefinition>();
  /** The top-level call that is being followed; edits made inside it hold from there. */
  private caller: Span | undefined;
  /** The variables whose value rests on the working folder. */
  private readonly assumed = new Set<string>();
  /** The other names that `sys` or one of the lists has had. */
  private readonly aliases = new Set<string>();
  private readonly editors = new Set<string>();
  private steps = 0;

  constructor(
    private readonly source: Source,
    private readonly evaluator: Evaluator,
  ) {
    this.changes = new ChangeReader(source, evaluator);
  }

  run(body: readonly Statement[], until: number): void {
    for (const statement of body) {
      this.steps++;
      this.evaluator.usedWorkingFolder = false;
      if (statement.kind === "import") this.bindImport(statement.statement);
      else if (statement.kind === "assign") this.assign(statement, until);
      else if (statement.kind === "compound") this.compound(statement, until);
      else if (statement.kind === "class") {
        if (this.mayEdit(statement) || this.mayCallEditor(statement))
          this.isolated(() => this.run(statement.body, until));
      } else if (statement.kind === "def") {
        this.evaluator.functions.set(statement.name.name, statement);
        if (this.mayEdit(statement)) this.editors.add(statement.name.name);
        this.uncalled.add(statement);
      } else if (statement.kind === "expression") {
        const [value] = statement.values;
        if (statement.keyword === "del" && value) this.record(this.changes.ofDeletion(value), statement, until);
        else if (value?.kind === "call") this.call(value, statement, until);
        else this.reportBuriedEdits(statement, until);
      }
    }
  }

  /** An edit in a function holds for the rest of that function. */
  runFunctions(enters: (definition: Span) => boolean): void {
    for (const definition of this.uncalled) {
      if (this.mayEdit(definition) && enters(definition)) this.runFunction(definition, undefined, definition.end);
    }
  }

  private mayEdit({ start, end }: Span): boolean {
    const text = this.source.slice(start, end);
    return EDITING_WORDS.test(text) || [...this.aliases].some((alias) => text.includes(alias));
  }

  private mayCallEditor({ start, end }: Span): boolean {
    return [...this.editors].some((name) => this.source.bytes.subarray(start, end).includes(`${name}(`));
  }

  private record(found: Changes | undefined, statement: Statement, until: number): boolean {
    if (!found) return false;
    const { start, end } = statement;
    const holds = { start: (this.caller ?? statement).end, end: until };
    const common = { statement: { start, end }, line: this.source.lineOf(start), holds };
    const assumed = this.restsOnWorkingFolder(statement);
    for (const change of found.changes) this.edits.push({ target: found.target, change, ...common, assumed });
    return true;
  }

  private restsOnWorkingFolder(statement: Statement): boolean {
    let rests = this.evaluator.usedWorkingFolder;
    forEachExpression(this.assumed.size > 0 ? expressionsOf(statement) : [], (node) => {
      rests ||= node.kind === "name" && this.assumed.has(node.name);
    });
    return rests;
  }

  /** An edit inside a larger expression may run any number of times. */
  private reportBuriedEdits(statement: Statement, until: number): void {
    forEachExpression(expressionsOf(statement), (node) => {
      const target = node.kind === "call" ? this.changes.ofCall(node)?.target : undefined;
      if (target) this.record({ target, changes: [{ kind: "unknown" }] }, statement, until);
    });
  }

  private runFunction(definition: FunctionDefinition, call: Call | undefined, until: number): void {
    const { currentFolder } = this.evaluator;
    this.isolated(() => {
      for (const [name, value] of this.evaluator.bindParameters(definition, call)) this.set(name, value);
      this.run(definition.body, until);
    });
    if (!this.caller) this.evaluator.currentFolder = currentFolder;
  }

  private readonly undo: [string, boolean, Value | undefined][] = [];

  private set(name: string, value: Value | undefined): void {
    const { variables } = this.evaluator;
    this.undo.push([name, variables.has(name), variables.get(name)]);
    variables.set(name, value);
    if (value?.kind === "symbol" && name !== "sys" && LEADS_TO_LIST.has(value.text)) this.aliases.add(name);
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
      if (!from) this.set(alias ?? topName(name), symbol(alias ? name : topName(name)));
      else if (name !== "*") this.set(alias ?? name, symbol(`${from.module}.${name}`));
      else for (const each of THROUGH_STAR.get(from.module) ?? []) this.set(each, symbol(`${from.module}.${each}`));
    }
  }

  private compound(statement: Compound, until: number): void {
    const iterated = statement.keyword === "for" ? this.evaluator.evaluate(statement.values[0]) : undefined;
    const [target] = statement.targets;
    if (iterated?.kind === "list" && target && this.steps < MOST_STEPS) {
      for (const item of iterated.items) {
        this.bind(target, item);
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

  private assign(statement: Assignment, until: number): void {
    const { targets, operator, value } = statement;
    if (value?.kind === "call") this.record(this.changes.ofCall(value), statement, until);
    else this.reportBuriedEdits(statement, until);
    for (const target of value ? targets : []) {
      if (this.record(this.changes.ofAssignment(target, operator, value), statement, until)) continue;
      // `saved = sys.path[:]` and the like are unknown, so restoring from them is reported.
      const known = (operator === "=" ? [value] : [target, value]).map((part) => this.evaluator.evaluate(part));
      const isKnown = known.every((part) => part !== undefined);
      const isAssumed = this.restsOnWorkingFolder(statement);
      this.bind(target, operator === "=" ? known[0] : isKnown ? combine(operator.slice(0, -1), known) : undefined);
      for (const { name } of targetsOf(target).names) this.assumed[isAssumed ? "add" : "delete"](name);
    }
  }

  private bind(target: Expression, value: Value | undefined): void {
    const parts = target.kind === "tuple" || target.kind === "list" ? target.items : undefined;
    if (parts && value?.kind === "list" && parts.length === value.items.length) {
      for (const [index, part] of parts.entries()) this.bind(part, value.items[index]);
    } else for (const { name } of targetsOf(target).names) this.set(name, target.kind === "name" ? value : undefined);
  }

  private call(call: Call, statement: Statement, until: number): void {
    if (this.record(this.changes.ofCall(call), statement, until)) return;
    const { evaluator } = this;
    const definition = call.callee.kind === "name" ? evaluator.functions.get(call.callee.name) : undefined;
    const list = call.callee.kind === "attribute" ? call.callee.value : undefined;
    if (dottedNameOf(call.callee) === "os.chdir") {
      const folder = textOf(evaluator.evaluate(call.args[0]?.value));
      const absolute = folder === undefined ? undefined : evaluator.absolute(folder);
      evaluator.currentFolder = this.restsOnWorkingFolder(statement) ? undefined : absolute;
    } else if (list?.kind === "name" && evaluator.evaluate(list)?.kind === "list") {
      // A method may have changed the list.
      this.set(list.name, undefined);
    } else if (definition && !this.caller && until >= Number.MAX_VALUE && this.steps < MOST_STEPS) {
      // Inside the function its edits hold from their own line; after the call, for the rest of the module.
      this.uncalled.delete(definition);
      this.runFunction(definition, call, Math.min(definition.end, statement.start));
      this.caller = statement;
      this.runFunction(definition, call, until);
      this.caller = undefined;
    } else this.reportBuriedEdits(statement, until);
  }
}
