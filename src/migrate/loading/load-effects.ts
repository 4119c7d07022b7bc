import { isWithinName, leafName, parentName, topName } from "../../python/names.js";
import type { Expression, Statement } from "../../python/parser/syntax.js";
import { chainOf, childrenOf, dottedNameOf, expressionsOf } from "../../python/parser/walk.js";
import type { Source } from "../../python/source.js";
import { sourceFileOf } from "../../resolve/module.js";
import type { Resolver } from "../../resolve/resolver.js";

/** Something that a module does to the world outside it as it loads. */
export interface Effect {
  /** The full name of what it changes. */
  target: string;
  /**
   * `process` bears on all code that loads later. `rebinds` gives a name another value, `changes` may alter a value,
   * and `configures` sets up a module of the standard library, in an order that does not count.
   */
  kind: "process" | "rebinds" | "changes" | "configures";
  /** The module that does it, and the line. */
  file: string;
  line: number;
}

export interface LoadEffects {
  effects: Effect[];
  /** The full names of the values that it reads as it loads. */
  reads: string[];
}

const PROCESS_WIDE =
  /^(?:sys\.(?:path|meta_path|path_hooks|setrecursionlimit|setdefaultencoding)|os\.(?:environ|chdir|putenv|add_dll_directory)|site\.addsitedir|locale\.setlocale|codecs\.register|(?:__)?builtins?(?:__)?|gettext\.install|django\.setup|django\.conf\.settings\.configure|dotenv\.load_dotenv|matplotlib\.use|gi\.require_versions?|gevent\.monkey|eventlet\.monkey_patch|pymysql\.install_as_MySQLdb|pyximport\.install)(?:\.|$)/;
const CONFIGURES =
  /^(?:logging\.(?:basicConfig|config|addLevelName|setLoggerClass|root)|warnings\.(?:filterwarnings|simplefilter)|mimetypes\.|decimal\.|random\.seed|csv\.|sqlite3\.register|socket\.setdefault|multiprocessing\.set_|time\.tzset)/;
const REGISTERS = /regist|route|connect|receiver|subscribe|listen/i;
/** How many calls of the project's own functions are followed. */
const DEEPEST = 2;

/** Reads what each module does as it loads, from the statements at its top level and the functions that they call. */
export class EffectReader {
  private readonly known = new Map<string, LoadEffects>();
  private readonly imported = new Map<string, Map<string, string>>();

  constructor(private readonly resolver: Resolver) {}

  of(file: string): LoadEffects {
    let found = this.known.get(file);
    if (!found) {
      const { outline, source } = this.resolver.project.sources.get(file);
      const statements = [...statementsRun(outline, source)];
      const effects = statements.flatMap((statement) =>
        this.doneBy(file, statement, 0).map((effect) => ({ ...effect, file, line: source.lineOf(statement.start) })),
      );
      const reads = statements.flatMap(valuesRead).flatMap((value) => this.fullName(file, value) ?? []);
      found = { effects, reads };
      this.known.set(file, found);
    }
    return found;
  }

  /** Whether it can matter which of two modules loads first. */
  interfere(one: string, other: string): boolean {
    const bearsOn = (file: string) => (effect: Effect) => {
      const { target, kind } = effect;
      const { effects, reads } = this.of(file);
      if (kind === "process" || kind === "configures") return kind === "process";
      return (
        effects.some((each) => each.target === target) ||
        reads.some((name) => isWithinName(name, target)) ||
        (kind === "rebinds" && [...this.importedBy(file).values()].includes(target))
      );
    };
    return this.of(one).effects.some(bearsOn(other)) || this.of(other).effects.some(bearsOn(one));
  }

  /** Whether a module could tell, at any time, that the effect is missing. */
  mayNotice(file: string, { target, kind }: Effect): boolean {
    const names = [...this.importedBy(file).values()];
    const { bytes } = this.resolver.project.sources.get(file).source;
    if (kind === "configures") return names.some((name) => topName(name) === topName(target));
    if (target.startsWith("sys.path") || target.startsWith("site."))
      return (
        /__import__|import_module/.test(bytes.toString()) ||
        this.resolver
          .importsOf(file)
          .some((each) => each.target.status !== "found" || each.target.module.origin !== "stdlib")
      );
    if (kind === "process") return true;
    return names.some(
      (name) => isWithinName(name, target) || (isWithinName(target, name) && bytes.includes(leafName(target))),
    );
  }

  private doneBy(file: string, statement: Statement, depth: number): Pick<Effect, "target" | "kind">[] {
    if (statement.kind === "assign") {
      return statement.targets.flatMap((target) => {
        const isItem = target.kind === "subscript";
        const name = target.kind !== "name" && this.fullName(file, isItem ? target.value : target);
        if (!name || /\.__\w+__$/.test(name)) return [];
        return { target: name, kind: PROCESS_WIDE.test(name) ? "process" : isItem ? "changes" : "rebinds" };
      });
    }
    const [value] = statement.kind === "expression" ? statement.values : [];
    if (statement.kind !== "expression" || !value) return [];
    const callee = value.kind === "call" ? value.callee : value;
    if (statement.keyword === "print" || dottedNameOf(callee) === "print")
      return [{ target: "print", kind: "changes" }];
    const isRegistered =
      statement.keyword === "@" && depth === 0 && REGISTERS.test(leafName(dottedNameOf(callee) ?? ""));
    if (!isRegistered && (callee === value || statement.keyword !== "")) return [];
    const name = this.fullName(file, callee);
    const inner = depth < DEEPEST && !isRegistered ? this.doneByCalling(file, callee, name, depth + 1) : [];
    if (name === undefined) return inner;
    if (PROCESS_WIDE.test(name)) return [{ target: name, kind: "process" }];
    if (this.resolver.standard.has(topName(name)))
      return CONFIGURES.test(name) ? [{ target: name, kind: "configures" }] : [];
    return [...inner, { target: parentName(name) || name, kind: "changes" }];
  }

  private doneByCalling(caller: string, callee: Expression, name: string | undefined, depth: number) {
    const module = name === undefined ? undefined : this.resolver.findModule(parentName(name));
    const file = name === undefined ? caller : module?.origin === "project" ? sourceFileOf(module) : undefined;
    const wanted = name === undefined ? dottedNameOf(callee) : leafName(name);
    const facts = file?.endsWith(".py") ? this.resolver.project.sources.get(file) : undefined;
    const at = facts?.outline.find((each) => each.kind === "def" && each.name.name === wanted);
    const body = at && facts?.syntax.find(({ start }) => start === at.start);
    if (!facts || body?.kind !== "def") return [];
    return [...statementsRun(body.body, facts.source)].flatMap((each) => this.doneBy(facts.path, each, depth));
  }

  private fullName(file: string, expression: Expression): string | undefined {
    const [head, ...rest] = chainOf(expression) ?? [];
    const root = head && this.importedBy(file).get(head.name);
    return root && [root, ...rest.map(({ name }) => name)].join(".");
  }

  /** The full name behind each variable that an import binds. */
  private importedBy(file: string): Map<string, string> {
    const pairs = () =>
      this.resolver.importsOf(file).map(({ statement: { from }, name, target }): [string, string] => {
        const local = name.alias ?? topName(name.name);
        if (!from) return [local, name.alias ? name.name : local];
        return [local, `${(target.status === "found" && target.from?.name) || from.module}.${name.name}`];
      });
    const found = this.imported.get(file) ?? new Map(pairs());
    this.imported.set(file, found);
    return found;
  }
}

function* statementsRun(body: readonly Statement[], source: Source): Generator<Statement> {
  for (const statement of body) {
    // A handler runs only when something has gone wrong.
    if (statement.kind === "compound" && /^except|__main__|TYPE_CHECKING/.test(source.after(statement.start))) continue;
    yield statement;
    if (statement.kind === "compound") yield* statementsRun(statement.body, source);
  }
}

/** The dotted names whose values count. A function that is only called is none, but the object of a method is. */
function valuesRead(statement: Statement): Expression[] {
  if (statement.kind === "def" || statement.kind === "class") return [];
  const found: Expression[] = [];
  const pending =
    statement.kind === "assign" ? (statement.value ? [statement.value] : []) : [...expressionsOf(statement)];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (chainOf(node)) found.push(node);
    else if (node.kind === "call") {
      for (const { value } of node.args) pending.push(value);
      if (node.callee.kind === "attribute") pending.push(node.callee.value);
    } else if (node.kind !== "lambda") for (const child of childrenOf(node)) pending.push(child);
  }
  return found;
}
