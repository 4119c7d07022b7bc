import { runsAtLoad } from "../../python/lexer/import-context.js";
import { isWithinName, leafName, parentName, topName } from "../../python/names.js";
import type { Expression, Statement } from "../../python/parser/syntax.js";
import { chainOf, childrenOf, dottedNameOf, expressionsOf } from "../../python/parser/walk.js";
import type { Resolver } from "../../resolve/resolver.js";

/** Something that a module does to the world outside it as it loads. */
export interface Effect {
  /** The full name of what it changes. */
  target: string;
  /** `process` bears on all code that loads later. `rebinds` gives a name another value, and `changes` may alter one. */
  kind: "process" | "rebinds" | "changes";
  line: number;
}

export interface LoadEffects {
  effects: Effect[];
  /** The full names of the values that it reads as it loads. */
  reads: string[];
  /** The full names that it takes with `from`. */
  takes: string[];
}

const PROCESS_WIDE =
  /^(?:sys\.(?:path|meta_path|path_hooks|setrecursionlimit|setdefaultencoding)|os\.(?:environ|chdir|putenv|add_dll_directory)|site\.addsitedir|locale\.setlocale|(?:__)?builtins?(?:__)?|gettext\.install|django\.setup|django\.conf\.settings\.configure|dotenv\.load_dotenv|matplotlib\.use|gi\.require_versions?|gevent\.monkey|eventlet\.monkey_patch|pymysql\.install_as_MySQLdb|pyximport\.install)(?:\.|$)/;
const REGISTERS = /regist|route|connect|receiver|subscribe|listen|hook|plugin/i;

/** Reads what each module does as it loads, from the statements at its top level. */
export class EffectReader {
  private readonly known = new Map<string, LoadEffects>();

  constructor(private readonly resolver: Resolver) {}

  of(file: string): LoadEffects {
    const found = this.known.get(file) ?? this.read(file);
    this.known.set(file, found);
    return found;
  }

  /** Whether it can matter which of two modules loads first. */
  interfere(one: string, other: string): boolean {
    const [first, second] = [this.of(one), this.of(other)];
    return first.effects.some((each) => bearsOn(each, second)) || second.effects.some((each) => bearsOn(each, first));
  }

  private read(file: string): LoadEffects {
    const { source, outline } = this.resolver.project.sources.get(file);
    const { bound, takes } = this.importedNames(file);
    const found: LoadEffects = { effects: [], reads: [], takes };
    const fullName = (expression: Expression) => {
      const [head, ...rest] = chainOf(expression) ?? [];
      const root = head && bound.get(head.name);
      return root && [root, ...rest.map(({ name }) => name)].join(".");
    };
    const add = (name: string, kind: Effect["kind"], { start }: Expression, target = name) => {
      const line = source.lineOf(start);
      if (PROCESS_WIDE.test(name)) found.effects.push({ target: name, kind: "process", line });
      else if (kind === "rebinds" || !this.resolver.standard.has(topName(name)))
        found.effects.push({ target, kind, line });
    };
    const called = (callee: Expression) => {
      const name = dottedNameOf(callee) === "print" ? "print" : fullName(callee);
      if (name) add(name, "changes", callee, parentName(name) || name);
    };
    for (const statement of statementsAtLoad(outline, (at) => source.after(at))) {
      if (statement.kind === "expression") {
        for (const value of statement.values) {
          const callee = value.kind === "call" ? value.callee : value;
          if (
            statement.keyword === "@"
              ? REGISTERS.test(leafName(dottedNameOf(callee) ?? ""))
              : callee !== value && !statement.keyword
          )
            called(callee);
        }
      }
      const targets = statement.kind === "assign" ? statement.targets : [];
      for (const target of targets) {
        const name = target.kind !== "name" && fullName(target.kind === "subscript" ? target.value : target);
        if (name && !/\.__\w+__$/.test(name)) add(name, target.kind === "subscript" ? "changes" : "rebinds", target);
      }
      if (statement.kind === "def" || statement.kind === "class") continue;
      const values = valuesRead(expressionsOf(statement).filter((each) => !targets.includes(each)));
      for (const value of values) found.reads.push(fullName(value) ?? "");
    }
    return found;
  }

  private importedNames(file: string): { bound: Map<string, string>; takes: string[] } {
    const bound = new Map<string, string>();
    const takes: string[] = [];
    for (const { statement, name, target } of this.resolver.importsOf(file)) {
      if (!runsAtLoad(statement.context)) continue;
      const from = statement.from && ((target.status === "found" && target.from?.name) || statement.from.module);
      const full = from === undefined ? (name.alias ? name.name : topName(name.name)) : `${from}.${name.name}`;
      bound.set(name.alias ?? topName(name.name), full);
      if (from !== undefined) takes.push(full);
    }
    return { bound, takes };
  }
}

function bearsOn({ target, kind }: Effect, { effects, reads, takes }: LoadEffects): boolean {
  return (
    kind === "process" ||
    effects.some((other) => other.target === target) ||
    reads.some((name) => isWithinName(name, target)) ||
    (kind === "rebinds" && takes.includes(target))
  );
}

function* statementsAtLoad(body: readonly Statement[], lineAt: (offset: number) => string): Generator<Statement> {
  for (const statement of body) {
    if (statement.kind === "compound" && /__main__|TYPE_CHECKING/.test(lineAt(statement.start))) continue;
    yield statement;
    if (statement.kind === "compound") yield* statementsAtLoad(statement.body, lineAt);
  }
}

/** The dotted names whose values count. A function that is only called is none, but the object of a method is. */
function valuesRead(roots: readonly Expression[]): Expression[] {
  const found: Expression[] = [];
  const pending = [...roots];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (chainOf(node)) found.push(node);
    else if (node.kind === "call") {
      for (const { value } of node.args) pending.push(value);
      if (node.callee.kind === "attribute") pending.push(node.callee.value);
    } else if (node.kind !== "lambda") for (const child of childrenOf(node)) pending.push(child);
  }
  return found;
}
